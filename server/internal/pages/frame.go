package pages

import (
	"cmp"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
)

// frame is what every page and shared part can ask for.
type frame struct {
	speech
	v     *Visit
	Title string
	CSRF  string
	Panel
}

func (v *Visit) frame(title string, p Panel) frame {
	return frame{speech: speech{v.Language()}, v: v, Title: title, CSRF: v.csrf(), Panel: p}
}

func (f frame) Brand() string { return f.v.Config().Name }

// URL is a page's path under the issuer, with pairs of query names and values.
func (f frame) URL(path string, pairs ...string) string {
	return f.v.Along(WithQuery(f.Path(path), pairs...))
}

// Path is URL for what is not a page, and so has no language.
func (f frame) Path(path string) string { return f.v.Config().Path(path) }

// Locales is for a form that is sent by GET, which drops the query of its action.
func (f frame) Locales() string { return f.v.wishes.asked }

// Onward is where next leads.
func (f frame) Onward() string { return f.URL(f.v.Next()) }

// Value is what was typed into a field, or came in the query.
func (f frame) Value(name string) string { return f.v.Form.Get(name) }

// Who names the signed-in user, or is empty.
func (f frame) Who() string {
	if f.v.Me == nil {
		return ""
	}
	return cmp.Or(f.v.Me.Subject.Email, f.v.Me.Subject.Username)
}

func (f frame) Providers() []config.Provider { return f.v.Config().Providers }

func (f frame) HasPasswords() bool { return f.v.Config().Password.Enabled }

func (f frame) HasMailedCodes() bool { return f.v.Config().Email.SignIn }

func (f frame) HasPasskeys() bool { return f.v.Config().Passkeys.RPID != "" }

// Destination names the app that a sign-in is for, or is empty. A stranger's name waits for the page that says whose it is.
func (f frame) Destination() string {
	if _, c := f.v.Pending(); c != nil && c.Self == nil && c.Name != config.AppClient {
		return c.Name
	}
	return ""
}

// ResourceName falls back to the id of a resource that has left the config.
func (f frame) ResourceName(id string) string {
	if r := f.v.Config().Resource(id); r != nil {
		return r.Name
	}
	return id
}

// ClientName names the app that a session belongs to.
func (f frame) ClientName(id string) string {
	if name := f.v.Registry.Name(f.v.Ctx, id); client.IsSelf(f.v.Config(), id) {
		return f.T("app.unchecked_name", "name", name)
	} else if name != "" && name != config.AppClient {
		return name
	} else if id != "" {
		return f.T("app.unnamed")
	}
	return f.Brand()
}
