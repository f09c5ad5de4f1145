package pages

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/platform/limit"
)

const switchPath = "/language"

// languageCookie is the choice that was made at the foot of a page. It ends when the browser closes.
const languageCookie = "mintmark_language"

// StandsAt names the path that shows this page again, with those of the form's fields that it needs. A page
// that has none, such as the one with new recovery codes, offers no other language.
func (v *Visit) StandsAt(path string, fields ...string) {
	if len(fields) == 0 {
		v.again = path
		return
	}
	if v.again == "" { // a GET has all of its query already
		var pairs []string
		for _, name := range fields {
			pairs = append(pairs, name, v.Form.Get(name))
		}
		v.again = WithQuery(path, pairs...)
	}
}

// Switches reports whether the page has the list of languages.
func (f frame) Switches() bool { return f.v.again != "" && !f.v.inConsole() && len(f.Languages()) > 1 }

func (f frame) Languages() []*words.Language { return f.v.Config().Words.Offered }

// SwitchTo is a link, and not a form, because programs that sign in take a page's form for their next step.
func (f frame) SwitchTo(tag string) string {
	var pass string
	if f.v.Me != nil {
		pass = f.v.Pass(switchPath + " " + tag)
	}
	return WithQuery(f.Path(switchPath), "to", tag, "next", withLocales(f.v.again, ""), "pass", pass)
}

// SwitchLanguage also becomes the locale of a user who is signed in, so that their mail follows.
func SwitchLanguage(v *Visit) error {
	tag := v.offered(v.Form.Get("to"))
	if tag == "" {
		return fault.Say(fault.NotFound, "error.no_language")
	}
	if v.HasPass(switchPath+" "+tag) && !v.OwesFactor() {
		if err := v.Limits.Take(v.Ctx, limit.API, "session "+v.Me.ID); err != nil {
			return err
		}
		if err := v.Accounts.UpdateProfile(v.Ctx, v.Me, account.ProfileChange{Locale: &tag}); err != nil {
			return err
		}
	}
	v.setCookie(languageCookie, tag, 0)
	v.wishes = wishes{}
	return v.GoTo(v.Next())
}
