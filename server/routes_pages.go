package server

import (
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/server/internal/pages"
	"github.com/mintmark/mintmark/server/internal/pages/account"
	"github.com/mintmark/mintmark/server/internal/pages/signin"
)

func (s *Server) addFiles() {
	d := door{server: s, fail: httpx.Problem, cors: anyOrigin(), quiet: true}
	d.add("GET HEAD", "/openapi.yaml", pages.File("openapi.yaml"))
	d.add("GET HEAD", "/mintmark.js", pages.File("client/mintmark.js"))
	d.add("GET HEAD", "/mintmark.d.ts", pages.File("client/mintmark.d.ts"))
	d.add("GET HEAD", "/assets/:name", s.pages.Asset)
}

func (s *Server) addPages() {
	d := door{server: s, fail: s.pages.WriteError}
	d.page("/", signin.Home)
	d.page("/language", pages.SwitchLanguage)
	d.form("/login", signin.Login, signin.SubmitLogin)
	d.action("/login/code", signin.Code, signin.SubmitCode)
	d.form("/login/email", signin.MailedCode, signin.SubmitMailedCode)
	d.form("/register", signin.Register, signin.SubmitRegister)
	d.page("/oauth/authorize", signin.Authorize)
	d.add("POST", "/oauth/authorize", s.pages.AsGet("/oauth/authorize"))
	d.form("/continue", signin.Continue, signin.SubmitConsent)
	d.form("/device", signin.Device, signin.SubmitDevice)
	d.page("/oauth/logout", signin.Logout)
	d.add("POST", "/oauth/logout", s.pages.AsGet("/oauth/logout"))
	d.form("/logout", signin.Logout, signin.SubmitLogout)
	d.form("/forgot-password", signin.Forgot, signin.SubmitForgot)
	d.form("/reset-password", signin.Reset, signin.SubmitReset)
	d.form("/verify-email", signin.VerifyEmail, signin.SubmitVerifyEmail)
	d.form("/confirm-email", signin.ConfirmEmail, signin.SubmitConfirmEmail)
	d.form("/invitation", signin.Invitation, signin.SubmitInvitation)

	d.prefix, d.admit = pages.FactorPath, signin.Mending
	d.page("", signin.RequiredFactor)
	d.action("/verify", signin.StepFailed, signin.SendLink)
	d.action("/totp/new", signin.StepFailed, signin.OfferTOTP)
	d.form("/totp", signin.TOTP, signin.ConfirmTOTP)
}

func (s *Server) addAccountPages() {
	d := door{server: s, prefix: "/account", fail: s.pages.WriteError, admit: pages.SignedIn}
	d.form("", account.Profile, account.SaveProfile)
	d.action("/email", account.Profile, account.ChangeEmail)
	d.action("/verify", account.Profile, account.SendVerification)
	d.form("/export", account.DownloadData, account.RequestData)
	d.action("/delete", account.Profile, account.DeleteAccount)
	d.page("/security", account.Security)
	d.action("/security/password", account.Security, account.ChangePassword)
	d.action("/security/totp/new", account.Security, account.EnrollTOTP)
	d.form("/security/totp", account.TOTP, account.ConfirmTOTP)
	d.form("/security/totp/codes", account.ReplaceCodes, account.ReplaceCodes)
	d.form("/security/totp/remove", account.RemoveTOTP, account.RemoveTOTP)
	d.action("/security/passkeys/new", account.Security, account.BeginPasskey)
	d.action("/security/passkeys", account.Security, account.FinishPasskey)
	d.action("/security/passkeys/change", account.Security, account.ChangePasskey)
	d.action("/security/link", account.Security, account.LinkProvider)
	d.action("/security/unlink", account.Security, account.UnlinkProvider)
	d.form("/devices", account.Devices, account.SignOutDevice)
	d.form("/apps", account.Apps, account.WithdrawApp)
	d.form("/organizations", account.Organizations, account.CreateOrganization)
	d.form("/organizations/:id", account.Organization, account.RenameOrganization)
	d.action("/organizations/:id/members", account.Organization, account.ChangeMember)
	d.action("/organizations/:id/invitations", account.Organization, account.ChangeInvitation)
	d.action("/organizations/:id/delete", account.Organization, account.DeleteOrganization)
	d.page("/activity", account.Activity)
}
