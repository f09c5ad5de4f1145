package access

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const claimsYAML = `
plans: {free: {features: [export]}}
clients:
  - {id: app, redirect_uris: [` + AppURI + `], grants: [password, authorization_code, refresh_token, device_code], audiences: [` + files + `, ` + orders + `]}
  - {id: shop, secret: shop secret, skip_consent: true, redirect_uris: ["` + ShopURI + `"], grants: [password, authorization_code, refresh_token]}
  - id: hasura
    secret: hasura secret
    grants: [password, refresh_token, client_credentials]
    audiences: [` + files + `, ` + orders + `]
    claims:
      role: authenticated
      quota: "{app_metadata.limits.quota}"
      plan: "{app_metadata.limits}"
      app_metadata: null
      contact: "{email}"
      path: "/{org_slug}/{username}?in={groups}"
      big: 9007199254740993
      all: ["{sub}", "{email_verified}", "{name}", "{role}", "{org_id}", "{org_role}", "{plan}", "{features}", "{app_metadata.none}", 1.5]
      https://hasura.io/jwt/claims: {x-hasura-user-id: "{sub}", x-hasura-allowed-roles: "{roles}", x-hasura-default-role: USER, x-hasura-org: "{org_id}"}
`

var asHasura = Basic("hasura", "hasura secret")

// everywhere returns what the access token, introspection, the ID token and userinfo say.
func everywhere(t *testing.T, c *Client, r *Response) []*Response {
	t.Helper()
	access := r.Want(200).Str("access_token")
	return []*Response{
		Claims(t, access), c.Post("/oauth/introspect", F{"token": access}, ShopSecret).Has("active", true, "token_type", "Bearer"),
		Claims(t, r.Str("id_token")), c.Get("/oauth/userinfo", Bearer(access)).Want(200),
	}
}

func TestTheGroupsAndRolesScopes(t *testing.T) {
	EachBinary(t, claimsYAML, func(t *testing.T, p *Process) {
		root := p.Register("root")
		ada := p.Verified("ada", J{"organization_name": "Acme"})
		ada.Claims().Has("groups", nil, "acr", "sfa")
		for _, claims := range everywhere(t, p.Client, p.PasswordGrant("ada", F{"scope": "openid groups"}, ShopSecret)) {
			claims.Has("groups", []string{}, "roles", nil)
		}

		names := []string{`"Quoted" <&>`, "Zürich", "admins", "b"}
		for _, i := range []int{3, 0, 2, 1} {
			newGroup(root, names[i], ada)
		}
		change(root, ada, J{"role": "ADMIN"})
		ada.Rotate().Claims().Has("groups", names)
		ada.Me().Has("groups", names)
		for _, claims := range everywhere(t, p.Client, p.PasswordGrant("ada", F{"scope": "openid"}, ShopSecret)) {
			claims.Has("groups", nil, "roles", nil)
		}
		first := RedeemAsShop(p.Client, CodeOf(t, Authorize(p.SignedIn("ada"), AsShop, F{"scope": "openid groups roles"})))
		for _, r := range []*Response{first, p.RefreshGrant(first.Str("refresh_token"), nil, ShopSecret)} {
			all := everywhere(t, p.Client, r)
			for _, claims := range all {
				claims.Has("groups", names, "role", "ADMIN", "org_id", ada.Claims().Str("org_id"), "org_role", "admin")
			}
			all[2].Has("roles", []string{"ADMIN", "MODERATOR", "USER"}, "acr", "sfa")
			all[3].Has("roles", []string{"ADMIN", "MODERATOR", "USER"})
		}

		t.Log("skip_consent gives none of a first party's rights")
		p.Get(Admin+"/users", Bearer(first.Str("access_token"))).Fails(401, "invalid_token")
		p.Get(Auth+"/me", Bearer(first.Str("access_token"))).Fails(401, "invalid_token")

		t.Log("once the config lists one, only the clients that list it get it")
		shop := p.Session(p.PasswordGrant("ada", F{"scope": "openid groups roles"}, ShopSecret))
		p.Reload(strings.Replace(claimsYAML, "  - id: hasura\n", "  - id: hasura\n    scopes: [groups]\n", 1))
		WantText(t, p.CLI("", "config", "check"), `client "hasura" lists the scope groups`)
		for _, r := range []*Response{
			p.PasswordGrant("ada", F{"scope": "openid groups roles"}, ShopSecret), p.RefreshGrant(shop.Refresh, F{"scope": "openid groups roles"}, ShopSecret),
			RedeemAsShop(p.Client, CodeOf(t, Authorize(p.SignedIn("ada"), AsShop, F{"scope": "openid groups roles"}))),
		} {
			for _, claims := range everywhere(t, p.Client, r.Has("scope", "openid roles")) {
				claims.Has("groups", nil)
			}
		}
		accessClaims(t, p.PasswordGrant("ada", F{"scope": "groups"}, asHasura)).Has("groups", names)
	})
}

