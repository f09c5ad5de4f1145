// Package mail words, queues and sends Mintmark's messages.
package mail

import (
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/outbox"
	"github.com/mintmark/mintmark/storage"
)

// noticeTTL is how long to keep trying a message that has no link to expire.
const noticeTTL = 3 * 24 * time.Hour

type Service struct {
	*core.Core
	limits *limit.Service
	Queue  *outbox.Queue[Message]
}

func New(c *core.Core, limits *limit.Service) *Service {
	s := &Service{Core: c, limits: limits}
	s.Queue = outbox.New(c, "mail", s.deliver)
	return s
}

// Message is plain text throughout. It is laid out, as text and as HTML, when it is sent.
type Message struct {
	// ID and Date stay the same on a retry, so that a repeat can be recognised.
	ID   string    `json:"id"`
	Date time.Time `json:"date"`

	Kind    string `json:"kind"`
	To      string `json:"to"`
	Subject string `json:"subject"`
	Body    string `json:"body"`
	Action  string `json:"action,omitempty"`
	Link    string `json:"link,omitempty"`
	Code    string `json:"code,omitempty"`
	Footer  string `json:"footer"`
	// Language is that of the texts. It is empty for English in a message that release 1 queued.
	Language string `json:"language,omitempty"`

	// draft becomes the texts when the message is queued.
	draft draft
	ttl   time.Duration
	// organization is whom an invitation is from.
	organization string
	// about keeps notices of one kind apart under the limit, so that decoys cannot crowd one out.
	about string
}

func (m Message) withLink(action words.Phrase, template, token string, ttl time.Duration) Message {
	m.draft.action, m.Link, m.ttl = action, strings.ReplaceAll(template, "{token}", token), ttl
	m.draft.footer = words.Say("mail.link_lasts", "wait", ttl).Then(m.draft.footer)
	return m
}

// Send queues a message with the transaction, after Request. It fails as rate_limited when the recipient has had enough of this kind.
func (s *Service) Send(tx *storage.Tx, m Message) error {
	d, err := s.dispatch(tx, m)
	if err != nil {
		return err
	}
	if err := d.countForRecipient(s.limits.Take); err != nil {
		return err
	}
	return s.queue(tx, d)
}

// Notify queues a message that nobody asked for, and whose fate the caller is not told. Past a limit, or with no
// address, it is dropped.
func (s *Service) Notify(tx *storage.Tx, m Message) error {
	if m.To == "" {
		return nil
	}
	d, err := s.dispatch(tx, m)
	if err != nil {
		return err
	}
	if within := d.countForSender() == nil && d.countForRecipient(s.limits.TakeQuietly) == nil; !within {
		s.Log.Warn("a message was dropped by limits.mail or limits.mail_requests", "kind", m.Kind)
		return nil
	}
	return s.queue(tx, d)
}

// SendReset is Send for a reset link, and reports whether it was queued. A recipient who holds no link that works
// is sent one past the limit, or whoever holds the account could use the limit up and then void every link.
func (s *Service) SendReset(tx *storage.Tx, m Message, holdsLink bool) (sent bool, err error) {
	d, err := s.dispatch(tx, m)
	if err != nil {
		return false, err
	}
	within, insists := d.countForRecipient(s.limits.TakeQuietly) == nil, d.mayInsist()
	if !within && (holdsLink || !insists) {
		return false, nil
	}
	return true, s.queue(tx, d)
}

func (s *Service) queue(tx *storage.Tx, d dispatch) error {
	m := d.in(d.language(s.Config().Words))
	m.ID, m.Date = uuid.Must(uuid.NewV7()).String(), s.Clock.Now()
	if m.ttl == 0 {
		m.ttl = noticeTTL
	}
	return s.Queue.Add(tx, &m, m.ttl)
}
