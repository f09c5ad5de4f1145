package verifiers

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const checkPath = "/oauth/check?audience=" + audience

var told = []string{"X-Auth-Subject", "X-Auth-Client", "X-Auth-Scope", "X-Auth-Email", "X-Auth-Role", "X-Auth-Groups", "X-Auth-Org"}

func tells(t *testing.T, r *Response, want ...string) {
	t.Helper()
	r.Want(200).HasHeader("Cache-Control", "no-store")
	for i, name := range told {
		Equal(t, r.Header[name], []string{want[i]})
	}
}

func TestCheckSaysWhoIsCalling(t *testing.T) {
	const odd = `  - {id: odd, first_party: true, grants: [password], audiences: [` + audience + `], claims: {role: "{name}", groups: "{app_metadata.teams}"}}`
	Each(t, clientsYAML+odd, func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Verified("ada", J{"organization_name": "Acme", "name": "Zoë 100%"})
		for _, name := range []string{"50% off", "Büro"} {
			root.Do("PUT", Admin+"/groups/"+root.Post(Admin+"/groups", J{"name": name}).Str("id")+"/members/"+ada.ID, nil).Want(200)
		}
		root.Do("PATCH", UserPath(ada), J{"app_metadata": J{"teams": []string{"a,staff", " staff ", "x\r\nX-Auth-Role: ADMIN"}}}).Want(200)
		scope, org := ada.Rotate().Claims().Str("scope"), ada.Claims().Str("org_id")

		tells(t, ada.Get(checkPath), ada.ID, "app", scope, ada.Email, "USER", "50%25 off,B%C3%BCro", org)
		tells(t, root.Get(checkPath), root.ID, "app", scope, "", "OPERATOR", "", "")
		tells(t, s.Get(checkPath, Bearer(MachineToken(s.Client, "orders.read"))), "client:machine", "machine", "orders.read", "", "", "", "")
		own := tokenOf(s.Client, "ada", "odd")
		tells(t, s.Get(checkPath, Bearer(own)), ada.ID, "odd", Claims(t, own).Str("scope"), ada.Email, "Zo%C3%AB 100%25", "a%2Cstaff,%20staff%20,x%0D%0AX-Auth-Role: ADMIN", org)
		s.Get(checkPath+"&role=USER", Bearer(own)).Fails(403, "forbidden")
		s.Get(checkPath+"&group=staff", Bearer(own)).Fails(403, "forbidden")

		for query, want := range map[string]int{
			"&role=user": 200, "&role=MODERATOR": 403,
			"&scope=email+profile": 200, "&scope=email+orders.read": 403, "&scope=mail": 403,
			"&group=" + url.QueryEscape("50% off"): 200, "&group=Bu%CC%88ro": 200, "&group=b%C3%BCro": 403, "&group=50": 403,
			"&role=USER&scope=email&group=B%C3%BCro": 200, "&role=ADMIN&scope=email&group=B%C3%BCro": 403,
		} {
			if r := ada.Get(checkPath + query).Want(want); want == 403 {
				r.HasHeader("X-Auth-Subject", "")
				WantText(t, r.Header.Get("WWW-Authenticate"), `Bearer error="insufficient_scope"`)
			}
		}
		ada.Get(checkPath+"&scope=a+b").Fails(403, "insufficient_scope").HasHeader("WWW-Authenticate", `Bearer error="insufficient_scope", scope="a b"`)
		s.Get(checkPath+"&role=USER", Bearer(MachineToken(s.Client, "orders.read"))).Fails(403, "forbidden")

		s.Clock.Advance(15 * time.Minute)
		ada.Get(checkPath).Fails(401, "invalid_token").Says("expired")
	})
}

func TestCheckRefusesASlipInTheRule(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: clientsYAML})
	root := s.Register("root")
	for _, path := range []string{
		"/oauth/check", "/oauth/check?role=USER", "/oauth/check?audience=", checkPath + "&audience=" + audience, checkPath + "&roles=ADMIN", checkPath + "&Role=ADMIN",
		checkPath + "&role=", checkPath + "&role", checkPath + "&role=ADMINS", checkPath + "&role=ADMIN&role=USER", checkPath + "&role=&role=USER", checkPath + "&=x",
		checkPath + "&scope=", checkPath + "&scope=+", checkPath + "&scope=a%22b", checkPath + "&group=", checkPath + "&group=a,b", checkPath + "&group=%zz",
	} {
		root.Get(path).Fails(400, "invalid_request").HasHeader("X-Auth-Subject", "")
		s.Get(path).Fails(400, "invalid_request")
	}
	s.Get(checkPath, Bearer(root.Access), func(r *http.Request) { r.Header.Add("Authorization", "Bearer unchecked") }).Fails(400, "invalid_request")
}

