package strangers

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// Each row is what a real client sends, from its source or from the bug reports of other servers.
func TestQuirksOfRealClients(t *testing.T) {
	const free = "orders.read orders.write"
	both := []string{"authorization_code", "refresh_token"}
	cursor := J{"application_type": "web", "redirect_uris": []string{"cursor://anysphere.cursor-mcp/oauth/callback", "https://www.cursor.com/agents/mcp/oauth/callback", "http://localhost:8787/callback"}}
	claudeCode := J{"redirect_uris": []string{"http://localhost/callback", "http://127.0.0.1/callback"}}
	claude := J{"redirect_uris": []string{"https://claude.ai/api/mcp/auth_callback"}, "grant_types": append(both, "urn:ietf:params:oauth:grant-type:jwt-bearer")}
	vsCode := J{"application_type": "native", "redirect_uris": []string{"http://127.0.0.1:33418", "https://vscode.dev/redirect"}, "grant_types": append(both, "urn:ietf:params:oauth:grant-type:device_code")}
	chatGPT := J{
		"redirect_uris": []string{"https://chatgpt.com/connector_platform_oauth_redirect"}, "token_endpoint_auth_method": "private_key_jwt",
		"token_endpoint_auth_methods_supported": []string{"none", "private_key_jwt"}, "token_endpoint_auth_signing_alg": "RS256",
	}
	rows := []struct {
		name string
		// document is the path of its metadata document. Without one, it registers.
		document           string
		metadata           J
		redirectURI, place string
		asks               F
		scope              string
	}{
		{"Claude Code, on any port of localhost", "/claude-code", claudeCode, "http://localhost:3118/callback", "localhost", nil, free},
		{"Claude Code, on any port of 127.0.0.1", "", claudeCode, "http://127.0.0.1:49152/callback", "127.0.0.1", nil, free},
		{"Cursor, by its own scheme", "", cursor, "cursor://anysphere.cursor-mcp/oauth/callback", "cursor://anysphere.cursor-mcp", nil, free},
		{"Cursor, by https", "", cursor, "https://www.cursor.com/agents/mcp/oauth/callback", "www.cursor.com", nil, free},
		{"Cursor, by loopback", "", cursor, "http://localhost:8787/callback", "localhost", nil, free},
		{"Claude, whose document lists jwt-bearer", "/claude", claude, "https://claude.ai/api/mcp/auth_callback", "claude.ai", nil, free},
		{"Claude, which registers with jwt-bearer", "", claude, "https://claude.ai/api/mcp/auth_callback", "claude.ai", F{"scope": "claudeai"}, free},
		{"VS Code, whose document lists device_code", "/vscode.json", vsCode, "https://vscode.dev/redirect", "vscode.dev", nil, free},
		{"VS Code, which registers with device_code", "", vsCode, "http://127.0.0.1:51000/", "127.0.0.1", nil, free},
		{"ChatGPT, with private_key_jwt", "/oauth/client.json", chatGPT, "https://chatgpt.com/connector_platform_oauth_redirect", "chatgpt.com", nil, free},
		{"ChatGPT, with a query in its id", "/oauth/Ib3z/client.json?token_endpoint_auth_method=private_key_jwt", chatGPT, "https://chatgpt.com/connector_platform_oauth_redirect", "chatgpt.com", nil, free},
		{"one that omits resource", "", nil, webURI, "agent.example.net", F{"resource": ""}, free},
		{"one that spells resource in another way", "", nil, webURI, "agent.example.net", F{"resource": "HTTPS://MCP.example.com:443/mcp"}, free},
		{"one with scopes of its own", "", J{"scope": "mcp:tools"}, webURI, "agent.example.net", F{"scope": "mcp:tools orders.read offline_access"}, "orders.read offline_access"},
		{"one that names no grants", "", J{"grant_types": nil}, webURI, "agent.example.net", nil, free},
		{"one that names no method, and gets a secret", "", J{"token_endpoint_auth_method": nil}, webURI, "agent.example.net", nil, free},
	}
	EachEngine(t, func(t *testing.T, e Engine) {
		site, key := NewSite(t), NewClientKey(t, "RS256")
		p := Run(t, site.TrustedBy(Setup{DB: e.Ready(t), YAML: openYAML}))
		site.Serve(site.URL+"/oauth/jwks.json", key.JWKS())
		// Claude uses a document only if both of these are there.
		p.Get("/.well-known/oauth-authorization-server").Has("client_id_metadata_document_supported", true, "registration_endpoint", p.Issuer+"/oauth/register").Says(`"none"`)
		root, _ := browser(p.Client, "root")
		for _, row := range rows {
			t.Run(row.name, func(t *testing.T) {
				c := p.For(t)
				var a *agent
				if row.document == "" {
					a = register(c, row.metadata)
				} else {
					a = publish(c, site, row.document, row.metadata, J{"jwks_uri": site.URL + "/oauth/jwks.json"})
				}
				if strings.HasPrefix(row.name, "ChatGPT") {
					a.credentials = func() F { return key.Asserts(a.id, p.Issuer+"/oauth/token") }
				}
				v := c.SignedIn("root")
				a.redirectURI = row.redirectURI
				a.authorize(v, row.asks).Want(200).Says("<strong>" + row.place + "</strong>")
				sentBack := allow(v)
				if to := sentBack.Header.Get("Location"); !strings.HasPrefix(to, row.redirectURI+"?") {
					t.Fatalf("sent to %s", to)
				}
				tokens := a.redeem(sentBack).Want(200).Has("scope", row.scope)
				Claims(t, tokens.Str("access_token")).Has("aud", orders, "client_id", a.id)
				tokens = a.refresh(tokens, row.asks).Want(200).Has("scope", row.scope)
				root.On(c).Get(a.path()).Has("grants", both)
				if strings.HasPrefix(row.name, "ChatGPT") { // it lists none, but has declared its keys
					known(c, a.id).refresh(tokens).Fails(401, "invalid_client").Says("private_key_jwt")
				}
			})
		}
	})
}

func TestClientsThatRegisterOnEveryStartOrKeepAnIDForLong(t *testing.T) {
	Each(t, openYAML, func(t *testing.T, s *Server) {
		_, v := browser(s.Client, "ada")
		used, unused := register(s.Client), register(s.Client)
		used.signIn(v)
		register(s.Client).signIn(v) // the same metadata, after a restart
		s.Advance(23 * time.Hour)
		unused.authorize(v).Want(200)
		s.Advance(time.Hour)
		shown(unused.authorize(v), "is not known")
		unused.RefreshGrant("x", unused.credentials()).Fails(401, "invalid_client") // which has it register again

		s.Advance(400 * 24 * time.Hour)
		Check(t, s.App.Sweep(t.Context()))
		Equal(t, s.DB.Count(t, "mintmark_registrations"), 2)
		used.redeem(used.authorize(s.SignedIn("ada"))).Want(200)
	})
}

func TestParallelProcessesReplayMinutesLate(t *testing.T) {
	Each(t, openYAML, func(t *testing.T, s *Server) {
		_, v := browser(s.Client, "ada")
		a := register(s.Client)
		first := a.signIn(v)
		second := a.refresh(first).Want(200)
		s.Advance(10 * time.Minute)
		third := a.refresh(second).Want(200)
		s.Advance(4 * time.Minute)
		a.refresh(first).Want(200).Has("refresh_token", third.Str("refresh_token"))
		s.Advance(time.Minute)
		a.refresh(first).Fails(400, "invalid_grant")
		a.refresh(third).Fails(400, "invalid_grant")
	})
}
