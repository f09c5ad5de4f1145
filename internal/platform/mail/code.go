package mail

import (
	"context"
	"time"

	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

const kindCode = "sign_in_code"

// RequestCode is Request for a code to sign in with. Only whoever asked can use one, so each network has its own
// allowance for a mailbox. That is the same whether or not the address has an account.
func (s *Service) RequestCode(ctx context.Context, to string) error {
	if err := s.Request(ctx); err != nil {
		return err
	}
	return s.limits.TakeStranger(ctx, limit.Mail, kindCode+" "+mailbox(to)+" ")
}

// SendCode follows RequestCode. The code is not in the subject, which relays log and locked phones show.
func (s *Service) SendCode(tx *storage.Tx, to, code string, ttl time.Duration) error {
	d, err := s.dispatch(tx, Message{Kind: kindCode, To: to, Code: code, ttl: ttl, draft: draft{
		subject: words.Say("mail.code.subject"), body: words.Say("mail.code.body", "brand", s.Config().Name), footer: words.Say("mail.code.footer", "wait", ttl),
	}})
	if err != nil {
		return err
	}
	return s.queue(tx, d)
}
