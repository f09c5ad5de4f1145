// Package account has the pages under /account, where users look after their own account.
package account

import (
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const profilePath = pages.AccountPath

func renderAccount[Data any](v *pages.Visit, here, name, title string, data Data) error {
	p := pages.Panel{Area: "Account", Here: here, Tabs: []pages.Tab{
		{Label: "Profile", Path: profilePath}, {Label: "Security", Path: securityPath}, {Label: "Devices", Path: devicesPath},
		{Label: "Apps", Path: appsPath}, {Label: "Organizations", Path: orgsPath}, {Label: "Activity", Path: activityPath},
	}}
	if v.IsStaff() {
		p.Other = pages.Tab{Label: "Admin console", Path: pages.ConsolePath}
	}
	return pages.RenderPanel(v, p, "account/"+name, title, data)
}

func Profile(v *pages.Visit) error {
	me, err := v.Accounts.Profile(v.Ctx, v.Me)
	if err != nil {
		return err
	}
	return renderAccount(v, profilePath, "profile", "Profile", struct {
		*account.Profile
		Verifies bool
	}{me, v.Config().VerifiesAddresses()})
}

func SaveProfile(v *pages.Visit) error {
	change := account.ProfileChange{Name: new(v.Form.Get("name")), Username: new(v.Form.Get("username")), AvatarURL: new(v.Form.Get("avatar_url"))}
	return v.Done(profilePath, "Your profile is saved.", v.Accounts.UpdateProfile(v.Ctx, v.Me, change))
}

func ChangeEmail(v *pages.Visit) error {
	return v.Done(profilePath, "A link is on its way to the new address. Nothing changes until you confirm it.",
		v.Accounts.RequestEmailChange(v.Ctx, v.Me, v.Form.Get("email")))
}

func SendVerification(v *pages.Visit) error {
	_, err := v.Accounts.SendVerification(v.Ctx, v.Me)
	return v.Done(profilePath, "A link is on its way.", err)
}

func DeleteAccount(v *pages.Visit) error {
	if err := v.Sessions.RequireRecent(v.Me); err != nil {
		return v.OrSignInAgain(profilePath, err)
	}
	return v.Ask(pages.Question{
		Title: "Delete your account?", Text: "This cannot be undone. Organizations with no other member are deleted too.",
		Button: "Delete account", Back: profilePath,
	}, func() error {
		if err := v.Accounts.Delete(v.Ctx, v.Me); err != nil {
			return err
		}
		v.ForgetSession()
		return v.Tell("Account deleted", pages.Message{Text: "Your account is gone, and every device has been signed out."})
	})
}
