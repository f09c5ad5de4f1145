package pages

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/directory/account"
)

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

// Again is where the list of languages leads back to, or empty when the page has no such list.
func (f frame) Again() string {
	if f.v.inConsole() || len(f.Languages()) < 2 {
		return ""
	}
	return withLocales(f.v.again, "")
}

func (f frame) Languages() []*words.Language { return f.v.Config().Words.Offered }

// SwitchLanguage also becomes the locale of a user who is signed in, so that their mail follows.
func SwitchLanguage(v *Visit) error {
	tag := v.offered(v.Form.Get("language"))
	if tag == "" {
		return fault.Say(fault.NotFound, "error.no_language")
	}
	finish := func(v *Visit) error {
		v.setCookie(languageCookie, tag, 0)
		v.wishes = wishes{}
		return v.GoTo(v.Next())
	}
	if v.Me == nil || v.OwesFactor() {
		return finish(v)
	}
	return SignedIn(func(v *Visit) error {
		if err := v.Accounts.UpdateProfile(v.Ctx, v.Me, account.ProfileChange{Locale: &tag}); err != nil {
			return err
		}
		return finish(v)
	})(v)
}

// Refused leaves a form's failure to the error page.
func Refused(v *Visit) error { return v.Failure }