func TestCheckTakesAnyMethodAndReadsNoBody(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: "issuer: http://ADDR/auth" + clientsYAML})
	root := s.Register("root")
	for _, method := range []string{"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "PROPFIND", "MKCOL", "QUERY"} {
		root.Do(method, checkPath, nil).Want(200).HasHeader("X-Auth-Subject", root.ID)
		s.Do(method, checkPath, nil, Header("Origin", "https://app.example.com")).Want(401).HasHeader("WWW-Authenticate", "Bearer")
	}
	issuer, _ := url.Parse(s.Issuer)
	for _, length := range []int{10, 1 << 30} { // announced and never sent, as by an nginx that keeps Content-Length
		conn, err := net.Dial("tcp", issuer.Host)
		Check(t, err)
		defer conn.Close()
		Check(t, conn.SetDeadline(time.Now().Add(time.Minute)))
		fmt.Fprintf(conn, "GET /auth%s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n", checkPath, root.Access, length)
		answer, err := http.ReadResponse(bufio.NewReader(conn), nil)
		Check(t, err)
		Check(t, answer.Body.Close())
		Equal(t, answer.StatusCode, 200)
	}
}

// Only the revocations are read, in the background, and one that is pruned takes no other with it.
func TestCheckAnswersFromMemory(t *testing.T) {
	Each(t, "tokens: {access_ttl: 1h}"+clientsYAML, func(t *testing.T, s *Server) {
		ada, gone := s.Register("ada"), s.Register("gone")
		s.Post(Auth+"/logout", nil, Bearer(tokenOf(s.Client, "ada", "brief"))).Want(200)
		gone.Post(Auth+"/logout", nil).Want(200)
		Eventually(t, "the logout counts", func() bool { return gone.Get(checkPath).Status == 401 })
		s.Clock.Advance(10 * time.Minute)
		later := s.Login("ada")
		later.Post(Auth+"/logout", nil).Want(200)
		Eventually(t, "the later logout counts", func() bool { return later.Get(checkPath).Status == 401 })
		gone.Get(checkPath).Fails(401, "invalid_token").Says("revoked")

		for _, table := range []string{"sessions", "users"} {
			s.DB.Exec(t, fmt.Sprintf("ALTER TABLE mintmark_%[1]s RENAME TO away_%[1]s", table))
		}
		ada.Get(checkPath).Want(200)
	})
}

// The server's own endpoints remember a signature, and must notice as soon as its key has gone.
func TestTheServerForgetsTheTokensOfAKeyThatGoes(t *testing.T) {
	Each(t, clientsYAML, func(t *testing.T, s *Server) {
		root := s.Register("root")
		rsa := s.PasswordGrant("root", F{"client_id": "rsa", "scope": "openid"}).Str("access_token")
		first, err := s.App.Tokens.ReadAccess(rsa)
		Check(t, err)
		again, _ := s.App.Tokens.ReadAccess(rsa)
		Equal(t, again == first, true)

		root.Do("DELETE", Admin+"/keys/"+JOSEHeader(t, rsa).Str("kid"), nil).Want(200)
		s.Get("/oauth/userinfo", Bearer(rsa)).Fails(401, "invalid_token")
		s.Post("/oauth/introspect", F{"token": rsa}, MachineSecret).Has("active", false)
		s.Get(checkPath, Bearer(rsa)).Fails(401, "invalid_token").Says("revoked")
		root.Me().Want(200)

		root.Post(Admin+"/keys/rotate", J{"now": true}).Want(200)
		root.Me().Want(200)
		s.Advance(time.Hour) // by when the retired key has left the JWKS
		if _, err := s.App.Tokens.ReadAccess(root.Access); err == nil {
			t.Error("a token is still read without its key")
		}
	})
}
