package ways

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestCodesOnThePages(t *testing.T) {
	EachBinary(t, byCode+OpenIDYAML, func(t *testing.T, p *Process) {
		const ada = "ada@example.com"
		v := p.Visitor()
		Authorize(v)
		v.Press("Email me a code", F{"username": "ada"}).Want(400).Says("This must be an address").Says(`id="username-note"`)
		here := v.Press("Email me a code", F{"username": ada}).Want(200).Says(ada).Request.URL.String()
		code := p.LastCode(ada)

		t.Log("the page can be loaded again, but not in another browser")
		p.Visitor().Open(here).Want(401).Says("Ask for a new one").Says(`name="password"`)
		v.Open(here).Want(200)
		v.Press("Sign in", F{"code": "1"}).Want(401).Says("The code is wrong")
		tokens := Redeem(p.Client, CodeOf(t, v.Press("Sign in", F{"code": code}))).Want(200)
		Claims(t, tokens.Str("id_token")).Has("email", ada, "email_verified", true, "amr", []string{"email"})

		t.Log("each tab keeps its own code, and the last try leads back")
		v = p.Visitor()
		v.Open("/login")
		first, code := v.Press("Email me a code", F{"username": ada}), p.LastCode(ada)
		v.Press("Send a new code").Want(200).Says("A new code")
		for range 4 {
			v.Press("Sign in", F{"code": "1"}).Says("Check your mail")
		}
		v.Press("Sign in", F{"code": "1"}).Says("last try").Says(`value="` + ada + `"`).Says("Email me a code")
		v.Page = first
		v.Press("Sign in", F{"code": "1"})
		v.Press("Sign in", F{"code": code}).Says("You are signed in")
	})
}

func TestSigningUpByCodeOnThePages(t *testing.T) {
	EachBinary(t, byCode+"signup: {require_organization: true}", func(t *testing.T, p *Process) {
		v := p.Visitor()
		v.Open("/register")
		v.Press("Email me a code", F{"email": "ada@example.com", "name": strings.Repeat("a", 201)}).Want(400).Says(`id="name-note"`)
		v.Press("Email me a code", F{"email": "ada@example.com", "name": "Ada <b>", "organization_name": "Acme & Co"})
		v.Press("Sign in", F{"code": p.LastCode("ada@example.com")}).Says("You are signed in")
		ada := p.Session(p.AskForCode("ada@example.com").Send(nil).Has("user.name", "Ada <b>", "user.organization.name", "Acme & Co"))

		t.Log("someone new who began at the sign-in page is asked for the organization, and needs no second code")
		v = p.Visitor()
		v.Open("/login")
		v.SignInByCode("bob@example.com").Says("Create your account")
		v.Press("Create account", F{"organization_name": "Rival"}).Says("You are signed in")

		v = p.Visitor()
		v.Open("/invitation?token=" + ada.Invite("cy", "member"))
		v.Press("Email me a code")
		v.Press("Send a new code")
		v.Press("Sign in", F{"code": p.LastCode("cy@example.com")}).Says("You are signed in")
		ada.Get(ada.Org()).Has("user_count", 2)

		p.Reload(byCode + "signup: {mode: invite}")
		v = p.Visitor()
		v.Open("/login")
		lacks(t, v.SignInByCode("eve@example.com").Want(403).Says("by invitation only"), "on its way")
	})
}
