package console

import (
	"net/url"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/server/internal/pages"
)

func grantable(actor admin.Actor) []string {
	return slices.DeleteFunc(role.All(), func(r string) bool { return !actor.Outranks(r) })
}

// mailed adds to a notice about mail that it reaches nobody, where that is so.
func mailed(v *pages.Visit, notice string) string {
	if v.Config().Email.Relay == nil {
		return notice + " Mail is only written to files, because email.smtp_url is not set."
	}
	return notice
}

func NewUser(v *pages.Visit) error {
	if err := staff(v).Require(role.Admin); err != nil {
		return err
	}
	return renderConsole(v, usersPath+"/new", "user_new", "Create a user", struct {
		Roles                  []string
		NeedsAddress, Welcomes bool
	}{grantable(staff(v)), v.Config().Signup.RequireEmail || !v.Config().Password.Enabled, v.Failure == nil || v.Form.Has("send_welcome")})
}

func CreateUser(v *pages.Visit) error {
	get := v.Form.Get
	c := account.Creation{
		Draft: account.Draft{Email: get("email"), Username: get("username"), Name: get("name"), Password: get("password")},
		Role:  get("role"), Locale: get("locale"), EmailVerified: v.Form.Has("email_verified"),
	}
	c.SendWelcome = v.Form.Has("send_welcome") && c.Password == "" && strings.TrimSpace(c.Email) != "" // the box starts out ticked
	created, err := staff(v).CreateUser(v.Ctx, c)
	if err != nil {
		return err
	}
	notice := "The user is created."
	if c.SendWelcome {
		notice = mailed(v, "The user is created, and their welcome is on its way.")
	}
	return v.Done(usersPath+"/"+url.PathEscape(created.ID), notice, nil)
}
