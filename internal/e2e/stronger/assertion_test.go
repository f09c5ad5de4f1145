package stronger

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAnAssertionWorksWhereverASecretDoes(t *testing.T) {
	keys, yaml := map[string]*ClientKey{}, "clients:"
	for _, alg := range []string{"ES256", "PS256", "RS256", "EdDSA"} {
		keys[alg] = NewClientKey(t, alg)
		yaml += keyed(alg, keys[alg], "")
	}
	EachBinary(t, yaml, func(t *testing.T, p *Process) {
		for id, key := range keys {
			access := p.Post(token, Merged(machineGrant, key.Asserts(id, p.Issuer))).Want(200).Str("access_token")
			for path, form := range map[string]F{
				token: machineGrant, "/oauth/introspect": {"token": access}, "/oauth/revoke": {"token": "x"}, "/oauth/device": {}, "/oauth/par": AuthorizeForm(F{"client_id": id}),
			} {
				for _, audience := range []string{p.Issuer, p.Issuer + token, p.Issuer + path} {
					if r := p.Post(path, Merged(form, key.Asserts(id, audience))); r.Status > 201 {
						t.Fatal(r)
					}
				}
				p.Post(path, Merged(form, F{"client_id": id})).Fails(401, "invalid_client").Says("private_key_jwt")
				p.Post(path, form, Basic(id, "")).Fails(401, "invalid_client")
			}
		}
	})
}

func TestBadAssertions(t *testing.T) {
	key := NewClientKey(t, "ES256")
	Each(t, "clients:"+keyed("bank", key, "")+"\n  - {id: shared, secret: shared secret, grants: [client_credentials]}", func(t *testing.T, s *Server) {
		key, now := new(*key), s.Clock.Now().Unix()
		key.Now = s.Clock.Now
		with := func(change J) F { return key.Asserts("bank", s.Issuer, change) }
		typed := func(typ jose.ContentType, aud string) F {
			claims := J{"iss": "bank", "sub": "bank", "aud": aud, "jti": aud, "exp": now + 60}
			return Merged(with(nil), F{"client_assertion": key.Sign(new(jose.SignerOptions).WithType(typ), claims)})
		}
		forged := on(s)
		forged.Private.KeyID = key.Private.KeyID
		unsigned := "eyJhbGciOiJub25lIn0." + strings.Split(with(nil)["client_assertion"], ".")[1] + "."
		for _, row := range []struct {
			form  F
			cause string
		}{
			{with(J{"iss": "shared"}), "both iss and sub"}, {with(J{"sub": nil}), "both iss and sub"}, {Merged(with(nil), F{"client_id": "shared"}), "both iss and sub"},
			{with(J{"aud": "https://other.example.com"}), "as its aud"}, {with(J{"aud": nil}), "as its aud"}, {with(J{"aud": s.Issuer + "/oauth/par"}), "as its aud"},
			{with(J{"aud": []string{"https://other.example.com", s.Issuer}}), "as its aud"}, {with(J{"aud": []string{}}), "as its aud"},
			{typed("client-authentication+jwt", s.Issuer+token), "as its aud"}, {typed("oauth-authz-req+jwt", s.Issuer), "another kind"},
			{with(J{"jti": nil}), "jti and exp"}, {with(J{"exp": nil}), "jti and exp"}, {with(J{"exp": now}), "has expired"}, {with(J{"exp": now + 7200}), "within an hour"},
			{with(J{"nbf": now + 61}), "not valid yet"}, {with(J{"iat": now + 61}), "not valid yet"}, {with(J{"exp": "soon"}), "wrong type"},
			{forged.Asserts("bank", s.Issuer), "not signed by"}, {key.Asserts("shared", s.Issuer), "does not use private_key_jwt"}, {key.Asserts("app", s.Issuer), "does not use"},
			{key.Asserts("nobody", s.Issuer), "is unknown"}, {Merged(with(nil), F{"client_assertion": unsigned}), "must be signed with"},
			{Merged(with(nil), F{"client_assertion": "x"}), "not a signed JWT"}, {Merged(with(nil), F{"client_assertion_type": ""}), "client_assertion_type"},
		} {
			s.Post(token, Merged(machineGrant, row.form)).Fails(401, "invalid_client").Says(row.cause)
		}
		s.Post(token, Merged(machineGrant, with(nil), F{"client_secret": "x"})).Fails(401, "invalid_client").Says("not both")
		s.Post(token, Merged(machineGrant, with(nil)), Basic("shared", "shared secret")).Fails(401, "invalid_client").Says("not both")
		Equal(t, s.DB.Count(t, "mintmark_tickets"), 0)

		s.Post(token, Merged(machineGrant, typed("client-authentication+jwt", s.Issuer))).Want(200)
		s.Post(token, Merged(machineGrant, with(J{"aud": []string{s.Issuer, s.Issuer + token}}))).Want(200)
		long := Merged(machineGrant, with(J{"aud": []string{s.Issuer}, "iat": now + 10, "nbf": now + 10, "exp": now + 3600}))
		s.Post(token, long).Want(200)
		s.Advance(59 * time.Minute)
		Check(t, s.App.Sweep(t.Context()))
		s.Post(token, long).Fails(401, "invalid_client").Says("used before")
		s.Advance(3 * time.Minute)
		Check(t, s.App.Sweep(t.Context()))
		Equal(t, s.DB.Count(t, "mintmark_tickets"), 0)
	})
}

