package mail

import (
	"context"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"regexp"
	"strings"
	"time"
	"unicode"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/outbox"
)

// RFC 5321 §4.5.3.2.
const (
	commandTimeout      = 5 * time.Minute
	confirmationTimeout = 10 * time.Minute
)

// tokenRE finds a link's token in a reply from a spam filter that quotes the link.
var tokenRE = regexp.MustCompile(`[0-9a-f]{20,}`)

// converse connects and signs in to the relay, and lets talk do the rest. Its error holds no secret.
func converse(ctx context.Context, cfg *config.Config, talk func(*smtp.Client) error) error {
	open, hangUp := context.WithCancel(ctx)
	defer hangUp()
	relay := cfg.Email.Relay
	client, err := connect(open, cfg)
	if err != nil {
		err = fmt.Errorf("%w; %s", err, cure(err, relay))
	} else if err = talk(client); client.UpdateDeadline(time.Second) == nil {
		_ = client.Quit() // a failed goodbye changes nothing
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, outbox.ErrPermanent):
		return fmt.Errorf("%w%s", outbox.ErrPermanent, scrub(strings.TrimPrefix(err.Error(), outbox.ErrPermanent.Error()), relay))
	case ctx.Err() != nil && client == nil:
		return fmt.Errorf("%s did not answer: %w; check the host and port in email.smtp_url, and that a server that expects TLS from the start has smtps://",
			relay.Addr(), context.Cause(ctx))
	case ctx.Err() != nil:
		return fmt.Errorf("%s stopped answering: %w", relay.Addr(), context.Cause(ctx))
	}
	return errors.New(scrub(err.Error(), relay))
}

func connect(ctx context.Context, cfg *config.Config) (*smtp.Client, error) {
	relay := cfg.Email.Relay
	secure, policy := &tls.Config{ServerName: relay.Host, MinVersion: tls.VersionTLS12}, gomail.NoTLS
	if relay.Security == config.StartTLS {
		policy = gomail.TLSMandatory
	}
	options := []gomail.Option{
		gomail.WithTLSPolicy(policy), gomail.WithTLSConfig(secure),
		// Dialling here ties the whole conversation to ctx, in place of the library's one deadline for all of it.
		gomail.WithTimeout(time.Hour),
		gomail.WithDialContextFunc(func(dialing context.Context, network, _ string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(dialing, network, relay.Addr())
			if err != nil {
				return nil, err
			}
			context.AfterFunc(ctx, func() { _ = conn.Close() })
			if relay.Security == config.ImplicitTLS {
				return tls.Client(conn, secure), nil
			}
			return conn, nil
		}),
	}
	if net.ParseIP(cfg.Hostname()) == nil {
		options = append(options, gomail.WithHELO(cfg.Hostname()))
	}
	if relay.User != nil {
		plain, login := gomail.SMTPAuthPlain, gomail.SMTPAuthLogin
		if relay.Security == config.NoTLS {
			plain, login = gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc
		}
		password, _ := relay.User.Password()
		options = append(options, gomail.WithUsername(relay.User.Username()), gomail.WithPassword(password),
			gomail.WithOpportunisticSMTPAuth(plain, login, gomail.SMTPAuthSCRAMSHA256, gomail.SMTPAuthCramMD5))
	}
	dialer, err := gomail.NewClient(relay.Host, options...)
	if err != nil {
		return nil, err
	}
	return dialer.DialToSMTPClientWithContext(ctx)
}

// cure says what to do about a failure to connect. The library gives some of its reasons only as text.
func cure(err error, relay *config.Relay) string {
	const noTLS = "for a relay on a private network, add ?tls=none to email.smtp_url"
	var certificate *tls.CertificateVerificationError
	switch text := err.Error(); {
	case errors.As(err, &certificate) && relay.Security == config.StartTLS:
		return "use the host name on the server's certificate, or trust its issuer with SSL_CERT_FILE; or, " + noTLS
	case errors.As(err, &certificate):
		return "use the host name on the server's certificate, or trust its issuer with SSL_CERT_FILE"
	case errors.As(err, new(tls.RecordHeaderError)):
		return "this port does not begin with TLS, so write smtp:// in email.smtp_url; " + noTLS
	case strings.Contains(text, "STARTTLS"):
		return noTLS
	case strings.Contains(text, "AUTH failed"):
		return "check the user and password in email.smtp_url, with special characters percent-encoded"
	case strings.Contains(text, "AUTH"):
		return "if the server needs no password, take the user out of email.smtp_url; otherwise use its port with TLS"
	}
	return "check the host and port in email.smtp_url"
}

// scrub takes out what a server may have quoted back.
func scrub(text string, relay *config.Relay) string {
	if password, _ := relay.User.Password(); password != "" {
		encode := func(s string) string { return base64.StdEncoding.EncodeToString([]byte(s)) }
		text = strings.NewReplacer(encode("\x00"+relay.User.Username()+"\x00"+password), "…", encode(password), "…", password, "…").Replace(text)
	}
	return input.Clean(tokenRE.ReplaceAllString(text, "…"), 1000)
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII })
}

// announce names the sender. It asks for SMTPUTF8 only when an address needs it, since a relay must bounce
// such a message at the first server that lacks it (RFC 6531 §3.2).
func announce(client *smtp.Client, from, to string) error {
	switch offered, _ := client.Extension("SMTPUTF8"); {
	case !offered && !isASCII(from):
		return errors.New("the mail server lacks SMTPUTF8, which the sender's address needs; set email.from to one in ASCII")
	case !offered && !isASCII(to):
		return fmt.Errorf("%w: the mail server lacks SMTPUTF8, which the recipient's address needs", outbox.ErrPermanent)
	}
	client.SkipSMTPUTF8(isASCII(from + to))
	if err := client.Mail(path(from)); err != nil {
		return fmt.Errorf("the sender was not accepted: %w; check email.from, and the user and password in email.smtp_url", err)
	}
	return nil
}

func (l *letter) send(ctx context.Context, client *smtp.Client) error {
	outbox.Extend(ctx, commandTimeout)
	if err := announce(client, l.from, l.to); err != nil {
		return err
	}
	if err := client.Rcpt(path(l.to)); isAboutUs(err) {
		return fmt.Errorf("the recipient was not accepted: %w; check that the server relays for email.from and for the user in email.smtp_url", err)
	} else if err != nil {
		return byReplyCode("the recipient was not accepted", err)
	}
	body, err := client.Data()
	if err == nil {
		_, err = body.Write(l.content)
	}
	if err == nil {
		outbox.AwaitConfirmation(ctx, confirmationTimeout)
		err = body.Close()
	}
	if err != nil {
		return byReplyCode("the message was not accepted", err)
	}
	return nil
}

// byReplyCode makes a 5xx final (RFC 5321 §4.2.1), whatever its text says.
func byReplyCode(what string, err error) error {
	if reply := (*textproto.Error)(nil); errors.As(err, &reply) && reply.Code/100 == 5 {
		return fmt.Errorf("%w: %s: %w", outbox.ErrPermanent, what, err)
	}
	return fmt.Errorf("%s: %w", what, err)
}

// isAboutUs reports whether a refused recipient means that we must sign in (RFC 4954 §6). Servers put off
// saying so until then. It is the operator's to mend, and the mail should wait for that.
func isAboutUs(err error) bool {
	var reply *textproto.Error
	return errors.As(err, &reply) && reply.Code/10 == 53
}
