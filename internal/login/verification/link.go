package verification

import (
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// Link is the ticket in a mailed link. It is bound to the address that it went to.
type Link struct {
	Email string `json:"email"`
	// AskedIn is the session that asked for a change of address. The link ends with it.
	AskedIn string `json:"asked_in,omitempty"`
	// Welcome says that the link is for a first password.
	Welcome bool `json:"welcome,omitempty"`
}

// LinkKind describes one sort of mailed link.
func LinkKind(name string, ttl time.Duration) ticket.Kind[Link] {
	return ticket.Kind[Link]{Name: name, TTL: ttl, Code: fault.InvalidLink, Says: words.Say("error.link_invalid")}
}

// Links are those that verify an address.
var Links = LinkKind(ticket.Verify, 24*time.Hour)

// Message issues a link for a locked user.
func Message(tx *storage.Tx, m *mail.Service, user *storage.User) (mail.Message, error) {
	token, err := Links.Issue(tx, m.Now(), user.ID, Link{Email: user.Email})
	return m.Verify(user.Email, token, Links.TTL), err
}

// Ask mails a locked user a link that they did not ask for, within the limits on mail.
func Ask(tx *storage.Tx, m *mail.Service, user *storage.User) error {
	if user.Email == "" || user.EmailVerified {
		return nil
	}
	message, err := Message(tx, m, user)
	if err != nil {
		return err
	}
	return m.Notify(tx, message)
}
