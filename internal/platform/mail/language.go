package mail

import (
	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/words"
)

// draft is a message in no language yet.
type draft struct {
	subject, body, action, footer words.Phrase
	locale                        string
}

// For names the language of a recipient who has no account to hold it.
func (m Message) For(locale string) Message {
	m.draft.locale = locale
	return m
}

func (m Message) in(l *words.Language) Message {
	m.Subject, m.Body, m.Action, m.Footer = l.Text(m.draft.subject), l.Text(m.draft.body), l.Text(m.draft.action), l.Text(m.draft.footer)
	m.Language = l.Tag
	return m
}

// language is the recipient's. Without one, whoever caused the message is the best guess, unless they acted as staff.
func (d dispatch) language(offered *words.Catalog) *words.Language {
	wishes := []string{d.draft.locale}
	if d.account != nil {
		wishes = append(wishes, d.account.Locale)
	}
	if who := caller.From(d.ctx); !who.AsStaff {
		wishes = append(wishes, d.from.locale, who.Languages)
	}
	return offered.Choose(wishes...)
}
