package pages

import "github.com/mintmark/mintmark/internal/directory/account"

const profilePath = "/account"

func renderAccount[Data any](v *Visit, here, name, title string, data Data) error {
	p := panel{Area: "Account", Here: here, Tabs: []tab{
		{Label: "Profile", Path: profilePath}, {Label: "Security", Path: securityPath}, {Label: "Devices", Path: devicesPath},
		{Label: "Apps", Path: appsPath}, {Label: "Organizations", Path: orgsPath}, {Label: "Activity", Path: activityPath},
	}}
	if v.isStaff() {
		p.Other = tab{Label: "Admin console", Path: overviewPath}
	}
	return renderPanel(v, p, "account/"+name, title, data)
}

func Profile(v *Visit) error {
	me, err := v.Accounts.Profile(v.ctx, v.me)
	if err != nil {
		return err
	}
	return renderAccount(v, profilePath, "profile", "Profile", struct {
		*account.Profile
		Verifies bool
	}{me, v.Config().Email.Verification})
}

func SaveProfile(v *Visit) error {
	change := account.ProfileChange{Name: new(v.form.Get("name")), Username: new(v.form.Get("username")), AvatarURL: new(v.form.Get("avatar_url"))}
	return v.done(profilePath, "Your profile is saved.", v.Accounts.UpdateProfile(v.ctx, v.me, change))
}

func ChangeEmail(v *Visit) error {
	return v.done(profilePath, "A link is on its way to the new address. Nothing changes until you confirm it.",
		v.Accounts.RequestEmailChange(v.ctx, v.me, v.form.Get("email")))
}

func SendVerification(v *Visit) error {
	_, err := v.Accounts.SendVerification(v.ctx, v.me)
	return v.done(profilePath, "A link is on its way.", err)
}

func DeleteAccount(v *Visit) error {
	if err := v.Sessions.RequireRecent(v.me); err != nil {
		return v.orSignInAgain(profilePath, err)
	}
	return v.ask(question{"Delete your account?", "This cannot be undone. Organizations with no other member are deleted too.", "Delete account", profilePath}, func() error {
		if err := v.Accounts.Delete(v.ctx, v.me); err != nil {
			return err
		}
		v.me = nil
		v.setCookie(sessionCookie, "", 0)
		return v.tell("Account deleted", message{Text: "Your account is gone, and every device has been signed out."})
	})
}
