package pages

import (
	"fmt"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestHostedPagesInABrowser(t *testing.T) {
	t.Parallel()
	b, app := NewBrowser(t), OtherOrigin(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: `
name: Acme ID
clients:
  - {id: notes, name: Field Notes, redirect_uris: [http://127.0.0.1/cb], post_logout_redirect_uris: [http://127.0.0.1/bye], scopes: [notes.read]}
  - {id: tv, name: Living Room TV, grants: [device_code]}
` + StartIssuer(t) + NewUpstream(t).Provider("github", "github", "")})
	request := F{"client_id": "notes", "redirect_uri": app + "/cb", "scope": "openid profile email notes.read"}
	start := func(more ...F) *Tab {
		return b.Open(p.Issuer + "/oauth/authorize?" + AuthorizeForm(request, Merged(more...)).Encode())
	}
	// The app's own script redeems the code and reads userinfo, across origins.
	signedInAs := func(email string) *Response {
		return b.Sees("The app got").Eval(fmt.Sprintf(`(async () => {
			const body = new URLSearchParams({grant_type: "authorization_code", client_id: "notes", code: code.innerText, redirect_uri: %q, code_verifier: %q});
			const tokens = await (await fetch("%s/oauth/token", {method: "POST", body})).json();
			return {...tokens, ...await (await fetch("%[3]s/oauth/userinfo", {headers: {Authorization: "Bearer " + tokens.access_token}})).json()};
		})()`, app+"/cb", CodeVerifier, p.Issuer)).Has("email", email)
	}

	b.Open(p.Issuer).Inspect("home")
	start(F{"redirect_uri": "https://evil.example/cb"}).Sees("redirect_uri").Inspect("error")
	start().Sees("to continue to Field Notes").Inspect("login").Press("Create an account")
	b.Type("Email", "ada@example.com").Type("Name", "Ada").Type("Password", "password1234").Enter().Sees("too common").Inspect("register")
	b.Eval("[email.value, document.activeElement.id, password.autocomplete]").Has("0", "ada@example.com", "1", "password", "2", "new-password")
	b.Type("Password", Password).Enter().Sees("Allow Field Notes?").Inspect("consent").Press("Allow")
	tokens := signedInAs("ada@example.com")

	start(F{"response_mode": "form_post"}).Sees("The app got POST")
	signedInAs("ada@example.com")
	b.Open(p.LastMail("ada@example.com", "Verify").Link).Inspect("verify").Press("Verify address").Sees("Address verified").Inspect("message")

	device := p.Post("/oauth/device", F{"client_id": "tv"})
	b.Open(p.Issuer+"/device").Type("Code", "WRONG").Enter().Sees("wrong or has expired").Inspect("device")
	b.Type("Code", device.Str("user_code")).Enter().Sees("Connect Living Room TV?").Inspect("device approval").Press("Allow").Sees("Device connected")

	b.Open(p.Issuer + "/oauth/logout?" + F{"client_id": "notes", "post_logout_redirect_uri": app + "/bye"}.Encode()).Inspect("logout").Press("Sign out").Sees("The app got GET /bye")
	p.Get("/oauth/userinfo", Bearer(tokens.Str("access_token"))).Want(401)

	start().Type("Email or username", "ada@example.com").Type("Password", "a wrong one").Enter().Sees("is wrong").Inspect("login error")
	b.Type("Password", Password).Enter()
	signedInAs("ada@example.com")

	start(F{"prompt": "login"}).Press("Continue with Corp SSO").Type("Corp login", "bob").Enter().Sees("Signed in as bob@corp.example").Press("Allow")
	signedInAs("bob@corp.example")

	b.Open(p.Issuer+"/forgot-password").Inspect("forgot").Type("Email", "ada@example.com").Enter().Sees("Check your mail")
	b.Open(p.LastMail("ada@example.com", "Reset").Link).Inspect("reset").Type("New password", NewPassword).Enter().Sees("Password changed")
}
