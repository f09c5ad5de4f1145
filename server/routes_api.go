package server

import (
	"github.com/mintmark/mintmark/server/internal/api"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

func (s *Server) apiDoor(prefix string) door {
	return door{server: s, prefix: prefix, fail: httpx.Problem, cors: s.trustedOrigins()}
}

func (s *Server) addAuthAPI() {
	h := &api.Handlers{App: s.app, Pages: s.pages}
	d := s.apiDoor("/api/v1/auth")
	d.add("POST", "/register", h.Register)
	d.add("POST", "/signup", h.Register)
	d.add("POST", "/login", h.Login)
	d.add("POST", "/code/send", h.SendMailedCode)
	d.add("POST", "/code/verify", h.VerifyMailedCode)
	d.add("POST", "/refresh", h.Refresh)
	d.add("POST", "/logout", h.Logout)
	d.add("POST", "/logout-all", h.Rescuing(h.LogoutAll))
	d.add("GET", "/me", h.SignedIn(h.Me))
	d.add("PATCH", "/me", h.SignedIn(h.UpdateMe))
	d.add("DELETE", "/me", h.SignedIn(h.DeleteMe))
	d.add("GET", "/me/export", h.SignedIn(h.ExportMe))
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
	d.add("POST", "/mfa/totp", h.Enrolling(h.EnrollTOTP, h.EnrollTOTPToSignIn))
	d.add("POST", "/mfa/totp/confirm", h.Enrolling(h.ConfirmTOTP, h.ConfirmTOTPToSignIn))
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
	addProviderRoutes(d, h)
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
