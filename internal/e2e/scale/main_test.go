package scale

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/e2e/fixture"
	"github.com/mintmark/mintmark/internal/issuing/feed"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMain(m *testing.M) { Main(m) }

// shop is a third-party client that is told of logouts.
type shop struct {
	yaml string
	mu   sync.Mutex
	told map[string]bool // by sid
}

func newShop(t *testing.T) *shop {
	s := &shop{told: map[string]bool{}}
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if token := r.PostFormValue("logout_token"); token != "" { // a server that is killed may send half a request
			s.mu.Lock()
			defer s.mu.Unlock()
			s.told[Claims(t, token).Str("sid")] = true
		}
	}))
	t.Cleanup(server.Close)
	s.yaml = `
clients:
  - id: app
  - {id: shop, secret: shop secret, id_token_alg: ES256, redirect_uris: [https://shop.example.com/cb], backchannel_logout_uri: "` + server.URL + `"}
`
	return s
}

// hears waits for notices about n sessions in all.
func (s *shop) hears(t *testing.T, n int) {
	t.Helper()
	Eventually(t, fmt.Sprint("the shop is told of ", n, " sessions"), func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		return len(s.told) == n
	})
}

func browserOf(c *Client, name string) *Visitor {
	v := c.Visitor()
	v.Open("/account")
	v.SignIn(name).Want(200)
	return v
}

func signedIn(v *Visitor) bool {
	return strings.HasPrefix(v.Open("/account").Request.URL.Path, "/account")
}

// shopSession starts a child of the browser's session.
func shopSession(v *Visitor) *Session {
	v.T.Helper()
	r := v.Open(shopAuthorize)
	if r.Status == 200 {
		r = v.Press("Allow")
	}
	return v.Session(redeem(v.Client, r).Want(200))
}

func redeem(c *Client, redirect *Response) *Response {
	c.T.Helper()
	return c.Post("/oauth/token", F{"grant_type": "authorization_code", "code": redirect.Location().Query().Get("code"), "redirect_uri": shopURI}, asShop)
}

const (
	shopURI       = "https://shop.example.com/cb"
	shopAuthorize = "/oauth/authorize?client_id=shop&response_type=code&scope=openid&redirect_uri=" + shopURI
)

var asShop = Basic("shop", "shop secret")

// works asserts what the issuer says of a shop session's two tokens, and rotates them if they work.
func works(c *Client, s *Session, want bool) {
	c.T.Helper()
	c.Post("/oauth/introspect", F{"token": s.Access}, asShop).Has("active", want)
	c.Post("/oauth/introspect", F{"token": s.Refresh}, asShop).Has("active", want)
	if r := c.RefreshGrant(s.Refresh, nil, asShop); want {
		s.Access, s.Refresh = r.Want(200).Str("access_token"), r.Str("refresh_token")
	} else {
		r.Fails(400, "invalid_grant")
	}
}

func sid(s *Session) string { return s.Claims().Str("sid") }

// numbers starts a statement that has the table n, of the numbers i from 1 to count.
func numbers(count int) string {
	return fmt.Sprintf("WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) ", count)
}

// copySession adds newer copies of a session, with live access tokens and the ids prefix1, prefix2 and so on. Like
// the other additions here, it names only the columns of release 1.
func copySession(c *Client, of *Session, prefix string, count int) {
	c.T.Helper()
	c.DB.Exec(c.T, numbers(count)+fmt.Sprintf(`INSERT INTO mintmark_sessions (id, handle_hash, generation, kind, user_id, client_id, parent_id, org_id,
			scope, resources, amr, ip, user_agent, auth_time, confirmed_at, created_at, rotated_at, expires_at, access_until, sweep_at)
		SELECT '%[1]s' || i, '%[1]s' || i, 0, kind, user_id, client_id, parent_id, org_id, scope, resources, amr, ip, user_agent,
			auth_time, confirmed_at, created_at + 1, rotated_at, expires_at, access_until, sweep_at FROM n, mintmark_sessions WHERE id = '%[2]s'`, prefix, sid(of)))
	if of.Claims().Str("org_id") != "" {
		c.DB.Exec(c.T, `INSERT INTO mintmark_visits (session_id, org_id, user_id, tokens_until)
			SELECT id, org_id, user_id, 0 FROM mintmark_sessions WHERE id LIKE '`+prefix+`%'`)
	}
}

