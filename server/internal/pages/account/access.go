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
	return renderAccount(v, devicesPath, "devices", v.T("devices.title"), list)
}

// SignOutDevice ends one session or, given none, all of them.
func SignOutDevice(v *pages.Visit) error {
	if v.Form.Has("id") {
		return v.Done(devicesPath, v.T("devices.signed_out"), v.Sessions.LogoutDevice(v.Ctx, v.Me.UserID, v.Form.Get("id")))
	}
	return v.Ask(pages.Question{
		Title: v.T("devices.everywhere_title"), Text: v.T("devices.everywhere_text"),
		Button: v.T("devices.everywhere"), Back: devicesPath,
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
	return renderAccount(v, appsPath, "apps", v.T("apps.title"), list)
}

func WithdrawApp(v *pages.Visit) error {
	id := v.Form.Get("client_id")
	return v.Ask(pages.Question{
		Title: v.T("apps.withdraw_title"), Text: v.T("apps.withdraw_text", "app", v.Registry.Name(v.Ctx, id)),
		Button: v.T("apps.withdraw_confirm"), Back: appsPath,
	}, func() error {
		return v.Done(appsPath, v.T("apps.withdrawn"), v.Authorize.Withdraw(v.Ctx, v.Me, id))
	})
}

func Activity(v *pages.Visit) error {
	list, err := v.Audit.Own(v.Ctx, v.Me.UserID, v.ListPage())
	if err != nil {
		return err
	}
	return renderAccount(v, activityPath, "activity", v.T("activity.title"), list)
}
