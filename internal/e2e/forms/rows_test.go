package forms

import (
	"net/http"
	"slices"
	"strings"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

const newPassword = "velvet compass 73"

// visit opens an address in a browser that is signed out.
func (s *scene) visit(address string) *Tab { return s.openAs("", address) }

// account opens an address in a browser that is signed in.
func (s *scene) account(address string) *Tab {
	v := s.Visitor()
	v.Open(s.Issuer + "/login")
	v.SignIn(s.name)
	if len(s.recovery) > 0 {
		v.Press("Verify", F{"code": s.recovery[9]})
	}
	cookies := v.HTTP.Jar.Cookies(v.Page.Request.URL)
	return s.openAs(cookies[slices.IndexFunc(cookies, func(c *http.Cookie) bool { return c.Name == "mintmark_session" })].Value, address)
}

func (s *scene) openAs(session, address string) *Tab {
	return s.tab.Open(s.Issuer + "/as?" + F{"session": session, "then": address}.Encode())
}

func (s *scene) security() *Tab { return s.account("/account/security") }

func (s *scene) withTOTP() *scene {
	s.recovery = s.EnableTOTP(time.Now()).Recovery
	return s
}

func (s *scene) withPasskey() *scene {
	s.AddPasskey(s.SecurityKey(true)).Want(201)
	return s
}

// withTeam founds an organization with a second admin and an open invitation.
func (s *scene) withTeam() *scene {
	s.Session.Post(Orgs, J{"name": "Acme"}).Want(201)
	s.Rotate().Recruit(s.name+"-peer", "admin")
	s.Invite(s.name+"-guest", "member")
	return s
}

func (s *scene) team() *Tab { return s.withTeam().account("/account/organizations").Press("Acme") }

// atGoogle has someone new signed in there.
func (s *scene) atGoogle() *scene {
	s.provider.Next(Account{Claims: J{"sub": s.name, "email": s.name + "@gmail.com", "email_verified": true}})
	return s
}

func (s *scene) consent(mode string) *Tab {
	return s.account("/oauth/authorize?" + F{"client_id": "shop", "response_type": "code", "response_mode": mode}.Encode())
}

func (s *scene) vault() *Tab {
	return s.account("/oauth/authorize?client_id=vault&response_type=code&acr_values=mfa")
}

// typeFirstCode is on a page that offers a seed.
func (s *scene) typeFirstCode() {
	seed := s.tab.Sees("Scan this").Eval("[secret.innerText]").Str("0")
	s.tab.Type("Code", (&Authenticator{Secret: strings.ReplaceAll(seed, " ", "")}).At(time.Now().Add(30*time.Second)))
}

// mailedCode has a code sent to an address.
func (s *scene) mailedCode(more, email string) *Tab {
	s.reload("email: {sign_in: true}\n" + more)
	return s.visit("/login").Type("Email", email).Press("Email me a code").Sees("Check your mail").Type("Code", s.LastCode(email))
}

func (s *scene) device() *Response {
	return s.Client.Post("/oauth/device", F{"client_id": "tv"}).Want(200)
}

func (s *scene) verification() { s.visit(s.LastMail(s.Register(s.name+"-new").Email, "Verify").Link) }

// confirmed is a row of the page that asks before something destructive.
func confirmed(r row) row {
	r.page, r.source = "confirm", "{{.Data.Button}}"
	return r
}

var rows = []row{
	{page: "login", press: "Sign in", sees: "You are signed in", events: "login.succeeded",
		open: func(s *scene) { s.visit("/login").Type("Email", s.Email).Type("Password", Password) }},
	{page: "login", press: "Sign in", sees: "Enter your code", events: "login.challenged",
		open: func(s *scene) { s.withTOTP().visit("/login").Type("Email", s.Email).Type("Password", Password) }},
	{page: "login", press: "Sign in with a passkey", script: true, sees: "You are signed in", events: "login.succeeded", open: func(s *scene) {
		s.tab = s.tab.NewTab().PlugInAuthenticator()
		s.security().Press("Add a passkey").Press("Create passkey").Sees("is added")
		s.visit("/login")
	}},
	{page: "shared/form", source: "Continue with {provider}", press: "Continue with Google", sees: "You are signed in",
		events: "user.created identity.linked login.succeeded", open: func(s *scene) { s.atGoogle().visit("/login") }},
	{page: "code", press: "Verify", sees: "You are signed in", events: "mfa.recovery_code_used login.succeeded", open: func(s *scene) {
		s.withTOTP().visit("/login").Type("Email", s.Email).Type("Password", Password).Enter().Type("Code", s.recovery[0])
	}},
	{page: "register", press: "Create account", sees: "You are signed in", events: "user.created login.succeeded", mails: 1,
		open: func(s *scene) { s.visit("/register").Type("Email", "new-"+s.Email).Type("Password", Password) }},
	{page: "shared/form", press: "Email me a code", sees: "Check your mail", mails: 1, open: func(s *scene) {
		s.reload("email: {sign_in: true}")
		s.visit("/login").Type("Email", s.Email)
	}},
	{page: "mailed_code", press: "Sign in", sees: "You are signed in", events: "login.succeeded", open: func(s *scene) { s.mailedCode("", s.Email) }},
	{page: "mailed_code", press: "Send a new code", sees: "Check your mail", mails: 1, open: func(s *scene) { s.mailedCode("", s.Email) }},
	{page: "mailed_code", press: "Create account", sees: "You are signed in", events: "user.created org.created org.member_added login.succeeded", open: func(s *scene) {
		s.mailedCode("signup: {require_organization: true}", "new-"+s.Email).Enter().Type("Organization", "Acme")
	}},
	{page: "forgot", press: "Send link", sees: "Check your mail", mails: 1,
		open: func(s *scene) { s.visit("/forgot-password").Type("Email", s.Email) }},
	{page: "reset", press: "Set password", sees: "Password changed", events: "user.password_reset", mails: 1, open: func(s *scene) {
		s.Client.Post(Auth+"/password/forgot", J{"email": s.Email}).Want(200)
		s.visit(s.LastMail(s.Email, "Reset").Link).Type("New password", newPassword)
	}},
	{page: "verify", press: "Verify address", sees: "Address verified", events: "user.email_verified", open: (*scene).verification},
	{page: "verify", press: "This was not me", sees: "Your address is free", events: "user.email_disowned", open: (*scene).verification},
	{page: "link", source: "{{.Data.Button}}", press: "Confirm address", sees: "Address changed", events: "user.email_changed", mails: 1, open: func(s *scene) {
		s.Session.Post(Auth+"/change-email", J{"email": "new-" + s.Email}).Want(200)
		s.account(s.LastMail("new-"+s.Email, "Confirm").Link)
	}},
	{page: "link", source: "{{.Data.Button}}", press: "Accept invitation", sees: "You have joined", events: "org.member_added", open: func(s *scene) {
		s.account("/invitation?token=" + s.Verified(s.name+"-host", J{"organization_name": "Host"}).Invite(s.name, "member"))
	}},

	{page: "consent", press: "Allow", sees: "got a code: true", events: "consent.given", open: func(s *scene) { s.consent("query") }},
	{page: "consent", press: "Deny", sees: `an error: "access_denied"`, open: func(s *scene) { s.consent("query") }},
	{page: "access", press: "Send a new link", sees: "Check your mail", mails: 1, open: func(s *scene) {
		s.name += "-new"
		s.Register(s.name)
		s.vault()
	}},
	{page: "access", press: "Set up an authenticator app", sees: "Scan this", open: func(s *scene) { s.vault() }},
	{page: "access", source: `{{if eq .Data.Field "user_code"}}Cancel{{else}}Back to the app{{end}}`, press: "Back to the app", sees: `an error: "access_denied"`,
		open: func(s *scene) { s.vault() }},
	{page: "access", press: "Sign out", sees: "and of the apps that it opened", events: "session.ended", open: func(s *scene) {
		s.reload("mfa: {required_for: USER}")
		s.account("/account").Sees("Set up a second factor")
	}},
	{page: "totp", press: "Turn on", sees: "Save your recovery codes", events: "mfa.enabled", mails: 1, open: func(s *scene) {
		s.vault().Press("Set up an authenticator app")
		s.typeFirstCode()
	}},
	{page: "form_post", press: "Continue", script: true, selfSending: true, sees: "got a code: true", open: func(s *scene) { s.consent("form_post").Press("Allow") }},
	{page: "device", press: "Continue", sees: "Connect tv?", open: func(s *scene) { s.account("/device").Type("Code", s.device().Str("user_code")) }},
	{page: "consent", press: "Allow", sees: "Device connected", events: "consent.given", open: func(s *scene) { s.account(s.device().Str("verification_uri_complete")) }},
	{page: "consent", press: "Deny", sees: "Request declined", open: func(s *scene) { s.account(s.device().Str("verification_uri_complete")) }},
	{page: "home", press: "Sign out", sees: "and of the apps that it opened", events: "session.ended", open: func(s *scene) { s.account("/") }},
	{page: "shared/panel", press: "Sign out", sees: "and of the apps that it opened", events: "session.ended", open: func(s *scene) { s.account("/account") }},
	{page: "logout", press: "Sign out", sees: "The app got", events: "session.ended",
		open: func(s *scene) { s.account("/oauth/logout?client_id=app&post_logout_redirect_uri=" + s.Issuer + "/cb") }},

	{page: "account/profile", press: "Save", sees: "Your profile is saved", events: "user.updated", open: func(s *scene) { s.account("/account").Type("Username", s.name) }},
	{page: "account/profile", press: "Send a link", sees: "A link is on its way", mails: 1, open: func(s *scene) {
		s.name += "-new"
		s.Register(s.name)
		s.account("/account")
	}},
	{page: "account/profile", press: "Change address", sees: "A link is on its way", events: "user.email_change_requested", mails: 2,
		open: func(s *scene) { s.account("/account").Type("New address", "new-"+s.Email) }},
	{page: "account/profile", press: "Download your data", file: "GET /account/export", sees: "About you", events: "user.data_exported",
		open: func(s *scene) { s.account("/account").SaveFiles() }},
	{page: "account/profile", press: "Delete account", sees: "Delete your account?", open: func(s *scene) { s.account("/account") }},
	confirmed(row{press: "Delete account", sees: "Account deleted", events: "user.deleted", open: func(s *scene) { s.account("/account").Press("Delete account") }}),

	{page: "account/security", source: "{{if .Data.HasPassword}}Change password{{else}}Set password{{end}}", press: "Change password", sees: "Your password is set",
		events: "user.password_changed", mails: 1, open: func(s *scene) { s.security().Type("Current password", Password).Type("New password", newPassword) }},
	{page: "account/security", press: "Set up an authenticator app", sees: "Scan this", open: func(s *scene) { s.security() }},
	{page: "account/totp", press: "Turn on", sees: "Save your recovery codes", events: "mfa.enabled", mails: 1, open: func(s *scene) {
		s.security().Press("Set up an authenticator app")
		s.typeFirstCode()
	}},
	confirmed(row{press: "Replace codes", sees: "Save your recovery codes", events: "mfa.recovery_code_used mfa.recovery_codes_replaced", mails: 1,
		open: func(s *scene) { s.withTOTP().account("/account/security/totp/codes").Type("Code", s.recovery[0]) }}),
	confirmed(row{press: "Turn off", sees: "Your second factor is removed", events: "mfa.recovery_code_used mfa.disabled", mails: 1,
		open: func(s *scene) { s.withTOTP().account("/account/security/totp/remove").Type("Code", s.recovery[0]) }}),
	{page: "account/security", press: "Add a passkey", sees: "To tell it from your others", open: func(s *scene) { s.security() }},
	{page: "account/passkey", press: "Create passkey", script: true, sees: "Your passkey is added", events: "passkey.added", mails: 1, open: func(s *scene) {
		s.tab = s.tab.NewTab().PlugInAuthenticator()
		s.security().Press("Add a passkey")
	}},
	{page: "account/security", press: "Rename", sees: "The passkey is renamed", open: func(s *scene) { s.withPasskey().security() }},
	{page: "account/security", press: "Remove", sees: "Remove this passkey?", open: func(s *scene) { s.withPasskey().security() }},
	confirmed(row{press: "Remove passkey", sees: "The passkey is removed", events: "passkey.removed", mails: 1, open: func(s *scene) { s.withPasskey().security().Press("Remove") }}),
	{page: "account/security", press: "Link", sees: "The account is linked", events: "identity.linked", mails: 1, open: func(s *scene) { s.atGoogle().security() }},
	{page: "account/security", press: "Unlink", sees: "Unlink this account?", open: func(s *scene) { s.atGoogle().security().Press("Link") }},
	confirmed(row{press: "Unlink", sees: "The account is unlinked", events: "identity.unlinked", mails: 1, open: func(s *scene) { s.atGoogle().security().Press("Link").Press("Unlink") }}),

	{page: "account/devices", source: "Sign out", press: "Sign out Another device", sees: "That device is signed out", events: "session.ended",
		open: func(s *scene) { s.account("/account/devices") }},
	{page: "account/devices", press: "Sign out everywhere", sees: "Sign out everywhere?", open: func(s *scene) { s.account("/account/devices") }},
	confirmed(row{press: "Sign out everywhere", sees: "Forgot your password?", events: "session.ended_all", open: func(s *scene) { s.account("/account/devices").Press("Sign out everywhere") }}),
	{page: "account/apps", press: "Withdraw", sees: "Withdraw access?", open: func(s *scene) { s.consent("query").Press("Allow").Sees("The app got").Open(s.Issuer + "/account/apps") }},
	confirmed(row{press: "Withdraw access", sees: "no longer has access", events: "consent.withdrawn",
		open: func(s *scene) {
			s.consent("query").Press("Allow").Sees("The app got").Open(s.Issuer + "/account/apps").Press("Withdraw")
		}}),

	{page: "account/organizations", press: "Create organization", sees: "The organization is created", events: "org.created org.member_added",
		open: func(s *scene) { s.account("/account/organizations").Type("Name", "Acme") }},
	{page: "account/organization", press: "Rename", sees: "The organization is renamed", events: "org.renamed", open: func(s *scene) { s.team().Type("Name", "Rival") }},
	{page: "account/organization", press: "Invite", sees: "The invitation is on its way", events: "org.invitation_sent", mails: 1, open: func(s *scene) { s.team().Type("Email", "new-"+s.Email) }},
	{page: "account/organization", press: "Withdraw", sees: "The invitation is withdrawn", events: "org.invitation_withdrawn", open: func(s *scene) { s.team() }},
	{page: "account/organization", press: "Save", sees: "The role is changed", events: "org.member_role_changed",
		open: func(s *scene) { s.team().Sees("Members").Eval(`document.querySelector("select").value = "viewer"`) }},
	{page: "account/organization", press: "Remove", sees: "Remove this member?", open: func(s *scene) { s.team() }},
	confirmed(row{press: "Remove member", sees: "The member is removed", events: "org.member_removed", open: func(s *scene) { s.team().Press("Remove") }}),
	{page: "account/organization", press: "Leave", sees: "Leave this organization?", open: func(s *scene) { s.team() }},
	confirmed(row{press: "Leave", sees: "You have left", events: "org.member_removed", open: func(s *scene) { s.team().Press("Leave") }}),
	{page: "account/organization", press: "Delete organization", sees: "Delete this organization?", open: func(s *scene) { s.team() }},
	confirmed(row{press: "Delete organization", sees: "The organization is deleted", events: "org.deleted", open: func(s *scene) { s.team().Press("Delete organization") }}),
}
