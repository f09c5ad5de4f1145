package accounts

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestStaffSetMetadataAndLocale(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root := p.Register("root")
		create := func(name string, metadata any) *Response {
			return root.Post(Admin+"/users", J{"email": name + "@example.com", "password": Password, "email_verified": true, "app_metadata": metadata})
		}

		t.Log("a new user's metadata is in their first token")
		metadata := J{"tenantId": 7, "note": "nul \x00"}
		for _, wrong := range []any{[]int{1}, "text", J{"big": strings.Repeat("x", 2048)}} {
			create("ada", wrong).Invalid("app_metadata")
		}
		create("ada", metadata).Want(201).Has("app_metadata", metadata)
		ada := p.Login("ada")
		ada.Claims().Has("app_metadata", metadata)
		create("bob", nil).Want(201).Has("app_metadata", J{})

		t.Log("a locale is set, kept by other changes, and cleared")
		patch := func(body J) *Response { return root.Do("PATCH", UserPath(ada), body) }
		patch(J{"locale": "pt-br"}).Want(200).Has("locale", "pt-BR")
		patch(J{"locale": "not a tag", "name": "Ada"}).Invalid("locale")
		patch(J{"locale": "pt-BR"}).Want(200)
		patch(J{"is_active": true}).Want(200)
		ada.Me().Has("locale", "pt-BR", "name", "")
		patch(J{"locale": nil}).Want(200).Has("locale", nil, "app_metadata", metadata)
		root.Get(Admin+"/audit?type=user.updated").Has("items.*.details", []J{{"locale": ""}, {"locale": "pt-BR"}}, "items.0.actor_id", root.ID)
	})
}