// addOrganizations adds org1, org2 and so on, each with the user as its only member.
func addOrganizations(c *Client, userID string, count int) {
	c.T.Helper()
	c.DB.Exec(c.T, numbers(count)+`INSERT INTO mintmark_organizations (id, name, slug, plan, user_count, created_at)
		SELECT 'org' || i, 'Org ' || i, 'org-' || i, 'free', 1, i FROM n`)
	c.DB.Exec(c.T, numbers(count)+`INSERT INTO mintmark_memberships (org_id, user_id, role, created_at, used_at)
		SELECT 'org' || i, '`+userID+`', 'admin', i, 0 FROM n`)
}

func addMember(c *Client, orgID, userID, role string) {
	c.T.Helper()
	c.DB.Exec(c.T, fmt.Sprintf("INSERT INTO mintmark_memberships (org_id, user_id, role, created_at, used_at) VALUES ('%s', '%s', '%s', %d, 0)",
		orgID, userID, role, time.Now().UnixMilli()))
	c.DB.Exec(c.T, "UPDATE mintmark_organizations SET user_count = user_count + 1 WHERE id = '"+orgID+"'")
}

func holdDrain(c *Client) (release func()) { return fixture.HoldDrain(c.T, c.DB) }

// comesTo waits for a count of rows to fall to want. It is patient for as long as the count changes.
func comesTo(c *Client, from string, want int) {
	c.T.Helper()
	for n := c.DB.Count(c.T, from); n != want; {
		before := n
		Eventually(c.T, fmt.Sprint(from, " goes on from ", n, " rows to ", want), func() bool {
			time.Sleep(200 * time.Millisecond)
			n = c.DB.Count(c.T, from)
			return n != before
		})
	}
}

// inFeed waits until the feed has named n sessions, and returns the until of each.
func inFeed(c *Client, n int) map[string]int64 {
	c.T.Helper()
	until, cursor := map[string]int64{}, ""
	Eventually(c.T, fmt.Sprint("the feed names ", n, " sessions"), func() bool {
		for more := true; more; {
			// Straight through HTTP: holding this many entries against openapi.yaml would take most of the test's time.
			r, err := c.HTTP.Get(c.Base + "/oauth/revocations?cursor=" + cursor)
			Check(c.T, err)
			var page feed.Page
			Check(c.T, errors.Join(json.NewDecoder(r.Body).Decode(&page), r.Body.Close()))
			for _, entry := range page.Revoked {
				until[entry.SessionID] = entry.Until
			}
			cursor, more = page.Cursor, page.More
		}
		return len(until) >= n
	})
	Equal(c.T, len(until), n)
	return until
}

// bystander refreshes over and over, and stop asserts that every refresh worked.
func bystander(c *Client, s *Session) (stop func()) {
	done, outcome := make(chan struct{}), make(chan error, 1)
	go func() {
		for slowest := time.Duration(0); ; {
			began := time.Now()
			r, err := c.Try("POST", "/oauth/token", F{"grant_type": "refresh_token", "refresh_token": s.Refresh})
			if err != nil || r.Status != 200 {
				outcome <- fmt.Errorf("a bystander's refresh: %v %w", r, err)
				return
			}
			s.Refresh, slowest = r.Str("refresh_token"), max(slowest, time.Since(began))
			select {
			case <-done:
				c.T.Log("a bystander's slowest refresh took", slowest)
				outcome <- nil
				return
			case <-time.After(50 * time.Millisecond):
			}
		}
	}()
	stop = sync.OnceFunc(func() {
		close(done)
		if err := <-outcome; err != nil {
			c.T.Error(err)
		}
	})
	c.T.Cleanup(stop)
	return stop
}
