package strangers

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestWithNothingOpenNothingIsReachable(t *testing.T) {
	for name, yaml := range map[string]string{
		"nothing open": strings.Replace(openYAML, "open: true", "open: false", 1) + "registration: {dynamic: true}",
		"both off":     openYAML + "registration: {dynamic: false, metadata_documents: false}",
	} {
		t.Run(name, func(t *testing.T) {
			eachWithSite(t, yaml, func(t *testing.T, s *Server, site *Site) {
				s.Get("/.well-known/openid-configuration").Has("registration_endpoint", nil, "client_id_metadata_document_supported", nil)
				s.Post("/oauth/register", metadata()).Fails(404, "not_found")
				a := publish(s.Client, site, "/client.json")
				shown(a.authorize(s.Visitor()), "is not known")
				a.RefreshGrant("x", a.credentials()).Fails(401, "invalid_client")
				s.Post("/oauth/par", a.query()).Fails(401, "invalid_client")
				Equal(t, site.Requests(a.id), 0)
				Equal(t, s.DB.Count(t, "mintmark_registrations"), 0)
			})
		})
	}
}

func TestBadRegistrations(t *testing.T) {
	Each(t, openYAML, func(t *testing.T, s *Server) {
		for uri, cause := range map[string]string{
			"http://agent.example.net/cb": "must use https", "http://localhost.example.net/cb": "must use https", "javascript://x/%0Aalert(1)": "of the app's own",
			"JavaScript://x/": "of the app's own", "data:text/html,x": "whole URI", "file:///etc/passwd": "of the app's own", "/cb": "whole URI", "": "whole URI",
			"https://a.example/cb#x": "fragment", "https://*.example/cb": "wildcard", "https://claude.ai@evil.example/": "username", `https://claude.ai\.evil.example/`: "ASCII",
			"https://clаude.ai/cb": "ASCII", "https:///cb": "plain host", "https:/evil.example": "plain host", "https://a.example/cb\r\nX: y": "ASCII",
			"x-safari-https://evil.example/cb": "of the app's own", "googlechromes://evil.example/cb": "of the app's own", "web+x://a/": "of the app's own", "smb://evil.example/": "of the app's own",
			"https://a.example/" + strings.Repeat("x", 2000): "2000",
		} {
			s.Post("/oauth/register", metadata(J{"redirect_uris": []string{webURI, uri}})).Fails(400, "invalid_redirect_uri").Says("redirect_uris[1]").Says(cause)
		}
		key := NewClientKey(t, "ES256")
		for _, row := range []struct {
			change      J
			code, cause string
		}{
			{J{"redirect_uris": nil}, "invalid_redirect_uri", "from 1 to 20"},
			{J{"redirect_uris": slices.Repeat([]string{webURI}, 21)}, "invalid_redirect_uri", "from 1 to 20"},
			{J{"redirect_uris": slices.Repeat([]string{webURI + strings.Repeat("x", 1900)}, 5)}, "invalid_client_metadata", "8 KiB"},
			{J{"redirect_uris": webURI}, "invalid_client_metadata", "a list of strings"},
			{J{"client_name": 7}, "invalid_client_metadata", "client_name must be a string"},
			{J{"grant_types": []string{"client_credentials", "password"}}, "invalid_client_metadata", "authorization_code"},
			{J{"token_endpoint_auth_method": "client_secret_jwt"}, "invalid_client_metadata", "token_endpoint_auth_method"},
			{J{"token_endpoint_auth_method": "private_key_jwt"}, "invalid_client_metadata", "either jwks_uri or jwks"},
			{J{"token_endpoint_auth_method": "private_key_jwt", "jwks_uri": "http://127.0.0.1/keys"}, "invalid_client_metadata", "jwks_uri must be an https URL"},
			{J{"token_endpoint_auth_method": "private_key_jwt", "jwks": J{"keys": []any{key.Private}}}, "invalid_client_metadata", "only public keys"},
			{J{"client_name": strings.Repeat("x", 70_000)}, "invalid_request", "64 KiB"},
		} {
			r := s.Post("/oauth/register", metadata(row.change)).Says(row.cause)
			Equal(t, r.Code(), row.code)
		}
		for _, body := range []string{"", "[]", "null", "client_name=x", `{"a":`, strings.Repeat("[", 20_000)} {
			s.Post("/oauth/register", body).Fails(400, "invalid_client_metadata").Says("JSON object")
		}
		for _, id := range []string{"_%00", "_%ff", "https%3A//127.0.0.1/%00"} {
			s.RefreshGrant("x", nil, Basic(id, "secret")).Fails(401, "invalid_client")
		}
		s.RefreshGrant("x", key.Asserts("_\x00", s.Issuer)).Fails(401, "invalid_client")
		Equal(t, s.DB.Count(t, "mintmark_registrations"), 0)
	})
}

