// Package server is Mintmark's HTTP interface. Its handlers decode a request, call one operation, and
// encode the answer.
package server

import (
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/metrics"
	"github.com/mintmark/mintmark/server/internal/admin"
	"github.com/mintmark/mintmark/server/internal/api"
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/server/internal/oauth"
	"github.com/mintmark/mintmark/server/internal/pages"
	"github.com/mintmark/mintmark/server/internal/pages/account"
	"github.com/mintmark/mintmark/server/internal/pages/console"
	"github.com/mintmark/mintmark/server/internal/pages/signin"
)

// Params are what a Server needs.
type Params struct {
	App *app.App
	// Metrics may be nil.
	Metrics *metrics.Metrics
}

// Server is an [http.Handler] for every route.
type Server struct {
	app     *app.App
	metrics *metrics.Metrics
	echo    *echo.Echo
	pages   *pages.Handlers
	routes  []string

	warnOfProxy sync.Once
}

// New builds the routes under the issuer's path.
func New(p Params) *Server {
	s := &Server{app: p.App, metrics: p.Metrics, echo: echo.New(), pages: pages.New(p.App)}
	s.echo.HTTPErrorHandler = s.unrouted
	s.addProbes()
	s.addOAuth()
	s.addAuthAPI()
	s.addOrgsAPI()
	s.addAdminAPI()
	s.addFiles()
	s.addPages()
	s.addAccountPages()
	s.addConsole()
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.echo.ServeHTTP(w, r) }

// Routes lists each route relative to the issuer, as in "DELETE /api/v1/auth/sessions/:id".
func (s *Server) Routes() []string { return s.routes }

func (s *Server) addProbes() {
	d := door{server: s, fail: httpx.Problem, quiet: true}
	d.add("GET HEAD", "/healthz", s.healthz)
	d.add("GET HEAD", "/readyz", s.readyz)
	d.add("GET", "/api/v1/doctor", s.describeRequest)
	// A probe need not know the issuer's path.
	d.mount("GET HEAD", "/healthz", s.healthz)
	d.mount("GET HEAD", "/readyz", s.readyz)
}

func (s *Server) addOAuth() {
	h := &oauth.Handlers{App: s.app}
	documents := door{server: s, fail: oauth.WriteError, cors: anyOrigin(), quiet: true}
	for _, path := range []string{"/.well-known/openid-configuration", "/.well-known/oauth-authorization-server"} {
		documents.add("GET HEAD", path, h.Discovery)
		// RFC 8414 §3.1 puts the issuer's path after the well-known one.
		documents.mount("GET HEAD", path+s.app.Config().Path(""), h.Discovery)
	}
	documents.add("GET HEAD", "/.well-known/jwks.json", h.JWKS)
	documents.add("GET", "/oauth/revocations", h.Revocations)

	d := door{server: s, fail: oauth.WriteError, cors: anyOrigin()}
	d.add("POST", "/oauth/token", h.Token)
	d.add("GET POST", "/oauth/userinfo", h.Userinfo)
	d.add("POST", "/oauth/introspect", h.Introspect)
	d.add("POST", "/oauth/revoke", h.Revoke)
	d.add("POST", "/oauth/device", h.Device)
}

func (s *Server) addAuthAPI() {
	h := &api.Handlers{App: s.app, Pages: s.pages}
	d := s.apiDoor("/api/v1/auth")
	d.add("POST", "/register", h.Register)
	d.add("POST", "/signup", h.Register)
	d.add("POST", "/login", h.Login)
	d.add("POST", "/refresh", h.Refresh)
	d.add("POST", "/logout", h.Logout)
	d.add("POST", "/logout-all", h.Rescuing(h.LogoutAll))
	d.add("GET", "/me", h.SignedIn(h.Me))
	d.add("PATCH", "/me", h.SignedIn(h.UpdateMe))
	d.add("DELETE", "/me", h.SignedIn(h.DeleteMe))
	d.add("GET", "/sessions", h.Rescuing(h.ListSessions))
	d.add("DELETE", "/sessions/:id", h.Rescuing(h.EndSession))
	d.add("POST", "/reauthenticate", h.SignedIn(h.Reauthenticate))
	d.add("PUT", "/change-password", h.Rescuing(h.ChangePassword))
	d.add("POST", "/change-email", h.SignedIn(h.ChangeEmail))
	d.add("POST", "/change-email/confirm", h.ConfirmEmailChange)
	d.add("POST", "/password/forgot", h.ForgotPassword)
	d.add("POST", "/password/reset", h.ResetPassword)
	d.add("POST", "/verify/send", h.SignedIn(h.SendVerification))
	d.add("GET POST", "/verify/confirm", h.ConfirmVerification)
	d.add("POST", "/mfa/verify", h.VerifyCode)
	d.add("POST", "/mfa/totp", h.SignedIn(h.EnrollTOTP))
	d.add("POST", "/mfa/totp/confirm", h.SignedIn(h.ConfirmTOTP))
	d.add("DELETE", "/mfa/totp", h.SignedIn(h.DisableTOTP))
	d.add("POST", "/mfa/recovery-codes", h.SignedIn(h.ReplaceRecoveryCodes))
	d.add("POST", "/passkeys/register/begin", h.SignedIn(h.BeginPasskey))
	d.add("POST", "/passkeys/register/finish", h.SignedIn(h.FinishPasskey))
	d.add("POST", "/passkeys/login/begin", h.BeginPasskeyLogin)
	d.add("POST", "/passkeys/login/finish", h.FinishPasskeyLogin)
	d.add("GET", "/passkeys", h.SignedIn(h.ListPasskeys))
	d.add("PATCH", "/passkeys/:id", h.SignedIn(h.RenamePasskey))
	d.add("DELETE", "/passkeys/:id", h.SignedIn(h.RemovePasskey))
	d.add("GET", "/consents", h.SignedIn(h.ListConsents))
	d.add("DELETE", "/consents/:client_id", h.SignedIn(h.WithdrawConsent))
	d.add("GET", "/oauth/providers", h.ListProviders)
	d.add("POST", "/oauth/link", h.SignedIn(h.Link))
	d.add("POST", "/oauth/unlink", h.SignedIn(h.Unlink))

	d.fail = s.pageOrProblem // browsers navigate to these two
	d.add("GET", "/oauth/:provider/start", h.StartProvider)
	d.add("GET", "/oauth/:provider/callback", h.ProviderCallback)
}