func TestAClientsOwnClaims(t *testing.T) {
	EachBinary(t, claimsYAML, func(t *testing.T, p *Process) {
		const hasura = `"https://hasura.io/jwt/claims":`
		root := p.Register("root")
		ada := p.Verified("ada", J{"organization_name": "Acme", "username": "ada", "name": `{sub} "Ada"`})
		change(root, ada, J{"app_metadata": J{"limits": J{"quota": 5}, "none": nil}})
		newGroup(root, "b", ada)
		newGroup(root, "a", ada)
		org := ada.Claims().Str("org_id")
		first := p.PasswordGrant("ada", F{"scope": "openid roles"}, asHasura)
		for _, r := range []*Response{first, p.RefreshGrant(first.Str("refresh_token"), nil, asHasura)} {
			for _, claims := range everywhere(t, p.Client, r) {
				claims.Has("sub", ada.ID, "role", "authenticated", "quota", 5, "contact", ada.Email, "path", "/acme/ada?in=a,b", "app_metadata", nil,
					"plan", nil, // an object, where verifiers expect text
					"all", []any{ada.ID, true, `{sub} "Ada"`, "USER", org, "admin", "free", []string{"export"}, 1.5},
				).Says(`"big":9007199254740993`).Says(hasura + `{"x-hasura-allowed-roles":["USER"],"x-hasura-default-role":"USER","x-hasura-org":"` + org + `","x-hasura-user-id":"` + ada.ID + `"}`)
			}
		}
		ada.Rotate().Claims().Has("role", "USER", "quota", nil) // another client's tokens are as they were

		t.Log("what has no value is left out")
		bob := p.Register("bob")
		for _, claims := range everywhere(t, p.Client, p.PasswordGrant("bob", F{"scope": "openid"}, asHasura)) {
			claims.Has("quota", nil, "contact", nil, "path", nil, "all", []any{bob.ID, false, "USER", 1.5}).Says(`"USER","x-hasura-user-id"`)
		}
		accessClaims(t, p.Post("/oauth/token", F{"grant_type": "client_credentials"}, asHasura)).
			Has("sub", "client:hasura", "role", "authenticated", "all", []any{1.5}, "acr", nil).Says(hasura + `{"x-hasura-default-role":"USER"}`)
	})
}

func TestAudiencePicksTheAPI(t *testing.T) {
	EachBinary(t, claimsYAML, func(t *testing.T, p *Process) {
		p.Register("ada")
		v, picked, both := p.SignedIn("ada"), F{"audience": orders + "/"}, []string{orders, p.Issuer}
		started := p.Post("/oauth/device", F{"client_id": "app", "audience": orders})
		v.Open(started.Str("verification_uri_complete"))
		v.Press("Allow")
		for _, r := range []*Response{TokensFor(t, v, picked), p.PasswordGrant("ada", picked), pollDevice(p.Client, started)} {
			s := p.Session(r)
			s.Claims().Has("aud", both)
			s.Rotate().Claims().Has("aud", both)
			s = p.Session(p.RefreshGrant(s.Refresh, F{"scope": strings.Fields(r.Str("scope"))[0]}))
			s.Claims().Has("aud", both)
			accessClaims(t, p.RefreshGrant(s.Refresh, F{"resource": files})).Has("aud", files)
		}
		accessClaims(t, p.Post("/oauth/token", F{"grant_type": "client_credentials", "audience": orders}, asHasura)).Has("aud", orders)
		accessClaims(t, TokensFor(t, v, picked, F{"resource": files})).Has("aud", files)

		accessClaims(t, TokensFor(t, v, F{"audience": "https://other.example.com"})).Has("aud", []string{files, p.Issuer})
		p.Logs("the audience parameter was ignored")

		t.Log("an audience that the client has lost is not replaced by another")
		s := p.Session(TokensFor(t, v, picked))
		p.Reload(strings.ReplaceAll(claimsYAML, ", "+orders, ""))
		s.Rotate().Claims().Has("aud", p.Issuer)
	})
}

func TestAskingForASecondFactor(t *testing.T) {
	EachBinary(t, claimsYAML, func(t *testing.T, p *Process) {
		p.Get("/.well-known/openid-configuration").Has("acr_values_supported", []string{"sfa", "mfa"})
		newUser(p.Client, p.Register("root"), "ada")
		v := p.SignedIn("ada")
		for _, params := range []F{
			{"acr_values": "sfa"}, {"acr_values": "mfa sfa"}, {"acr_values": "urn:other"}, {"claims": "not JSON"}, {"claims": `{"userinfo":{"name":null},"id_token":{"acr":null}}`},
			{"claims": `{"id_token":{"acr":{"values":["gold"]}}}`},
		} {
			Claims(t, TokensFor(t, v, params).Str("id_token")).Has("acr", "sfa")
		}
		for _, params := range []F{{"acr_values": "gold mfa"}, {"claims": `{"id_token":{"acr":{"essential":true,"value":"mfa"}}}`}, {"claims": `{"id_token":{"acr":{"values":["mfa"]}}}`}} {
			SentBack(t, Authorize(v, params, F{"prompt": "none"}), "interaction_required")
		}
		SentBack(t, Authorize(v, F{"claims": `{"id_token":{"acr":{"essential":true,"values":["gold"]}}}`}), "unmet_authentication_requirements")
		v.Open(p.Post("/oauth/device", F{"client_id": "app", "acr_values": "mfa"}).Str("verification_uri_complete")).Says("Set up a second factor")

		Authorize(v, F{"acr_values": "mfa"})
		SentBack(t, v.Press("Back to the app"), "access_denied")
		Authorize(v, F{"acr_values": "mfa"})
		_, seed, _ := strings.Cut(v.Press("Set up an authenticator app").Body, `<code id="secret">`)
		seed, _, _ = strings.Cut(seed, "<")
		v.Press("Turn on", F{"code": (&Authenticator{Secret: strings.ReplaceAll(seed, " ", "")}).At(time.Now())}).Says("Save your recovery codes")
		r := Redeem(p.Client, CodeOf(t, v.Press("I have saved them")))
		accessClaims(t, r).Has("acr", "mfa")
		Claims(t, r.Str("id_token")).Has("acr", "mfa", "amr", []string{"pwd", "otp", "mfa"})
	})
}