func TestOnlyFiveThingsAreReadOfARegistration(t *testing.T) {
	Each(t, openYAML, func(t *testing.T, s *Server) {
		root, v := browser(s.Client, "root")
		r := s.Post("/oauth/register", metadata(J{
			"client_id": "app", "client_secret": "chosen", "first_party": true, "skip_consent": true, "scope": "mintmark:admin", "audiences": []string{s.Issuer},
			"claims": J{"role": "OPERATOR"}, "access_ttl": "30d", "backchannel_logout_uri": webURI, "logo_uri": webURI, "post_logout_redirect_uris": []string{webURI},
			"grant_types": []string{"password", "authorization_code", "client_credentials"}, "token_endpoint_auth_method": "client_secret_post",
			"client_name": " A\u202e\x00\u200bgent\n" + strings.Repeat("x", 200),
		})).Want(201).HasHeader("Cache-Control", "no-store")
		r.Has("grant_types", []string{"authorization_code"}, "client_secret_expires_at", 0, "client_name", "Agent "+strings.Repeat("x", 74))
		a, secret := known(s.Client, r.Str("client_id")), Basic(r.Str("client_id"), r.Str("client_secret"))
		root.Get(a.path()).Has("source", "registered", "confidential", true, "first_party", false, "skip_consent", false, "audiences", []string{orders},
			"claims", J{}, "access_ttl", "15m", "backchannel_logout_uri", "", "post_logout_redirect_uris", []string{})
		Equal(t, s.DB.Count(t, "mintmark_registrations WHERE secret_digest = '"+r.Str("client_secret")+"'"), 0)

		s.PasswordGrant("root", nil, secret).Fails(400, "unauthorized_client")
		s.Post("/oauth/token", F{"grant_type": "client_credentials"}, secret).Fails(400, "unauthorized_client")
		s.Post("/oauth/device", F{}, secret).Fails(400, "unauthorized_client")
		shown(a.authorize(v, F{"code_challenge": "", "code_challenge_method": ""}), "PKCE") // although it has a secret
		a.authorize(v)
		sentBack := allow(v)
		a.redeem(sentBack).Fails(401, "invalid_client")
		a.credentials = func() F { return F{"client_id": a.id, "client_secret": r.Str("client_secret")} }
		own := a.redeem(sentBack).Want(200).Has("refresh_token", nil).Str("access_token")

		s.Get(Auth+"/me", Bearer(own)).Fails(401, "invalid_token")
		s.Post("/oauth/introspect", F{"token": own}, secret).Has("active", true)
		s.Post("/oauth/introspect", F{"token": root.Access}, secret).Has("active", false, "sub", nil)
		s.Post("/oauth/introspect", F{"token": register(s.Client).signIn(v).Str("access_token")}, secret).Has("active", false)
	})
}

func TestAllowedHosts(t *testing.T) {
	eachWithSite(t, openYAML+"registration: {allowed_hosts: [Agent.example.net]}", func(t *testing.T, s *Server, site *Site) {
		_, v := browser(s.Client, "ada")
		register(s.Client, J{"redirect_uris": []string{webURI, homeURI, "cursor://a/cb"}}).signIn(v)
		for _, uri := range []string{"https://evil.example/cb", "https://sub.agent.example.net/cb", "https://agent.example.net.evil.example/cb"} {
			s.Post("/oauth/register", metadata(J{"redirect_uris": []string{uri}})).Fails(400, "invalid_redirect_uri").Says("allowed_hosts")
		}
		a := publish(s.Client, site, "/client.json")
		shown(a.authorize(v), "allowed_hosts")
		Equal(t, site.Requests(a.id), 0)
	})
}