func (s *Server) addOrgsAPI() {
	h := &api.Handlers{App: s.app}
	d := s.apiDoor("/api/v1/orgs")
	d.add("GET", "", h.SignedIn(h.ListOrgs))
	d.add("POST", "", h.SignedIn(h.CreateOrg))
	d.add("GET", "/:id", h.SignedIn(h.GetOrg))
	d.add("PATCH", "/:id", h.SignedIn(h.RenameOrg))
	d.add("DELETE", "/:id", h.SignedIn(h.DeleteOrg))
	d.add("GET", "/:id/members", h.SignedIn(h.ListMembers))
	d.add("PATCH", "/:id/members/:user_id", h.SignedIn(h.SetMemberRole))
	d.add("DELETE", "/:id/members/:user_id", h.SignedIn(h.RemoveMember))
	d.add("GET", "/:id/invitations", h.SignedIn(h.ListInvitations))
	d.add("POST", "/:id/invitations", h.SignedIn(h.Invite))
	d.add("DELETE", "/:id/invitations/:invitation_id", h.SignedIn(h.WithdrawInvitation))
	d.add("POST", "/invitations/accept", h.SignedIn(h.AcceptInvitation))
}

func (s *Server) addAdminAPI() {
	staff := admin.Staff(s.app)
	d := s.apiDoor("/api/v1/admin")
	d.add("GET", "/users", staff(admin.ListUsers))
	d.add("POST", "/users", staff(admin.CreateUser))
	d.add("GET", "/users/:id", staff(admin.GetUser))
	d.add("PATCH", "/users/:id", staff(admin.UpdateUser))
	d.add("DELETE", "/users/:id", staff(admin.DeleteUser))
	d.add("POST", "/users/:id/ban", staff(admin.Ban))
	d.add("DELETE", "/users/:id/ban", staff(admin.Unban))
	d.add("GET", "/users/:id/sessions", staff(admin.ListSessions))
	d.add("DELETE", "/users/:id/sessions", staff(admin.EndSessions))
	d.add("POST", "/users/:id/unlock", staff(admin.Unlock))
	d.add("DELETE", "/users/:id/mfa", staff(admin.ResetMFA))
	d.add("GET", "/users/:id/passkeys", staff(admin.ListPasskeys))
	d.add("DELETE", "/users/:id/passkeys/:passkey_id", staff(admin.RemovePasskey))
	d.add("GET", "/orgs", staff(admin.ListOrgs))
	d.add("PATCH", "/orgs/:id", staff(admin.SetPlan))
	d.add("GET", "/audit", staff(admin.ListEvents))
	d.add("GET", "/keys", staff(admin.ListKeys))
	d.add("POST", "/keys/rotate", staff(admin.RotateKeys))
	d.add("DELETE", "/keys/:id", staff(admin.RevokeKey))
}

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
	d.form("/login", signin.Login, signin.SubmitLogin)
	d.action("/login/code", signin.Code, signin.SubmitCode)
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
}

func (s *Server) addAccountPages() {
	d := door{server: s, prefix: "/account", fail: s.pages.WriteError, admit: pages.SignedIn}
	d.form("", account.Profile, account.SaveProfile)
	d.action("/email", account.Profile, account.ChangeEmail)
	d.action("/verify", account.Profile, account.SendVerification)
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

func (s *Server) addConsole() {
	d := door{server: s, prefix: "/admin", fail: s.pages.WriteError, admit: console.Staff}
	d.page("", console.Overview)
	d.page("/users", console.Users)
	d.page("/users/:id", console.User)
	d.action("/users/:id/role", console.User, console.SetRole)
	d.action("/users/:id/suspend", console.User, console.Suspend)
	d.action("/users/:id/reactivate", console.User, console.Reactivate)
	d.action("/users/:id/ban", console.User, console.Ban)
	d.action("/users/:id/unban", console.User, console.Unban)
	d.action("/users/:id/unlock", console.User, console.Unlock)
	d.action("/users/:id/logout", console.User, console.EndSessions)
	d.action("/users/:id/mfa", console.User, console.ResetMFA)
	d.action("/users/:id/passkeys", console.User, console.RemoveUserPasskey)
	d.action("/users/:id/delete", console.User, console.DeleteUser)
	d.form("/organizations", console.AllOrganizations, console.SetPlan)
	d.page("/audit", console.AuditLog)
	d.form("/keys", console.Keys, console.RotateKeys)
	d.action("/keys/revoke", console.Keys, console.RevokeKey)
	d.page("/config", console.Configuration)
}

func (s *Server) apiDoor(prefix string) door {
	return door{server: s, prefix: prefix, fail: httpx.Problem, cors: s.trustedOrigins()}
}
