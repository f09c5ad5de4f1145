package config

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/mintmark/mintmark/storage"
)

func TestABadRuleOrClaimNamesItsLine(t *testing.T) {
	const client = "clients:\n  - id: app\n"
	claim := func(line string) string { return client + "    claims:\n      fine: 1\n      " + line }
	rows := map[string]string{
		client + "    allow: {role: ROOT}":                                 ":3: clients[0].allow.role must be one of USER",
		client + "    allow:\n      group: [a]":                            `:4: unknown key "clients[0].allow.group"; did you mean "groups"?`,
		client + "    allow:\n      groups:\n        - a\n        - 'b,c'": ":6: clients[0].allow.groups[1] must not have a comma",
		client + "    allow: {groups: ['${EMPTY}']}":                       ":3: clients[0].allow.groups[0] is required",
		client + "    allow: {groups: '${EMPTY}'}":                         ":3: clients[0].allow.groups[0] is required",
		client + "    allow: staff":                                        ":3: clients[0].allow needs",
		client + "    claims: [a]":                                         ":3: clients[0].claims needs",
		claim("Email: x"):                                                  ":5: clients[0].claims.Email cannot be set",
		claim("ſub: x"):                                                    ":5: clients[0].claims.ſub cannot be set",
		claim("Role: x"):                                                   ":5: clients[0].claims.Role differs from a claim of Mintmark's only in case",
		claim(`role: "{roles}"`):                                           ":5: clients[0].claims.role replaces a claim of Mintmark's, so it must be text",
		claim("groups: admins"):                                            ":5: clients[0].claims.groups replaces a claim of Mintmark's, so it must be a list of text",
		claim("features: [a, 1]"):                                          "must be a list of text",
		claim(`app_metadata: "{name}"`):                                    "must be an object",
		claim(`a: "{password}"`):                                           ":5: clients[0].claims.a has {password}, which is no placeholder",
		claim(`a: "{app_metadata}"`):                                       "which is no placeholder",
		claim(`a: "{app_metadata..b}"`):                                    "which is no placeholder",
		claim(`a: "{ sub }"`):                                              "which is no placeholder",
		claim(`a: "{}"`):                                                   "which is no placeholder",
		claim(`a: "{{sub}}"`):                                              "has a brace that belongs to no placeholder",
		claim(`a: "{sub"`):                                                 "has a brace that belongs to no placeholder",
		claim(`a: {sub}`):                                                  `:5: clients[0].claims.a is an object with no value in it; a placeholder needs quotes, as in "{sub}"`,
		claim(`"{sub}": 1`):                                                "needs a name",
		claim(`a: "${UNSET}"`):                                             ":5: clients[0].claims.a uses ${UNSET}, which is not set",
		claim("https://a.example/x:\n        b:\n          - c\n          - '{d}'"):   ":8: clients[0].claims.https://a.example/x.b[1] has {d}",
		claim("a: [[[[[[[[[1]]]]]]]]]"):                                               "nested more than 8 levels",
		"resources:\n  - name: Orders":                                                ":2: resources[0].id must be a name or URL",
		"resources:\n  - id: https://a.example\n  - id: HTTPS://a.example:443/":       ":3: resources[1].id \"HTTPS://a.example:443/\" is listed twice",
		"resources:\n  - id: a\n    scopes:\n      openid: {}":                        ":4: resources[0].scopes.openid must be a scope of the API's own",
		"resources:\n  - id: a\n    scopes: [read]":                                   ":3: resources[0].scopes needs",
		"resources:\n  - id: a\n    scopes:\n      a.b:\n        allow: {mfa: maybe}": ":5: resources[0].scopes.a.b.allow.mfa must be true or false",
	}
	for _, name := range strings.Fields("iss sub aud exp iat nbf jti sid azp client_id scope token_use auth_time amr acr nonce at_hash cnf act events active token_type email email_verified") {
		rows[claim(name+": x")], rows[claim(name+": null")] = ":5: clients[0].claims."+name+" cannot be set or removed", "cannot be set or removed"
	}
	for text, want := range rows {
		if _, err := load(t, text, "EMPTY="); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngave %v\nwant %s", text, err, want)
		}
	}
}

func TestClaimsAndRulesTakeAnchorsAndVariables(t *testing.T) {
	c := mustLoad(t, `
clients:
  - {id: a, claims: &shared {env: "${STAGE}", user: "{sub}"}, allow: {groups: staff}}
  - id: b
    claims:
      <<: *shared
      day: 2030-01-31
`, "STAGE=prod", "MINTMARK_CLIENTS_B_ALLOW_GROUPS=x,y")
	got, err := c.Client("b").OwnClaims.Apply([]byte("{}"), func(string) json.RawMessage { return json.RawMessage(`"ada"`) })
	if want := `{"day":"2030-01-31","env":"prod","user":"ada"}`; string(got) != want || err != nil {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
	if a, b := c.Client("a").Allow.Groups, c.Client("b").Allow.Groups; len(a) != 1 || len(b) != 2 {
		t.Errorf("the groups are %q and %q", a, b)
	}
}

// Any settings are either refused, or give claims that leave a token's own as they were.
func FuzzStoredClient(f *testing.F) {
	f.Add(`{"grants":["password"],"access_ttl":60,"allow":{"groups":["a"]},"claims":{"role":"{app_metadata.x}","a":[{"b":"x {groups}"}],"plan":null}}`, `["a",1]`)
	f.Add(`{"claims":{"SUB":1}}`, `{"a":null}`)
	base, err := Load(Options{})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, settings, value string) {
		compact, err := json.Marshal(json.RawMessage(value))
		c, refusal := base.ReadStored(storage.Client{ID: "wiki", Settings: settings})
		if err != nil || refusal != nil {
			return
		}
		payload, err := c.OwnClaims.Apply([]byte(`{"sub":"ada","exp":5}`), func(string) json.RawMessage { return compact })
		var token struct {
			Sub, Role string
			Exp       int
			Groups    []string
		}
		if err != nil || json.Unmarshal(payload, &token) != nil || token.Sub != "ada" || token.Exp != 5 || c.ID != "wiki" || c.Secret != "" {
			t.Fatalf("%s gave %s, %v", settings, payload, err)
		}
	})
}

func TestAnAudienceThatNearlyNamesAResourceIsWarnedOf(t *testing.T) {
	for audience, warns := range map[string]bool{"https://a.example/mcp": true, "https://a.example/MCP/": true, "https://A.example/mcp/": false, "https://b.example": false} {
		c := mustLoad(t, "resources: [{id: 'https://a.example/mcp/'}]\nclients: [{id: app, audiences: ['"+audience+"']}]")
		if got := strings.Contains(strings.Join(c.Warnings, " "), "do not guard it"); got != warns {
			t.Errorf("%s: %q", audience, c.Warnings)
		}
	}
}
