package pages

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/platform/limit"
)

// noticeCookie carries the outcome of a form across its redirect. It is sealed, so no other site can put words on a page.
const noticeCookie = "mintmark_notice"

// panel is the frame of the account pages and of the console.
type panel struct {
	Area   string
	Tabs   []tab
	Notice string
	// Other leads to the other area, if the user may go there.
	Other tab
	// Here is the page's own path, even when a failed form is showing it again.
	Here string
}

type tab struct {
	Label, Path string
	Current     bool
}

func renderPanel[Data any](v *Visit, p panel, name, title string, data Data) error {
	current := 0
	for i, t := range p.Tabs {
		if strings.HasPrefix(p.Here, t.Path) {
			current = i
		}
	}
	p.Tabs[current].Current = true
	if sealed := v.cookie(noticeCookie); sealed != "" {
		notice, _ := v.Box.Open(noticeCookie, sealed)
		p.Notice = string(notice)
		v.setCookie(noticeCookie, "", 0)
	}
	return draw(v, name, "panel", view[Data]{frame{v, title, v.csrf(), p}, data})
}

// Older is the link to the next page of a list, or empty.
func (f frame) Older(cursor *string) string {
	if cursor == nil {
		return ""
	}
	query := f.v.c.Request().URL.Query()
	query.Set("cursor", *cursor)
	return f.URL(f.Here) + "?" + query.Encode()
}

func (v *Visit) listPage() paging.Request {
	return paging.Request{Limit: "25", Cursor: v.c.QueryParam("cursor")}
}

// SignedIn sends a visitor to sign in first. A form that finds them signed out is not sent again.
func SignedIn(action Action) Action {
	return func(v *Visit) error {
		r := v.c.Request()
		here := strings.TrimPrefix(r.URL.RequestURI(), v.Config().Path(""))
		switch {
		case v.me == nil && v.failure != nil:
			return v.failure
		case v.me == nil && r.Method == http.MethodPost:
			area, _, _ := strings.Cut(here[1:], "/")
			return v.goTo(withQuery("/login", "next", "/"+area))
		case v.me == nil:
			return v.goTo(withQuery("/login", "next", here))
		case r.Method == http.MethodPost && v.failure == nil:
			if err := v.Limits.Take(v.ctx, limit.API, "session "+v.me.ID); err != nil {
				return err
			}
		}
		return action(v)
	}
}

// done goes back to a page with a notice, unless err is set.
func (v *Visit) done(path, notice string, err error) error {
	if err != nil {
		return v.orSignInAgain(path, err)
	}
	if notice != "" {
		v.setCookie(noticeCookie, v.Box.Seal(noticeCookie, []byte(notice)), time.Minute)
	}
	return v.goTo(path)
}

// orSignInAgain turns the want of a recent login into a trip to the sign-in page and back.
func (v *Visit) orSignInAgain(back string, err error) error {
	if !fault.Is(err, fault.ReauthenticationRequired) {
		return err
	}
	return v.goTo(withQuery("/login", "again", "1", "next", back, "username", cmp.Or(v.me.Subject.Email, v.me.Subject.Username)))
}

// question comes before a destructive form is carried out.
type question struct{ Title, Text, Button, Back string }

// ask runs action if the form has been confirmed. Otherwise it shows the question, which sends the same form again.
func (v *Visit) ask(q question, action func() error) error {
	if v.form.Has("confirmed") {
		return action()
	}
	return v.showQuestion(q, false)
}

func (v *Visit) showQuestion(q question, takesCode bool) error {
	fields := maps.Clone(v.form)
	maps.DeleteFunc(fields, func(name string, _ []string) bool { return name == "csrf" || name == onceField || name == "code" })
	return render(v, "confirm", q.Title, struct {
		question
		TakesCode bool
		Action    string
		Fields    url.Values
	}{q, takesCode, v.c.Request().URL.EscapedPath(), fields})
}
