package pages

import (
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

const sessionCookie = "mintmark_session"

func (v *Visit) cookie(name string) string { return httpx.Cookie(v.c, v.Config(), name) }

func (v *Visit) setCookie(name, value string, life time.Duration) {
	if name == sessionCookie {
		v.sessionsSet = append(v.sessionsSet, value)
	}
	httpx.SetCookie(v.c, v.Config(), name, value, life)
}

// browserSpec describes the session that a sign-in on these pages starts.
func (v *Visit) browserSpec() session.Spec {
	spec := session.Spec{Kind: session.KindBrowser}
	if v.browser != nil {
		spec.PreviousID = v.browser.ID
	}
	return spec
}

// signedIn sets the session cookie and goes on, unless err is set. It asks for a second factor that is owed.
func (v *Visit) signedIn(issued *session.Issued, err error) error {
	if fault.Is(err, fault.MFARequired) {
		v.form.Set("mfa_token", fault.From(err).MFAToken)
		return Code(v)
	}
	if err != nil {
		return err
	}
	v.setCookie(sessionCookie, issued.RefreshToken, v.Sessions.BrowserMemory())
	return v.goTo(v.next())
}