func TestRegistrationsAndFetchesShareALimitForEachAddress(t *testing.T) {
	eachWithSite(t, "limits: {registration: [3/h]}\ntrusted_proxies: [127.0.0.1]"+openYAML, func(t *testing.T, s *Server, site *Site) {
		flooder, missing := From("203.0.113.9"), known(s.Client, site.URL+"/missing.json")
		s.Post("/oauth/register", metadata(), flooder).Want(201)
		counts, _ := AtOnce(20, func(int) *Response { return s.Get("/oauth/authorize?"+missing.query(), flooder) })
		Equal(t, counts, map[string]int{"400": 2, "429": 18})
		Equal(t, site.Requests(missing.id), 2)
		s.Post("/oauth/register", metadata(), flooder).Fails(429, "rate_limited")
		s.Post("/oauth/register", metadata(), From("203.0.113.10")).Want(201)
		counts, _ = AtOnce(50, func(i int) *Response {
			return s.Post("/oauth/register", metadata(), From(fmt.Sprintf("2001:db8:1:%x::1", i)))
		})
		Equal(t, counts, map[string]int{"201": 48, "429 rate_limited": 2})

		key := NewClientKey(t, "ES256")
		key.Now = s.Clock.Now
		a := register(s.Client, J{"token_endpoint_auth_method": "private_key_jwt", "jwks": key.JWKS()})
		counts, _ = AtOnce(5, func(int) *Response { return s.RefreshGrant("x", key.Asserts(a.id, s.Issuer)) })
		Equal(t, counts, map[string]int{"400 invalid_grant": 3, "429 rate_limited": 2})
		Equal(t, s.DB.Count(t, "mintmark_tickets"), 3)
		Equal(t, s.DB.Count(t, "mintmark_events"), 0)
	})
}

func TestAFloodPushesOutOnlyItsOwn(t *testing.T) {
	EachBinary(t, "trusted_proxies: [127.0.0.1]"+openYAML, func(t *testing.T, p *Process) {
		root, v := browser(p.Client, "root")
		used, waiting := register(p.Client), register(p.Client)
		used.signIn(v)
		flood := func(i int) *Response {
			return p.Post("/oauth/register", metadata(), From(fmt.Sprintf("2001:db8:1:%x::1", i)))
		}
		first := flood(0).Str("client_id")
		p.DB.Exec(t, `WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 9998) INSERT INTO mintmark_registrations
			SELECT id || i, i, metadata, '', false, 0, network, 0, created_at, expires_at + 1 FROM n, mintmark_registrations WHERE id = '`+first+"'")
		counts, _ := AtOnce(20, flood)
		Equal(t, counts, map[string]int{"201": 20})
		late := register(p.Client)
		Equal(t, p.DB.Count(t, "mintmark_registrations"), 10_001)
		shown(known(p.Client, first).authorize(v), "is not known")
		waiting.signIn(v)
		late.signIn(v)
		used.redeem(used.authorize(v)).Want(200)
		root.Get(Admin+"/clients?limit=3").Has("items.*.id", []string{"api", "app", late.id}) // nor does it bury those that staff added
	})
}

func TestRegistrationsThatWaitLeaveThePoolToOthers(t *testing.T) {
	t.Parallel()
	p := Run(t, Setup{DB: PostgreSQL.Ready(t), YAML: "database: {max_connections: 4}" + openYAML})
	ada := p.Register("ada")
	holder, err := p.DB.SQL(t).Begin()
	Check(t, err)
	defer func() { _ = holder.Rollback() }()
	_, err = holder.Exec("LOCK TABLE mintmark_registrations IN EXCLUSIVE MODE")
	Check(t, err)
	done := make(chan map[string]int, 1)
	go func() {
		counts, _ := AtOnce(12, func(int) *Response { return p.Post("/oauth/register", metadata()) })
		done <- counts
	}()
	waiting := func() int {
		return p.DB.Count(t, "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")
	}
	Eventually(t, "a registration waits", func() bool { return waiting() > 0 })
	for range 5 {
		ada = ada.Rotate()
	}
	if n := waiting(); n > 2 { // the sweep may be one
		t.Errorf("%d connections wait", n)
	}
	Check(t, holder.Rollback())
	if counts := <-done; counts["201"] < 10 { // on a slow machine, the first has run out of time
		t.Fatal(counts)
	}
}
