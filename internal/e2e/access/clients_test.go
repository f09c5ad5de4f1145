package access

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

func machine(c *Client, id, secret string) *Response {
	return c.Post("/oauth/token", F{"grant_type": "client_credentials"}, Basic(id, secret))
}

func TestManagingClients(t *testing.T) {
	Each(t, ClientsYAML+"  - {id: told, backchannel_logout_uri: 'http://ADDR/out/hush'}\nresources: [{id: orders-api}]", func(t *testing.T, s *Server) {
		root := s.Register("root")
		created := root.Post(clients, `{"id": "wiki", "confidential": true, "redirectUris": ["`+AppURI+`"], "access_ttl": 300, "allow": {"groups": ["staff"]}}`).Want(201).
			Has("name", "wiki", "source", "admin", "grants", []string{"authorization_code", "refresh_token"}, "redirect_uris", []string{AppURI}, "access_ttl", "5m",
				"refresh_ttl", "7d", "refresh_grace", nil, "allow", J{"groups": []string{"staff"}, "role": "USER", "verified_email": false, "mfa": false})
		secret := created.Str("secret")
		Equal(t, len(secret), 64)
		Equal(t, s.DB.Count(t, "mintmark_clients WHERE secret_digest || settings LIKE '%"+secret+"%'")+s.DB.Count(t, "mintmark_events WHERE details LIKE '%"+secret+"%'"), 0)
		shown := root.Get(clients+"/wiki").Has("secret", nil, "confidential", true)
		root.Do("PATCH", clients+"/wiki", shown.JSON).Want(200).Has("access_ttl", "5m", "allow.groups", []string{"staff"})
		root.Do("PATCH", clients+"/wiki", J{"name": "Wiki", "access_ttl": nil, "refresh_grace": "0s"}).Want(200).
			Has("name", "Wiki", "access_ttl", "15m", "refresh_grace", "0s", "redirect_uris", []string{AppURI})
		root.Get(Admin+"/audit?type=client.updated").Has("items.0.details.fields", "access_ttl name refresh_grace")

		random := root.Post(clients, J{}).Want(201).Has("confidential", false, "secret", nil).Str("id")
		root.Post(clients+"/"+random+"/secret", nil).Invalid("confidential")
		root.Do("DELETE", clients+"/"+random, nil).Want(200)
		root.Do("DELETE", clients+"/"+random, nil).Fails(404, "not_found")
		first := root.Get(clients+"?limit=5").Has("items.*.id", []string{"app", "gateway", "machine", "partner", "plain"}, "items.0.source", "config")
		root.Get(clients+"?cursor="+first.Str("next_cursor")).Has("items.*.id", []string{"tabs", "told", "wiki"})
		if strings.Contains(first.Body, "machine secret") || strings.Contains(root.Get(clients+"/told").Body, "hush") {
			t.Fatalf("%s\nshows a secret", first)
		}

		t.Log("the config's are read-only")
		root.Post(clients, J{"id": "machine"}).Fails(409, "name_taken")
		root.Post(clients, J{"id": "wiki"}).Fails(409, "name_taken")
		root.Do("PATCH", clients+"/machine", J{"name": "Mine"}).Fails(403, "forbidden")
		root.Post(clients+"/machine/secret", nil).Fails(403, "forbidden")
		root.Do("DELETE", clients+"/app", nil).Fails(403, "forbidden")

		t.Log("what is wrong is named, and changes nothing")
		before, events := root.Get(clients).Body, s.DB.Count(t, "mintmark_events")
		for field, bodies := range map[string][]string{
			"id":           {`"https://app.example.com/client.json"`, `"a b"`, `".."`, `"orders-api"`, `5`},
			"secret":       {`"mine"`},
			"confidential": {`"yes"`},
			"name":         {`"two\nlines"`, `7`, `"\u0000"`},
			"alow":         {`{"mfa": true}`},
			"allow":        {`"staff"`, `[]`},
			"grants":       {`"password"`},
			"access_ttl":   {`"soon"`, `"31d"`, `0`, `-5`, `true`},
			"claims":       {`[]`, `"x"`, `{"a": "` + strings.Repeat("x", 5000) + `"}`},
			"first_party":  {`"true"`, `1`},

			"allow.group": {`{"group": ["staff"]}`}, "allow.groups": {`{"groups": "staff"}`}, "allow.groups[0]": {`{"groups": ["a,b"]}`, `{"groups": [""]}`, `{"groups": [null]}`},
			"allow.role": {`{"role": "ROOT"}`}, "grants[0]": {`["implicit"]`}, "scopes[0]": {`["a b"]`}, "audiences[0]": {`["a\u00a0b"]`},
			"redirect_uris[1]": {`["https://a.example.com/cb", "http://a.example.com/cb"]`, `["app:/cb", "javascript://x/%0aalert(1)"]`},
			"claims.sub":       {`{"sub": "root"}`, `{"sub": null}`}, "claims.SUB": {`{"SUB": "root"}`}, "claims.role": {`{"role": 5}`, `{"role": "{groups}"}`},
			"claims.key": {`{"key": "${MINTMARK_MASTER_KEY}"}`},
		} {
			for _, value := range bodies {
				body := fmt.Sprintf(`{%q: %s}`, strings.FieldsFunc(field, func(r rune) bool { return r == '.' || r == '[' })[0], value)
				root.Post(clients, body).Invalid(field)
				root.Do("PATCH", clients+"/wiki", body).Invalid(field)
			}
		}
		root.Post(clients, J{"grants": []string{"client_credentials"}}).Invalid("grants")
		root.Post(clients, J{"scopes": strings.Fields(strings.Repeat("scope ", 3000))}).Invalid("body")
		root.Do("PATCH", clients+"/wiki", J{"confidential": false}).Invalid("confidential")
		Equal(t, root.Get(clients).Body, before)
		Equal(t, s.DB.Count(t, "mintmark_events"), events)
	})
}

