// Package account has the pages under /account, where users look after their own account.
package account

import (
	"slices"

	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const profilePath = pages.AccountPath

func renderAccount[Data any](v *pages.Visit, here, name, title string, data Data) error {
	p := pages.Panel{Area: v.T("account.area"), Here: here, Tabs: []pages.Tab{
		{Label: v.T("profile.title"), Path: profilePath}, {Label: v.T("security.title"), Path: securityPath}, {Label: v.T("devices.title"), Path: devicesPath},
		{Label: v.T("apps.tab"), Path: appsPath}, {Label: v.T("organizations.title"), Path: orgsPath}, {Label: v.T("activity.tab"), Path: activityPath},
	}}
	if v.IsStaff() {
		p.Other = pages.Tab{Label: v.T("account.console"), Path: pages.ConsolePath}
	}
	return pages.RenderPanel(v, p, "account/"+name, title, data)
}

func Profile(v *pages.Visit) error {
	me, err := v.Accounts.Profile(v.Ctx, v.Me)
	if err != nil {
		return err
	}
	return renderAccount(v, profilePath, "profile", v.T("profile.title"), struct {
		*account.Profile
		Verifies bool
		// OtherLocale says that the locale is not in the list, where saving the form would lose it.
		OtherLocale bool
	}{me, v.Config().VerifiesAddresses(), me.Locale != nil && !slices.Contains(v.Config().Languages, *me.Locale)})
}

func SaveProfile(v *pages.Visit) error {
	change := account.ProfileChange{Name: new(v.Form.Get("name")), Username: new(v.Form.Get("username")), AvatarURL: new(v.Form.Get("avatar_url"))}
	if v.Form.Has("locale") {
		change.Locale = new(v.Form.Get("locale"))
	}
	err := v.Accounts.UpdateProfile(v.Ctx, v.Me, change)
	if err == nil && change.Locale != nil {
		v.FollowProfile(*change.Locale)
	}
	return v.Done(profilePath, v.T("profile.saved"), err)
}

func ChangeEmail(v *pages.Visit) error {
	return v.Done(profilePath, v.T("profile.change_sent"),
		v.Accounts.RequestEmailChange(v.Ctx, v.Me, v.Form.Get("email")))
}

func SendVerification(v *pages.Visit) error {
	_, err := v.Accounts.SendVerification(v.Ctx, v.Me)
	return v.Done(profilePath, v.T("profile.link_sent"), err)
}

func DeleteAccount(v *pages.Visit) error {
	if err := v.Sessions.RequireRecent(v.Me); err != nil {
		return v.OrSignInAgain(profilePath, err)
	}
	return v.Ask(pages.Question{
		Title: v.T("profile.delete_title"), Text: v.T("profile.delete_text"),
		Button: v.T("profile.delete"), Back: profilePath,
	}, func() error {
		if err := v.Accounts.Delete(v.Ctx, v.Me); err != nil {
			return err
		}
		v.ForgetSession()
		return v.Tell(v.T("profile.deleted_title"), pages.Message{Text: v.T("profile.deleted_text")})
	})
}
