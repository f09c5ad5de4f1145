package strangers

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestBadDocuments(t *testing.T) {
	eachWithSite(t, openYAML, func(t *testing.T, s *Server, site *Site) {
		good := publish(s.Client, site, "/good.json")
		refused := func(a *agent, cause string) {
			t.Helper()
			shown(a.authorize(s.Visitor()), cause)
			a.RefreshGrant("x", a.credentials()).Fails(401, "invalid_client").Says(cause)
		}
		for i, row := range []struct {
			change J
			cause  string
		}{
			{J{"client_id": good.id}, "own URL, exactly"}, {J{"client_id": nil}, "own URL, exactly"},
			{J{"token_endpoint_auth_method": "client_secret_basic"}, "share no secret"}, {J{"client_secret": "x"}, "share no secret"},
			{J{"client_secret_expires_at": 0}, "share no secret"}, {J{"redirect_uris": []string{"javascript://x/"}}, "redirect_uris[0]"},
			{J{"token_endpoint_auth_method": nil, "token_endpoint_auth_methods_supported": []string{"private_key_jwt"}}, "either jwks_uri or jwks"},
			{J{"padding": strings.Repeat("x", 16<<10)}, "larger than 16 KiB"},
		} {
			refused(publish(s.Client, site, fmt.Sprint("/", i), row.change), row.cause)
		}
		for cause, handle := range map[string]http.HandlerFunc{
			"answered 404": http.NotFound, "answered 204": func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) },
			"redirects are not followed": http.RedirectHandler(good.id, http.StatusFound).ServeHTTP,
			"JSON object":                func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<p>Hello") },
			"could not be reached":       func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		} {
			site.Handle(site.URL+"/odd", handle)
			refused(known(s.Client, site.URL+"/odd"), cause)
		}
		for id, cause := range map[string]string{
			site.URL: "must have a path", site.URL + "/": "must have a path", site.URL + "/a/../good.json": "in its path", site.URL + "/%2e/good.json": "in its path",
			good.id + "#x": "fragment", strings.Replace(good.id, "//", "//user@", 1): "username", good.id + "?" + strings.Repeat("x", 512): "512",
			orders: "id of a resource",
		} {
			refused(known(s.Client, id), cause)
		}
		shown(known(s.Client, strings.Replace(good.id, "https", "http", 1)).authorize(s.Visitor()), "is not known")
		Equal(t, site.Requests(good.id), 0)
		Equal(t, s.DB.Count(t, "mintmark_registrations"), 0)

		// No failure is cached.
		publish(s.Client, site, "/odd").authorize(s.Visitor()).Want(200).Says("Sign in")
	})
}

func TestADocumentThatNeverEndsIsGivenUp(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	s := Start(t, site.TrustedBy(Setup{DB: SQLite.Ready(t), YAML: openYAML}))
	site.Handle(site.URL+"/slow", func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, "{")
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	})
	shown(known(s.Client, site.URL+"/slow").authorize(s.Visitor()), "did not answer within 5 seconds")
}

func TestLoopbackIsFetchedOnlyUnderALoopbackIssuer(t *testing.T) {
	t.Parallel()
	site, key := NewSite(t), NewClientKey(t, "ES256")
	p := Run(t, site.TrustedBy(Setup{DB: SQLite.Ready(t), YAML: "issuer: https://id.example.com" + openYAML}))
	for _, a := range []*agent{publish(p.Client, site, "/client.json"), known(p.Client, strings.Replace(site.URL, "127.0.0.1", "localhost", 1)+"/client.json")} {
		a.RefreshGrant("x", a.credentials()).Fails(401, "invalid_client").Says("no public address")
	}
	site.Serve(site.URL+"/keys", key.JWKS())
	a := register(p.Client, J{"token_endpoint_auth_method": "private_key_jwt", "jwks_uri": site.URL + "/keys"})
	p.RefreshGrant("x", key.Asserts(a.id, p.Issuer)).Fails(401, "invalid_client").Says("jwks_uri could not be fetched: its host has no public address")
	Equal(t, site.Requests(site.URL+"/client.json")+site.Requests(site.URL+"/keys"), 0)
}

func TestAnUntrustedCertificate(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: openYAML})
	shown(publish(s.Client, NewSite(t), "/client.json").authorize(s.Visitor()), "certificate is not trusted")
}

