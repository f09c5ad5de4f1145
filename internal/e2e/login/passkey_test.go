package login

import (
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestPasskeys(t *testing.T) {
	EachFederated(t, OpenIDYAML+"cors_origins: ['http://localhost:3000']", func(t *testing.T, f Federated) {
		ada, key := f.Session(f.WithGoogle(Person("1", "ada", true))), f.SecurityKey(true)
		options := ada.Post(Auth+"/passkeys/register/begin", nil).Has("publicKey.rp.id", "localhost", "publicKey.authenticatorSelection.residentKey", "required")
		made := key.Create(options)
		f.Register("bob").Post(Auth+"/passkeys/register/finish", made).Fails(400, "invalid_link")
		id := ada.Post(Auth+"/passkeys/register/finish", J{"credential": made, "name": " Laptop "}).Want(201).Has("name", "Laptop").Str("id")
		ada.Post(Auth+"/passkeys/register/finish", made).Fails(400, "invalid_link")
		f.Login("bob").AddPasskey(key).Fails(409, "identity_taken")
		key.Create(options) // back to Ada's handle
		f.LastMail(ada.Email, "passkey was added")
		ada.Do("PATCH", Auth+"/passkeys/"+id, J{"name": "Phone"}).Has("name", "Phone")
		f.Login("bob").Do("DELETE", Auth+"/passkeys/"+id, nil).Want(404)

		t.Log("with verification it is both factors")
		ada.EnableTOTP(f.Clock.Now())
		f.Session(f.LoginWithPasskey(key).Has("user.id", ada.ID)).Claims().Has("amr", []string{"hwk", "mfa"})
		answer := key.Get(f.Post(Auth+"/passkeys/login/begin", nil))
		counts, _ := AtOnce(5, func(int) *Response { return f.Post(Auth+"/passkeys/login/finish", answer) })
		Equal(t, counts, map[string]int{"200": 1, "401 invalid_credentials": 4})

		for change, want := range map[*SecurityKey]int{
			with(key, func(k *SecurityKey) { k.Origin = "http://localhost:4000" }): 401,
			with(key, func(k *SecurityKey) { k.RelyingParty = "example.com" }):     401,
			with(key, func(k *SecurityKey) { k.Counter = 0 }):                      401,
			with(key, func(k *SecurityKey) { k.Origin = "http://localhost:3000" }): 200,
		} {
			f.LoginWithPasskey(change).Want(want)
		}
		key.Counter += 10
		f.LoginWithPasskey(with(key, func(k *SecurityKey) { k.Verifies = false })).Fails(403, "mfa_required")
		f.Post(Auth+"/passkeys/login/finish", J{"id": "x"}).Invalid("credential")

		t.Log("a key that had no PIN gains nothing by getting one")
		plain := f.SecurityKey(false)
		plainID := ada.AddPasskey(plain).Want(201).Str("id")
		plain.Verifies = true
		f.LoginWithPasskey(plain).Fails(403, "mfa_required")

		t.Log("the last way in stays")
		ada.Post(Auth+"/oauth/unlink", J{"provider": "google"}).Want(200)
		ada.Do("DELETE", Auth+"/passkeys/"+plainID, nil).Want(200)
		f.LoginWithPasskey(plain).Fails(401, "invalid_credentials")
		ada.Do("DELETE", Auth+"/passkeys/"+id, nil).Fails(409, "last_login_method")
		ada.Get(Auth+"/passkeys").Has("items.*.name", []string{"Phone"})
		f.Clock.Advance(11 * time.Minute)
		ada.Do("DELETE", Auth+"/passkeys/"+id, nil).Fails(403, "reauthentication_required")
	})
}

func with(key *SecurityKey, change func(*SecurityKey)) *SecurityKey {
	changed := *key
	change(&changed)
	return &changed
}

func TestPasskeysUnderAParentDomain(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: "issuer: https://id.example.com\npasskeys: {rp_id: example.com}\ncors_origins: ['https://app.example.com']"})
	key := with(s.SecurityKey(true), func(k *SecurityKey) { k.Origin, k.RelyingParty = "https://app.example.com", "example.com" })
	s.Register("ada").AddPasskey(key).Want(201)
	s.LoginWithPasskey(key).Want(200)

	byAddress := Start(t, Setup{DB: SQLite.Ready(t), YAML: "issuer: http://ADDR"})
	byAddress.Post(Auth+"/passkeys/login/begin", nil).Want(404).Says("host name")
	Equal(t, strings.Contains(byAddress.Get("/login").Body, "passkey"), false)
}

