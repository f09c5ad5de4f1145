package accounts

import (
	"encoding/json"
	"maps"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func bodySchema(method, path string) *openapi3.Schema {
	return OpenAPI().Paths.Value(path).GetOperation(method).RequestBody.Value.Content.Get("application/json").Schema.Value
}

func TestTheServerAndOpenAPIDrawTheSameLines(t *testing.T) {
	const yaml = "email: {sign_in: true}\nresources: [{id: 'https://mcp.example.com/mcp', open: true}]\n"
	EachBinary(t, yaml, func(t *testing.T, p *Process) {
		root := p.Register("root")
		uris := []string{"https://app.example.com/callback"}

		t.Log("a number has no maximum, so one of any length gets the most")
		huge := strings.Repeat("9", 30)
		root.Get(Admin+"/users?limit="+huge).Want(200).Has("items.*.id", []string{root.ID})
		root.Get(Admin + "/users?limit=-" + huge).Invalid("limit")

		t.Log("every optional field may be null; the client holds each accepted request to the document")
		for _, row := range []struct {
			path   string
			body   J
			status int
		}{
			{Auth + "/register", J{"email": "ada@example.com", "password": Password}, 201},
			{Auth + "/login", J{"email": "ada@example.com", "password": Password}, 200},
			{Auth + "/reauthenticate", J{"password": Password}, 200},
			{Admin + "/users", J{"email": "bob@example.com"}, 201},
			{Admin + "/invitations", J{"email": "eve@example.com"}, 201},
			{Admin + "/orgs", J{"name": "Acme"}, 201},
			{Admin + "/groups", J{"name": "staff"}, 201},
			{Admin + "/clients", J{"redirect_uris": uris, "allow": J{"groups": nil, "role": nil, "verified_email": nil, "mfa": nil}}, 201},
			{"/oauth/register", J{"redirect_uris": uris}, 201},
		} {
			body := J{}
			for name := range bodySchema("POST", row.path).Properties {
				body[name] = nil
			}
			maps.Copy(body, row.body)
			root.Post(row.path, body).Want(row.status)
		}

		t.Log("what the server always refuses, the document refuses too")
		for path, bodies := range map[string][]J{
			Auth + "/code/send":    {{"email": ""}},
			Admin + "/invitations": {{"email": ""}},
			Admin + "/orgs":        {{"name": ""}},
			Admin + "/groups":      {{"name": ""}},
			"/oauth/register":      {{"redirect_uris": []string{""}}, {"redirect_uris": uris, "grant_types": []string{}}, {"redirect_uris": uris, "token_endpoint_auth_method": "tls_client_auth"}},
			Admin + "/clients": {
				{"alow": J{}}, {"allow": J{"group": "staff"}}, {"allow": J{"role": "BOSS"}}, {"grants": []string{""}}, {"id_token_alg": "HS256"},
				{"access_token_alg": "none"}, {"access_token_type": "opaque"}, {"profile": "fapi1"}, {"access_ttl": 0}, {"refresh_grace": -1}, {"scopes": []string{"read write"}},
			},
		} {
			for _, body := range bodies {
				if path == Admin+"/clients" {
					body["redirect_uris"] = uris
				}
				root.Post(path, body).Want(400)
				sent, err := json.Marshal(body)
				Check(t, err)
				if bodySchema("POST", path).VisitJSON(Parse(t, string(sent)).JSON) == nil {
					t.Errorf("the document lets %s take %s", path, sent)
				}
			}
		}
	})
}
