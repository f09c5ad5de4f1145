package pages

import (
	"time"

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

// KeepSession signs the browser in.
func (v *Visit) KeepSession(issued *session.Issued) {
	v.setCookie(sessionCookie, issued.RefreshToken, v.Sessions.BrowserMemory())
}

// ForgetSession drops a browser session that has been ended.
func (v *Visit) ForgetSession() {
	v.Me = nil
	v.setCookie(sessionCookie, "", 0)
}
