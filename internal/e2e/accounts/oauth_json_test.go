package accounts

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestOAuthIgnoresUnknownJSONMembersOfAnyType(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		ada := p.Register("ada")
		unknown := `"device": {"os": "\u0000"}, "count": 1, "details": [{"type": "payment"}], "tags": ["a", "b"], "mixed": ["a", 1], "last": true`
		grant := func(more string) *Response {
			return p.Post("/oauth/token", `{"grant_type": "password", "username": "`+ada.Email+`", "password": "`+Password+`", `+more+`}`)
		}
		token := grant(unknown+`, "scope": "openid"`).Want(200).Has("scope", "openid").Str("access_token")
		p.Post("/oauth/userinfo", `{`+unknown+`, "access_token": "`+token+`"}`).Want(200).Has("sub", ada.ID)
		p.Post("/oauth/revoke", `{`+unknown+`, "client_id": "app", "token": "`+token+`"}`).Want(200)
		p.Get("/oauth/userinfo", Bearer(token)).Want(401)

		t.Log("no parameter that the document names is taken for unknown")
		for _, path := range []string{"/oauth/token", "/oauth/par", "/oauth/device", "/oauth/introspect", "/oauth/revoke", "/oauth/userinfo"} {
			for name := range bodySchema("POST", path).Properties {
				p.Post(path, J{name: J{}}).Fails(400, "invalid_request").Says(name + " must be a string")
			}
		}
		grant(`"scope": ["openid", "email"]`).Fails(400, "invalid_request").Says("scope was sent more than once")
	})
}
