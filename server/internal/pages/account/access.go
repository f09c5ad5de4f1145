package account

import "github.com/mintmark/mintmark/server/internal/pages"

const (
	devicesPath  = "/account/devices"
	appsPath     = "/account/apps"
	activityPath = "/account/activity"
)

func Devices(v *pages.Visit) error {
	list, err := v.Sessions.List(v.Ctx, v.Me.UserID, v.Me.ID, v.ListPage())
	if err != nil {
		return err
	}
	return renderAccount(v, devicesPath, "devices", "Devices", list)
}

// SignOutDevice ends one session or, given none, all of them.
func SignOutDevice(v *pages.Visit) error {
	if v.Form.Has("id") {
		return v.Done(devicesPath, "That device is signed out.", v.Sessions.LogoutDevice(v.Ctx, v.Me.UserID, v.Form.Get("id")))
	}
	return v.Ask(pages.Question{
		Title: "Sign out everywhere?", Text: "Every device and app is signed out, this one too.",
		Button: "Sign out everywhere", Back: devicesPath,
	}, func() error {
		_, err := v.Sessions.Logout(v.Ctx, v.Me.UserID, "")
		return v.Done(profilePath, "", err)
	})
}

func Apps(v *pages.Visit) error {
	list, err := v.Authorize.Consents(v.Ctx, v.Me.UserID, v.ListPage())
	if err != nil {
		return err
	}
	return renderAccount(v, appsPath, "apps", "Authorized apps", list)
}

func WithdrawApp(v *pages.Visit) error {
	id := v.Form.Get("client_id")
	return v.Ask(pages.Question{
		Title: "Withdraw access?", Text: v.Registry.Name(v.Ctx, id) + " is signed out, and must ask you again.",
		Button: "Withdraw access", Back: appsPath,
	}, func() error {
		return v.Done(appsPath, "The app no longer has access.", v.Authorize.Withdraw(v.Ctx, v.Me, id))
	})
}

func Activity(v *pages.Visit) error {
	list, err := v.Audit.Own(v.Ctx, v.Me.UserID, v.ListPage())
	if err != nil {
		return err
	}
	return renderAccount(v, activityPath, "activity", "Recent activity", list)
}