func TestAnAssertionWorksOnceOnAnyReplica(t *testing.T) {
	key := NewClientKey(t, "ES256")
	EachEngine(t, func(t *testing.T, e Engine) {
		setup := Setup{DB: e.Ready(t), YAML: "issuer: https://id.example.com\nclients:" + keyed("bank", key, "")}
		replicas := []*Process{Run(t, setup), Run(t, setup)}
		form := Merged(machineGrant, key.Asserts("bank", "https://id.example.com"))
		counts, _ := AtOnce(10, func(i int) *Response { return replicas[i%2].Post(token, form) })
		Equal(t, counts, map[string]int{"200": 1, "401 invalid_client": 9})
		replicas[0].CLI("", "users", "logout", "--all")
		for _, p := range replicas {
			p.Post(token, form).Fails(401, "invalid_client").Says("used before")
		}
	})
}

func TestKeysAreFetchedRotatedAndKeptThroughAnOutage(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	keys := site.URL + "/keys?key=a-secret-in-the-query"
	// The operator's own URL may be on a private network, whatever the issuer.
	s := Start(t, site.TrustedBy(Setup{DB: SQLite.Ready(t), YAML: "issuer: https://id.example.com\nclients: [{id: bank, grants: [client_credentials], jwks_uri: '" + keys + "'}]"}))
	old, next, stranger := on(s), on(s), on(s)
	tries := func(key *ClientKey, status, fetches int) {
		t.Helper()
		before := site.Requests(keys)
		AtOnce(5, func(int) *Response {
			return s.Post(token, Merged(machineGrant, key.Asserts("bank", s.Issuer))).Want(status)
		})
		Equal(t, site.Requests(keys)-before, fetches)
	}
	tries(old, 401, 1)
	s.Post(token, Merged(machineGrant, old.Asserts("bank", s.Issuer))).Says("its host answered 404")
	site.Serve(keys, keySet(old), "Cache-Control", "max-age=86400")
	s.Advance(10 * time.Second)
	tries(old, 200, 1)
	site.Serve(keys, keySet(old, next), "Cache-Control", "max-age=86400")
	tries(next, 200, 1)
	tries(stranger, 401, 0)
	site.Serve(keys, keySet(next))
	s.Advance(time.Hour)
	tries(next, 200, 1)
	tries(old, 401, 1)
	for _, page := range []string{"<h1>Back soon", `{"status": "maintenance"}`, "", strings.Repeat("<p>", 64<<10)} {
		site.Handle(keys, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(page)) })
		s.Advance(time.Hour)
		tries(next, 200, 1)
	}
	site.Fail(keys, 502)
	s.Advance(19 * time.Hour)
	tries(next, 200, 1)
	s.Advance(time.Hour)
	tries(next, 401, 1)
	for _, withdrawn := range []J{{"keys": []any{}}, {"keys": []any{}, "padding": strings.Repeat("x", 64<<10)}} {
		site.Serve(keys, keySet(next))
		s.Advance(time.Hour)
		tries(next, 200, 1)
		site.Serve(keys, withdrawn)
		s.Advance(time.Hour)
		tries(next, 401, 1)
	}
	if strings.Contains(s.Log.String(), "a-secret") {
		t.Fatal("the log has the URL's query")
	}
}