func TestOnlyAnOperatorTouchesAPrivilegedClient(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		root := s.Register("root")
		for name, token := range map[string]string{"admin": root.Staff("admin", "ADMIN").Access, "machine": MachineToken(s.Client, "mintmark:admin")} {
			as, plain := Bearer(token), clients+"/plain-"+name
			s.Post(clients, J{"id": "plain-" + name, "confidential": true, "grants": []string{"client_credentials"}, "claims": J{}}, as).Want(201)
			for i, power := range []J{
				{"first_party": true}, {"skip_consent": true}, {"grants": []string{"PASSWORD"}}, {"claims": J{"role": "OPERATOR"}}, {"claims": J{"app_metadata": nil}},
				{"audiences": []string{"partner"}},
				{"grants": []string{"client_credentials"}, "scopes": []string{"mintmark:admin"}},
			} {
				s.Do("PATCH", plain, power, as).Fails(403, "forbidden")
				power["id"], power["confidential"] = fmt.Sprint(name, i), true
				s.Post(clients, power, as).Fails(403, "forbidden")
				path := clients + "/" + root.Post(clients, power).Want(201).Str("id")
				s.Get(path, as).Want(200)
				s.Do("PATCH", path, J{"redirect_uris": []string{AppURI}}, as).Fails(403, "forbidden")
				s.Do("PATCH", path, J{"first_party": nil, "skip_consent": nil, "grants": nil, "claims": nil, "scopes": nil, "audiences": nil}, as).Fails(403, "forbidden")
				s.Post(path+"/secret", nil, as).Fails(403, "forbidden")
				s.Do("DELETE", path, nil, as).Fails(403, "forbidden")
			}
			secret := s.Post(plain+"/secret", nil, as).Want(200).Str("secret")
			s.Do("PATCH", plain, J{"audiences": []string{s.Issuer}}, as).Want(200)
			s.Get(Admin+"/users", Bearer(machine(s.Client, "plain-"+name, secret).Want(200).Str("access_token"))).Fails(401, "invalid_token")
			s.Do("DELETE", plain, nil, as).Want(200)
		}
	})
}

