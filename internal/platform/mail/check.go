package mail

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/wneessen/go-mail/smtp"

	"github.com/mintmark/mintmark/internal/config"
)

// CheckRelay goes as far with email.smtp_url as it can without sending anything.
func CheckRelay(ctx context.Context, cfg *config.Config) error {
	from, err := fromAddress(cfg)
	if err != nil {
		return err
	}
	return converse(ctx, cfg, func(client *smtp.Client) error { return announce(client, from.Address, "") })
}

// SendTest sends one message to email.smtp_url at once, past the outbox.
func SendTest(ctx context.Context, cfg *config.Config, to string) error {
	l, err := compose(cfg, &Message{
		ID: uuid.Must(uuid.NewV7()).String(), Date: time.Now(), To: to, Subject: "A test message from " + cfg.Name,
		Body: "Mail from " + cfg.Issuer + " reaches this address.", Footer: "It was sent by `mintmark doctor`.",
	})
	if err != nil {
		return err
	}
	return converse(ctx, cfg, func(client *smtp.Client) error { return l.send(ctx, client) })
}
