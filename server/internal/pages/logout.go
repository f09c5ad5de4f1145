package pages

import (
	"github.com/mintmark/mintmark/internal/flow/authorize"
)

// Logout is the end-session endpoint.
func Logout(v *Visit) error {
	l, err := v.Authorize.ParseLogout(v.ctx, v.form, v.browser)
	if err != nil {
		return err
	}
	if l.Ask && v.browser != nil || v.failure != nil {
		return render(v, "logout", "Sign out?", []string{"id_token_hint", "client_id", "post_logout_redirect_uri", "state"})
	}
	return v.finishLogout(l)
}

func SubmitLogout(v *Visit) error {
	l, err := v.Authorize.ParseLogout(v.ctx, v.form, v.browser)
	if err != nil {
		return err
	}
	return v.finishLogout(l)
}

func (v *Visit) finishLogout(l *authorize.Logout) error {
	if err := v.Authorize.FinishLogout(v.ctx, l, v.browser); err != nil {
		return err
	}
	text := "This browser is signed out of " + v.Config().Name + " and of the apps that it opened."
	if v.browser == nil {
		text = "This browser is not signed in to " + v.Config().Name + ". If an app still is, sign in and end it under Devices in your account."
	}
	v.me = nil
	v.setCookie(sessionCookie, "", 0)
	if l.Return != "" {
		return v.leave(l.Return)
	}
	return v.tell("You are signed out", message{text, "/login", "Sign in again"})
}