func TestAnOldSecretWorksForADay(t *testing.T) {
	Each(t, "tokens: {access_ttl: 2d}", func(t *testing.T, s *Server) {
		root := s.Register("root")
		first := root.Post(clients, J{"id": "job", "confidential": true, "grants": []string{"client_credentials"}}).Str("secret")
		works := func(want map[string]int) {
			t.Helper()
			for secret, status := range want {
				machine(s.Client, "job", secret).Want(status)
			}
		}
		works(map[string]int{first: 200, "": 401, "wrong": 401})
		second := root.Post(clients+"/job/secret", nil).Str("secret")
		s.Clock.Advance(24*time.Hour - time.Second)
		works(map[string]int{first: 200, second: 200})
		s.Clock.Advance(time.Second)
		works(map[string]int{first: 401, second: 200})
		third := root.Post(clients+"/job/secret", nil).Str("secret")
		fourth := root.Post(clients+"/job/secret", J{"now": true}).Str("secret")
		works(map[string]int{second: 401, third: 401, fourth: 200, "": 401})
	})
}

func TestAClientInheritsNothing(t *testing.T) {
	const listed = "clients: [{id: shop, secret: shop secret, grants: [authorization_code, refresh_token, client_credentials], redirect_uris: ['" + ShopURI + "']}]"
	EachBinary(t, listed, func(t *testing.T, p *Process) {
		root := p.Register("root")
		v, verifier := p.SignedIn("root"), p.Verifier(func(c *verify.Config) { c.Audience = p.Issuer + "/oauth/userinfo" })
		as := ShopSecret
		redeem := func(code string) *Response {
			return p.Post("/oauth/token", F{"grant_type": "authorization_code", "code": code, "redirect_uri": ShopURI}, as)
		}
		for _, remove := range []func(){func() { p.Reload("name: Mintmark") }, func() { WantText(t, p.CLI("", "clients", "delete", "shop"), "deleted") }} {
			Authorize(v, AsShop).Says("will be able to")
			session, code := p.Session(redeem(CodeOf(t, v.Press("Allow")))), CodeOf(t, Authorize(v, AsShop))
			own := p.Post("/oauth/token", F{"grant_type": "client_credentials"}, as).Want(200).Str("access_token")
			Authorize(v, AsShop, F{"prompt": "consent"})
			remove()
			created := Parse(t, p.CLI("", "clients", "create", "shop", "--confidential", "--redirect-uri", ShopURI, "--json",
				"--grant", "authorization_code,refresh_token", "--grant", "client_credentials"))
			as = Basic("shop", created.Str("secret"))
			Eventually(t, "the server has the client", func() bool { return machine(p.Client, "shop", created.Str("secret")).Status == 200 })

			v.Press("Allow").Want(400).Says("has expired")
			redeem(code).Fails(400, "invalid_grant")
			p.RefreshGrant(session.Refresh, nil, as).Fails(400, "invalid_grant")
			Verdict(t, verifier, session.Access, verify.ErrRevoked)
			p.Post("/oauth/introspect", F{"token": own}, as).Has("active", false)
			root.Get(Auth+"/consents").Has("items", []any{})
		}

		t.Log("the config wins, and the stored one comes back when it has gone")
		p.Reload(listed)
		p.Logs("a stored client is not in use")
		machine(p.Client, "shop", "shop secret").Want(200)
		p.Post("/oauth/token", F{"grant_type": "client_credentials"}, as).Fails(401, "invalid_client")
		p.CLIFails("is in the config", "clients", "rotate-secret", "shop")
		Authorize(v, AsShop)
		listedOnes := p.Session(RedeemAsShop(p.Client, CodeOf(t, v.Press("Allow"))))
		p.Reload("tokens: {access_ttl: 2m}")
		p.Get("/oauth/userinfo", Bearer(listedOnes.Access)).Fails(401, "invalid_token")
		p.Post("/oauth/introspect", F{"token": listedOnes.Refresh}, as).Has("active", false)
		p.RefreshGrant(listedOnes.Refresh, F{"scope": "email"}, as).Fails(400, "invalid_grant")
		p.RefreshGrant(listedOnes.Refresh, nil, as).Fails(400, "invalid_grant")
		p.Post("/oauth/token", F{"grant_type": "client_credentials"}, as).Want(200).Has("expires_in", 120)
		secret := strings.TrimSpace(p.CLI("", "clients", "rotate-secret", "shop", "--now"))
		Eventually(t, "the server has the secret", func() bool { return machine(p.Client, "shop", secret).Status == 200 })
		WantText(t, p.CLI("", "clients", "list"), "app   config  public", "shop  admin   confidential")
		p.CLIFails("ID is empty", "clients", "create", "")
		WantText(t, p.CLI("", "clients", "create", "typo", "--allow-group", "stafff"), `there is no group "stafff"`)
		p.CLIFails("redirect_uris[0] must be", "clients", "create", "other", "--redirect-uri", "nowhere")
	})
}

