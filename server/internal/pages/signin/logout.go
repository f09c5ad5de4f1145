package signin

import (
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// Logout is the end-session endpoint.
func Logout(v *pages.Visit) error {
	l, err := v.Authorize.ParseLogout(v.Ctx, v.Form, v.Browser)
	if err != nil {
		return err
	}
	if l.Ask && v.Browser != nil || v.Failure != nil {
		return pages.Render(v, "logout", v.T("logout.title"), []string{"id_token_hint", "client_id", "post_logout_redirect_uri", "state"})
	}
	return finishLogout(v, l)
}

func SubmitLogout(v *pages.Visit) error {
	l, err := v.Authorize.ParseLogout(v.Ctx, v.Form, v.Browser)
	if err != nil {
		return err
	}
	return finishLogout(v, l)
}

func finishLogout(v *pages.Visit, l *authorize.Logout) error {
	if err := v.Authorize.FinishLogout(v.Ctx, l, v.Browser); err != nil {
		return err
	}
	text := v.T("logout.done_text", "brand", v.Config().Name)
	if v.Browser == nil {
		text = v.T("logout.not_signed_in", "brand", v.Config().Name)
	}
	v.ForgetSession()
	if l.Return != "" {
		return v.Leave(l.Return)
	}
	return v.Tell(v.T("logout.done_title"), pages.Message{Text: text, Link: "/login", LinkText: v.T("logout.again")})
}
