package pages

import (
	"cmp"
	"net/http"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/platform/limit"
)

// The two panels lead to each other.
const (
	AccountPath = "/account"
	ConsolePath = "/admin"
)

// noticeCookie carries the outcome of a form across its redirect. It is sealed, so no other site can put words on a page.
const noticeCookie = "mintmark_notice"

// Panel is the frame of the account pages and of the console.
type Panel struct {
	Area   string
	Tabs   []Tab
	Notice string
	// Other leads to the other area, if the user may go there.
	Other Tab
	// Here is the page's own path, even when a failed form is showing it again.
	Here string
}

type Tab struct {
	Label, Path string
	Current     bool
}

func RenderPanel[Data any](v *Visit, p Panel, name, title string, data Data) error {
	current := 0
	for i, t := range p.Tabs {
		if strings.HasPrefix(p.Here, t.Path) {
			current = i
		}
	}
	p.Tabs[current].Current = true
	if v.Failure != nil {
		v.StandsAt(p.Here)
	}
	if sealed := v.cookie(noticeCookie); sealed != "" {
		notice, _ := v.Box.Open(noticeCookie, sealed)
		p.Notice = string(notice)
		v.setCookie(noticeCookie, "", 0)
	}
	return draw(v, name, "panel", view[Data]{v.frame(title, p), data})
}

// nextPage leads on through a list.
type nextPage struct {
	speech
	URL string
}

// Older is nil at the end of a list.
func (f frame) Older(cursor *string) *nextPage { return f.OlderBy("cursor", cursor) }

// OlderBy is Older for a page's second list, whose cursor has another name.
func (f frame) OlderBy(name string, cursor *string) *nextPage {
	if cursor == nil {
		return nil
	}
	query := f.v.c.Request().URL.Query()
	query.Set(name, *cursor)
	return &nextPage{f.speech, f.Path(f.Here) + "?" + query.Encode()}
}

func (v *Visit) ListPage() paging.Request {
	return paging.Request{Limit: "25", Cursor: v.c.QueryParam("cursor")}
}

// SignedIn sends a visitor to sign in first, with the second factor that they must have. A form that finds them signed out
// is not sent again.
func SignedIn(action Action) Action {
	return HalfSignedIn(func(v *Visit) error {
		switch {
		case !v.OwesFactor():
			return action(v)
		case v.Failure != nil:
			return v.Failure
		}
		return v.GoToFactor(v.wayBack())
	})
}

// HalfSignedIn is SignedIn for the steps towards that second factor.
func HalfSignedIn(action Action) Action {
	return func(v *Visit) error {
		switch {
		case v.Me == nil && v.Failure != nil:
			return v.Failure
		case v.Me == nil:
			return v.GoTo(WithQuery("/login", "next", v.wayBack()))
		case v.c.Request().Method == http.MethodPost && v.Failure == nil:
			if err := v.Limits.Take(v.Ctx, limit.API, "session "+v.Me.ID); err != nil {
				return err
			}
		}
		return action(v)
	}
}

// wayBack is this page or, for a form, the front of its area.
func (v *Visit) wayBack() string {
	r := v.c.Request()
	here := strings.TrimPrefix(r.URL.RequestURI(), v.Config().Path(""))
	if r.Method != http.MethodPost {
		return withLocales(here, "") // GoTo carries it, where a choice of language can replace it
	}
	area, _, _ := strings.Cut(here[1:], "/")
	return "/" + area
}

// Done goes back to a page with a notice, unless err is set.
func (v *Visit) Done(path, notice string, err error) error {
	if err != nil {
		return v.OrSignInAgain(path, err)
	}
	if notice != "" {
		v.setCookie(noticeCookie, v.Box.Seal(noticeCookie, []byte(notice)), time.Minute)
	}
	return v.GoTo(path)
}

// OrSignInAgain turns the want of a recent login into a trip to the sign-in page and back.
func (v *Visit) OrSignInAgain(back string, err error) error {
	if !fault.Is(err, fault.ReauthenticationRequired) {
		return err
	}
	return v.GoTo(WithQuery("/login", "again", "1", "next", back, "username", cmp.Or(v.Me.Subject.Email, v.Me.Subject.Username)))
}