func TestADocumentIsCachedAndOutlastsAnOutage(t *testing.T) {
	eachWithSite(t, openYAML, func(t *testing.T, s *Server, site *Site) {
		root, v := browser(s.Client, "root")
		a := known(s.Client, site.URL+"/client.json")
		serve := func(name string) {
			site.Serve(a.id, metadata(J{"client_id": a.id, "client_name": name, "logo_uri": site.URL + "/logo.png"}), "Cache-Control", "max-age=300")
		}
		serve("First")
		AtOnce(8, func(int) *Response { return s.Get("/oauth/authorize?" + a.query()).Want(303) })
		if page := a.authorize(v).Says("<strong>" + strings.TrimPrefix(site.URL, "https://") + "</strong>").Says("First"); strings.Contains(page.Body, "logo.png") {
			t.Fatal("the page has the document's logo")
		}
		tokens := a.redeem(allow(v)).Want(200)
		refreshes := func(wait time.Duration, fetches int) {
			t.Helper()
			s.Advance(wait)
			before := site.Requests(a.id)
			_, all := AtOnce(4, func(int) *Response { return a.refresh(tokens).Want(200) })
			tokens = all[0]
			Equal(t, site.Requests(a.id)-before, fetches)
		}
		Equal(t, site.Requests(a.id), 1)
		serve("Second")
		refreshes(4*time.Minute, 0)
		refreshes(time.Minute, 1)
		root.Get(a.path()).Has("name", "Second", "source", "document")

		site.Fail(a.id, 503)
		refreshes(5*time.Minute, 1)
		refreshes(30*time.Second, 0)
		site.Handle(a.id, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<p>Back soon") })
		refreshes(6*24*time.Hour, 1)

		site.Serve(a.id, J{"status": "maintenance"})
		refreshes(2*24*time.Hour, 1)
		shown(a.authorize(s.Visitor()), "client_id is missing")

		// Its owner takes it away. That stops sign-ins at once, and sessions after a day.
		site.Fail(a.id, 410)
		refreshes(time.Minute, 1)
		shown(a.authorize(s.Visitor()), "answered 410")
		s.Post("/oauth/par", a.query()).Fails(401, "invalid_client")
		refreshes(23*time.Hour, 1)
		s.Advance(time.Hour)
		a.refresh(tokens).Fails(401, "invalid_client").Says("answered 410")
		a.refresh(tokens).Fails(401, "invalid_client").Says("is gone")
		serve("Third")
		a.authorize(s.Visitor()).Want(200)
		refreshes(0, 0)

		// One that has outgrown the limit is not an outage, or what it has removed would stay in force.
		publish(s.Client, site, "/client.json", J{"padding": strings.Repeat("x", 16<<10)})
		refreshes(5*time.Minute, 1)
		shown(a.authorize(s.Visitor()), "larger than 16 KiB")
		Equal(t, site.Requests(site.URL+"/logo.png"), 0)
	})
}

// Whoever has used up his own allowances must not be the one to decide that an old copy will do.
func TestNoCallerKeepsAStaleCopyInForce(t *testing.T) {
	eachWithSite(t, "limits: {registration: [2/d]}"+openYAML, func(t *testing.T, s *Server, site *Site) {
		_, v := browser(s.Client, "ada")
		leaked, next, keys := NewClientKey(t, "ES256"), NewClientKey(t, "ES256"), site.URL+"/keys"
		leaked.Now, next.Now = s.Clock.Now, s.Clock.Now
		withKeys := J{"token_endpoint_auth_method": "private_key_jwt", "jwks_uri": keys}
		site.Serve(keys, leaked.JWKS())
		a := publish(s.Client, site, "/client.json", withKeys)
		a.credentials = func() F { return leaked.Asserts(a.id, s.Issuer) }
		tokens := a.signIn(v)
		unused := register(s.Client, J{"token_endpoint_auth_method": "private_key_jwt", "jwks_uri": site.URL + "/none"})
		for _, status := range []int{401, 401, 429} {
			s.Advance(time.Minute)
			s.RefreshGrant("x", next.Asserts(unused.id, s.Issuer)).Want(status)
		}
		s.Post("/oauth/register", metadata()).Want(429)

		site.Serve(keys, next.JWKS())
		publish(s.Client, site, "/client.json", withKeys, J{"redirect_uris": []string{homeURI}})
		s.Advance(10 * time.Minute)
		shown(a.authorize(v), "redirect_uri")
		a.refresh(tokens).Fails(401, "invalid_client")
		a.credentials = func() F { return next.Asserts(a.id, s.Issuer) }
		a.refresh(tokens).Want(200)
	})
}

// Its tokens were useless without the key, and must stay so.
func TestADocumentThatDropsItsKeysStartsAgain(t *testing.T) {
	eachWithSite(t, openYAML, func(t *testing.T, s *Server, site *Site) {
		root, v := browser(s.Client, "root")
		key := NewClientKey(t, "ES256")
		key.Now = s.Clock.Now
		a := publish(s.Client, site, "/client.json", J{"token_endpoint_auth_method": "private_key_jwt", "jwks": key.JWKS()})
		a.credentials = func() F { return key.Asserts(a.id, s.Issuer) }
		tokens := a.signIn(v)

		a = publish(s.Client, site, "/client.json")
		s.Advance(10 * time.Minute)
		a.refresh(tokens).Fails(400, "invalid_grant")
		Eventually(t, "the feed has the session", func() bool {
			return strings.Contains(s.Get("/oauth/revocations").Body, Claims(t, tokens.Str("access_token")).Str("sid"))
		})
		root.Get(Auth+"/consents").Has("items", []any{})
		root.Get(Admin+"/audit?limit=1").Has("items.0.type", "client.deleted", "items.0.details.reason", "keys_dropped")
		a.refresh(a.signIn(v)).Want(200)
	})
}

func TestReplicasShareADocument(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		site := NewSite(t)
		setup := site.TrustedBy(Setup{DB: e.Ready(t), YAML: openYAML})
		first := Run(t, setup)
		root, v := browser(first.Client, "root")
		a := publish(first.Client, site, "/client.json")
		tokens := a.signIn(v)
		site.Close()
		a.Client = Run(t, setup).Client
		tokens = a.refresh(tokens).Want(200)
		root.Do("PATCH", a.path(), J{"blocked": true}).Want(200)
		a.refresh(tokens).Fails(401, "invalid_client")
	})
}

func TestAListedClientWinsOverItsDocument(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	yaml := strings.Replace(openYAML, "clients:", "clients:\n  - {id: '"+site.URL+"/c', name: Listed, redirect_uris: ["+webURI+"], audiences: ["+orders+"]}", 1)
	s := Start(t, site.TrustedBy(Setup{DB: SQLite.Ready(t), YAML: yaml}))
	_, v := browser(s.Client, "ada")
	a := publish(s.Client, site, "/c")
	a.authorize(v).Says("<strong>Listed</strong> will be able to")
	a.redeem(allow(v)).Want(200)
	Equal(t, site.Requests(a.id), 0)
}