func TestTheBrowserClientWithCodesAndPasskeys(t *testing.T) {
	t.Parallel()
	tab := NewBrowser(t).PlugInAuthenticator()
	s := Start(t, Setup{DB: SQLite.Ready(t)})
	s.Register("ada")
	tab.Open(strings.Replace(OtherOrigin(t), "127.0.0.1", "localhost", 1)).Until("true")
	tab.Eval(fmt.Sprintf(`import(%q).then(m => { window.auth = m.createClient(); window.login = () => auth.login("ada@example.com", %q) })`, s.Issuer+"/mintmark.js", Password))
	app := &Authenticator{Secret: tab.Eval("login().then(auth.enrollTotp)").Str("secret")}
	Equal(t, len(tab.Eval(fmt.Sprintf("auth.confirmTotp(%q)", app.Next(s))).JSON.([]any)), 10)
	tab.Eval(`auth.addPasskey("Laptop")`).Has("name", "Laptop")
	tab.Eval("auth.logout().then(login).catch(e => (window.asked = e, [e.code, auth.user]))").Has("*", []any{"mfa_required", nil})
	tab.Eval(fmt.Sprintf("auth.verifyCode(asked, %q)", app.Next(s))).Has("amr", []string{"pwd", "otp", "mfa"})
	tab.Eval("auth.logout().then(auth.loginWithPasskey)").Has("email", "ada@example.com", "amr.1", "mfa")
	tab.Eval(fmt.Sprintf("auth.removeTotp(%q).then(login)", app.Next(s))).Has("amr", []string{"pwd"})

	t.Log("a logout that failed can be repeated")
	token := tab.Eval("auth.token()").JSON.(string)
	tab.Eval(`(real => (window.fetch = async () => new Response("", {status: 503}), auth.logout().catch(e => [e.status, auth.user]).finally(() => window.fetch = real)))(fetch)`).Has("*", []any{503, nil})
	s.Get(Auth+"/me", Bearer(token)).Want(200)
	tab.Eval("auth.logout()")
	s.Get(Auth+"/me", Bearer(token)).Want(401)
}

func TestShortListsTakeLimitAndCursor(t *testing.T) {
	EachFederated(t, OpenIDYAML, func(t *testing.T, f Federated) {
		root := f.Register("root")
		for range 4 {
			f.Clock.Advance(time.Second)
			root.AddPasskey(f.SecurityKey(true)).Want(201)
		}
		for path, id := range map[string]string{Auth + "/passkeys": "id", UserPath(root) + "/passkeys": "id", Admin + "/keys": "kid"} {
			whole := root.Get(path).Has("next_cursor", nil).At("items.*." + id).([]any)
			first := root.Get(path+"?limit=3").Has("items.*."+id, whole[:3])
			root.Get(path+"?cursor="+first.Str("next_cursor")).Has("items.*."+id, whole[3:], "next_cursor", nil)
			root.Get(path + "?cursor=x").Invalid("cursor")
		}

		t.Log("a cursor outlives its item")
		whole, first := root.Get(Auth+"/passkeys").At("items.*.id").([]any), root.Get(Auth+"/passkeys?limit=2")
		root.Do("DELETE", Auth+"/passkeys/"+first.Str("items.1.id"), nil).Want(200)
		root.Get(Auth+"/passkeys?cursor="+first.Str("next_cursor")).Has("items.*.id", whole[2:])
	})
}