// The row goes without the counter moving, so this replica never hears of it.
func TestAReplicaThatMissedADeletionStartsNoSession(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		s.Register("root").Post(clients, J{"id": "gone", "grants": []string{"password"}}).Want(201)
		s.PasswordGrant("root", F{"client_id": "gone"}).Want(200)
		s.DB.Exec(t, "DELETE FROM mintmark_clients")
		s.PasswordGrant("root", F{"client_id": "gone"}).Fails(401, "invalid_client")
	})
}

func TestAStoredClientChangesNothingForOthers(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		root := s.Register("root")
		root.Post(clients, J{"id": "wiki", "scopes": []string{"groups", "user:email"}, "redirect_uris": []string{AppURI}, "skip_consent": true}).Want(201)
		v, asked := s.SignedIn("root"), F{"scope": "groups user:email"}
		TokensFor(t, v, asked).Has("scope", "groups")
		Redeem(s.Client, CodeOf(t, Authorize(v, asked, F{"client_id": "wiki"})), F{"client_id": "wiki"}).Has("scope", "groups user:email")

		t.Log("one with a setting that this release does not know is not served without it")
		s.DB.Exec(t, `UPDATE mintmark_clients SET settings = '{"allow":{"country":"FR"}}'`)
		root.Post(clients, J{}).Want(201)
		Authorize(v, F{"client_id": "wiki"}).Want(400).Says("is not known")
		root.Do("DELETE", clients+"/wiki", nil).Want(200)
	})
}

func TestGroupsAndClientsMoveToPostgreSQL(t *testing.T) {
	t.Parallel()
	p, target := Run(t, Setup{DB: SQLite.Ready(t), YAML: FixedIssuer}), PostgreSQL.Empty(t)
	root := p.Register("root")
	newGroup(root, "staff", root)
	as := Basic("wiki", root.Post(clients, J{"id": "wiki", "confidential": true, "grants": []string{"password", "refresh_token"}, "audiences": []string{files, orders}}).Str("secret"))
	wiki := p.Session(p.PasswordGrant("root", F{"scope": "groups", "audience": orders}, as))
	p.CLI("", "database", "copy", "--to", target.URL)
	master, err := os.ReadFile(filepath.Join(p.DB.Dir, "master.key"))
	Check(t, err)
	moved := Run(t, Setup{DB: target, YAML: FixedIssuer, Env: []string{"MINTMARK_MASTER_KEY=" + strings.TrimSpace(string(master))}})
	accessClaims(t, moved.RefreshGrant(wiki.Refresh, nil, as)).Has("groups", []string{"staff"}, "aud", orders)
}