func TestStaffStoreAClientWithKeys(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root, key, clients := s.Register("root"), on(s), Admin+"/clients"
		admin := root.Staff("admin", "ADMIN")
		shown := admin.Post(clients, J{"id": "bank", "confidential": true, "jwks": key.JWKS(), "grants": []string{"client_credentials"}, "profile": "fapi2"}).Want(201)
		shown.Has("secret", nil, "confidential", true, "require_par", true, "require_dpop", true, "id_token_alg", "ES256")
		admin.Do("PATCH", clients+"/bank", shown.JSON).Want(200)
		asks := func(key *ClientKey) *Response {
			return s.Post(token, Merged(machineGrant, key.Asserts("bank", s.Issuer)), key.Proves())
		}
		asks(key).Want(200)

		next := on(s)
		keys := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(next.JWKS()) }))
		defer keys.Close()
		admin.Do("PATCH", clients+"/bank", J{"jwks": nil, "jwks_uri": keys.URL}).Want(200)
		asks(key).Fails(401, "invalid_client")
		asks(next).Want(200)
		admin.Do("PATCH", clients+"/bank", J{"jwks_uri": nil, "profile": nil, "grants": nil}).Invalid("jwks_uri")
		admin.Post(clients+"/bank/secret", nil).Invalid("confidential")
		admin.Post(clients, J{"confidential": false, "jwks": key.JWKS()}).Invalid("jwks")
		for _, confidential := range []bool{true, false} {
			id := admin.Post(clients, J{"confidential": confidential}).Want(201).Str("id")
			admin.Do("PATCH", clients+"/"+id, J{"jwks": key.JWKS()}).Invalid("jwks").Says("create another client")
		}
		admin.Post(clients, J{"jwks": J{"keys": []any{key.Private}}}).Invalid("jwks")
		admin.Do("PATCH", clients+"/bank", J{"serves": []string{orders}}).Fails(403, "forbidden")
		root.Do("PATCH", clients+"/bank", J{"serves": []string{orders}}).Want(200)
		admin.Do("DELETE", clients+"/bank", nil).Fails(403, "forbidden")
	})
}

func TestTheConsoleMakesAFAPIClientOnItsDefaults(t *testing.T) {
	t.Parallel()
	p := Run(t, Setup{DB: SQLite.Ready(t)})
	root, tab := p.Register("root"), NewBrowser(t)
	tab.Open(p.Issuer+"/admin/clients").Type("Email", "root@example.com").Type("Password", Password).Enter().Sees("Add an app")
	tab.Eval(`document.querySelector("details").open = true, document.querySelector("#profile").value = "fapi2"`)
	tab.Type("Client id", "bank").Type("Redirect URIs", AppURI).Type("URL of its public keys", "https://bank.example.com/keys").Press("Add app").Sees("For the app’s settings")
	root.Get(Admin+"/clients/bank").Has("profile", "fapi2", "id_token_alg", "ES256", "confidential", true)
	tab.Open(p.Issuer + "/admin/clients/bank").Sees("Settings").Eval(`document.querySelector("#profile").value = "", document.querySelector("#jwks_uri").value = ""`)
	tab.Type("Groups", "").Enter().Sees("This cannot be removed")
}
