package apps

import (
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

const catalogAudience = "https://catalog.example.com"

// shop is the Express recipe at work, beside a second copy of its API that has the client's first audience.
type shop struct {
	*Process
	t *testing.T
	// addr is the shop's. orders is both the address and the audience of its API.
	addr, orders, catalog string
	// sent is the last token that the shop sent to orders.
	sent atomic.Value
}

func startShop(t *testing.T, e Engine, r recipe, env ...string) *shop {
	t.Helper()
	s, ordersAddr, catalogAddr := &shop{t: t, addr: FreeAddr()}, FreeAddr(), FreeAddr()
	api := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: ordersAddr})
	tap := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.sent.Store(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
		api.ServeHTTP(w, r)
	}))
	t.Cleanup(tap.Close)
	s.orders, s.catalog = tap.URL, "http://"+catalogAddr

	r = r.with("https://shop.example.com", "http://"+s.addr, "https://orders.example.com", s.orders)
	WantText(t, r.block("yaml", 0), "audiences: ["+catalogAudience+", "+s.orders+"]")
	s.Process = r.serve(e, env...)
	r = r.with(issuer, s.Issuer)
	run := func(name string, r recipe, block int, port, addr string) {
		_, ours, _ := net.SplitHostPort(addr)
		node := NodeModule(t, r.with("listen("+port, "listen("+ours).block("js", block))
		node.Env = r.environ()
		showOnFailure(t, name, Background(t, node, addr))
	}
	run("the shop", r, 0, "3000", s.addr)
	run("the orders API", r, 1, "3001", ordersAddr)
	run("the catalog API", r.with(s.orders, catalogAudience), 1, "3001", catalogAddr)
	return s
}

// served asserts that orders took the shop's token for the user, and that catalog refuses it. It returns the token.
func (s *shop) served(page *Response, user *Session) string {
	s.t.Helper()
	answered(s.t, page, s.addr, 200).Has("owner", user.ID)
	token := s.sent.Load().(string)
	Claims(s.t, token).Has("aud", s.orders)
	WantText(s.t, s.Get(s.catalog+"/orders", Bearer(token)).Want(401).Header.Get("WWW-Authenticate"), "'aud'")
	return token
}

func (s *shop) refreshedAtLeast(times string) bool {
	return s.DB.Count(s.t, "mintmark_sessions WHERE client_id = 'shop' AND generation >= "+times) > 0
}

func TestExpressGetsATokenForTheAPIThatItNames(t *testing.T) {
	eachAlgorithm(t, "Express", func(t *testing.T, e Engine, r recipe) {
		s := startShop(t, e, r)
		site := "http://" + s.addr
		createGroups(s.Process, "support", "former-support")
		ada, bob := member(s.Process, "ada", "support"), member(s.Process, "bob", "former-support")

		v := enter(s.Process, "ada", site+"/orders")
		s.served(v.Page, ada)
		answered(t, v.Open(site+"/all-orders"), s.addr, 200).Has("owner", "everyone")

		v = enter(s.Process, "bob", site+"/orders")
		s.served(v.Page, bob)
		answered(t, v.Open(site+"/all-orders"), s.addr, 403).Says("Insufficient Scope")
		Equal(t, s.refreshedAtLeast("1"), false)
	})
}

func TestExpressKeepsItsAudienceThroughARefresh(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		// The recipe refreshes a token that has under a minute left, which now is every one.
		s := startShop(t, e, recipeFor(t, "Express"), "MINTMARK_TOKENS_ACCESS_TTL=59s")
		site := "http://" + s.addr
		createGroups(s.Process, "support")
		bob := member(s.Process, "bob")

		v := enter(s.Process, "bob", site+"/orders")
		if first := s.served(v.Page, bob); s.served(v.Open(site+"/orders"), bob) == first {
			t.Fatal("the shop sent the same token again")
		}
		Equal(t, s.refreshedAtLeast("2"), true)
		answered(t, v.Open(site+"/all-orders"), s.addr, 403).Says("Insufficient Scope")

		s.CLI("", "users", "logout", bob.Email)
		v.Open(site + "/orders")
		s.served(v.SignIn("bob"), bob)
	})
}
