package transfer

import (
	"fmt"
	"net/http"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAGoodIDTokenIsEnoughWhenUserInfoFails(t *testing.T) {
	t.Parallel()
	up := NewUpstream(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: "providers:\n" + up.Provider("adfs", "oidc", ", trust_email: verified") + up.Provider("staff", "oidc", ", allowed_domains: [example.com]")})
	answer := func(status int, body string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(status)
			fmt.Fprint(w, body)
		}
	}
	as := func(name string, userInfo http.HandlerFunc) Account {
		return Account{Claims: J{"sub": name, "email": name + "@example.com"}, BrokenUserInfo: userInfo}
	}
	refused := answer(401, "")
	signInAt(p, up, "adfs", as("refused", refused)).Want(200).Has("user.email", "refused@example.com", "user.email_verified", false)
	for name, failure := range map[string]http.HandlerFunc{
		"forbidden": answer(403, ""), "missing": answer(404, ""), "down": answer(503, ""), "page": answer(200, "<html>"),
		"nobody":  answer(200, `{"email":"other@example.com","email_verified":true}`),
		"hung-up": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
	} {
		signInAt(p, up, "adfs", as(name, failure)).Want(200).Has("user.email", name+"@example.com", "user.email_verified", false)
	}

	t.Log("the address proves nothing")
	p.Verified("ada")
	signInAt(p, up, "adfs", as("ada", refused)).Fails(409, "account_exists")
	signInAt(p, up, "staff", as("bob", refused)).Fails(403, "access_denied")
	signInAt(p, up, "staff", as("bob", answer(503, ""))).Want(503)

	t.Log("userinfo about someone else, or no address from either")
	signInAt(p, up, "adfs", as("cy", answer(200, `{"sub":"eve"}`))).Fails(400, "provider_error")
	signInAt(p, up, "adfs", as("cy", answer(200, `{"sub":"eve","name":[]}`))).Fails(400, "provider_error")
	signInAt(p, up, "adfs", Account{Claims: J{"sub": "cy"}, BrokenUserInfo: refused}).Fails(400, "provider_error")
}

func TestAPasskeyMayStartAndStopBeingSynced(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		p := Run(t, Setup{DB: e.Ready(t)})
		ada, key := p.Register("ada"), p.SecurityKey(true)
		ada.AddPasskey(key).Want(201).Has("synced", false)
		for _, step := range []struct {
			synced bool
			method string
		}{{true, "swk"}, {false, "hwk"}} {
			key.Synced = step.synced
			forged := *key
			forged.RelyingParty = "example.com"
			p.LoginWithPasskey(&forged).Fails(401, "invalid_credentials")
			ada.Get(Auth+"/passkeys").Has("items.0.synced", !step.synced)

			p.Session(p.LoginWithPasskey(key).Want(200)).Claims().Has("amr", []string{step.method, "mfa"})
			ada.Get(Auth+"/passkeys").Has("items.0.synced", step.synced)
		}
	})
}
