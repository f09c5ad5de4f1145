package mail

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	htmltemplate "html/template"
	netmail "net/mail"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/outbox"
	"github.com/mintmark/mintmark/web"
)

var (
	textLayout = template.Must(template.ParseFS(web.FS, "mail/message.txt"))
	htmlLayout = htmltemplate.Must(htmltemplate.ParseFS(web.FS, "mail/message.html"))
)

// letter is a message as it is sent.
type letter struct {
	from, to string
	content  []byte
}

func (s *Service) deliver(ctx context.Context, m *Message) error {
	cfg := s.Config()
	l, err := compose(cfg, m)
	if err != nil {
		return fmt.Errorf("%w: %w", outbox.ErrPermanent, err)
	}
	if cfg.Email.Relay != nil {
		return converse(ctx, cfg, func(client *smtp.Client) error { return l.send(ctx, client) })
	}
	file := filepath.Join(cfg.DataDir, "mail", m.Date.UTC().Format("20060102-150405-")+m.Kind+"-"+m.ID+".eml")
	if err := writeFile(file, l.content); err != nil {
		return err
	}
	s.Log.Info("mail was written to a file, because email.smtp_url is not set", "kind", m.Kind, "file", file)
	return nil
}

func fromAddress(cfg *config.Config) (*netmail.Address, error) {
	from, err := netmail.ParseAddress(cfg.Email.From)
	if err != nil {
		return nil, err
	}
	if from.Name == "" {
		from.Name = cfg.Name
	}
	from.Address = input.WireEmail(from.Address)
	return from, nil
}

func compose(cfg *config.Config, m *Message) (*letter, error) {
	from, err := fromAddress(cfg)
	if err != nil {
		return nil, err
	}
	to, encoding := input.WireEmail(m.To), gomail.EncodingQP
	if cfg.Email.Relay == nil {
		encoding = gomail.NoEncoding // so that a link can be copied straight out of the file
	}
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent(), gomail.WithEncoding(encoding))
	msg.SetGenHeaderPreformatted("From", addressHeader(from.Name, from.Address))
	msg.SetGenHeaderPreformatted("To", addressHeader("", to))
	msg.Subject(textHeader(m.Subject))
	msg.SetDateWithValue(m.Date)
	msg.SetMessageIDWithValue(m.ID + from.Address[strings.LastIndexByte(from.Address, '@'):])
	msg.SetGenHeader("Auto-Submitted", "auto-generated") // RFC 3834: no out-of-office replies
	data := layOut(cfg, m)
	msg.SetGenHeader(gomail.HeaderContentLang, cmp.Or(m.Language, data.In.Tag))
	if err := msg.SetBodyTextTemplate(textLayout, data); err != nil {
		return nil, err
	}
	if err := msg.AddAlternativeHTMLTemplate(htmlLayout, data); err != nil {
		return nil, err
	}
	var content bytes.Buffer
	_, err = msg.WriteTo(&content)
	return &letter{from.Address, to, content.Bytes()}, err
}

func writeFile(name string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
		return err
	}
	return os.WriteFile(name, content, 0o600)
}
