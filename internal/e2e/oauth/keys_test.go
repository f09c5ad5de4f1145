package oauth

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

const jwksPath = "/.well-known/jwks.json"

func kid(t *testing.T, token string) string { return JOSEHeader(t, token).Str("kid") }

func published(c *Client, id string) bool { return strings.Contains(c.Get(jwksPath).Body, id) }

// The strictest gateways cache the JWKS for a fixed time, and refuse a key that is not in their copy.
func TestRotationGoesUnnoticedByAStubbornCache(t *testing.T) {
	const ahead, step = 3 * time.Hour, 10 * time.Minute
	EachEngine(t, func(t *testing.T, e Engine) {
		setup := Setup{DB: e.Ready(t), YAML: "issuer: https://id.example.com\nkeys: {rotate_every: 4h}\ntokens: {access_ttl: 35m}\nsignup: {first_user_is_operator: true}"}
		replicas := []*Server{Start(t, setup), Start(t, setup)}
		root := replicas[0].Register("root")
		// One cache is refilled at each step, and each is then used for as long as it may be.
		var caches []jose.JSONWebKeySet
		var live []string
		seen := map[string]bool{}
		for i := range 95 {
			s := replicas[i%2]
			Race(2, func(i int) { replicas[i].Advance(step) })
			var set jose.JSONWebKeySet
			Check(t, json.Unmarshal([]byte(s.Get(jwksPath).Body), &set))
			caches = append(caches[max(0, len(caches)-int(ahead/step)):], set)
			root = root.On(s.Client).Rotate()
			if i == 55 { // an operator in a hurry changes nothing in that
				root.Post(Admin+"/keys/rotate", nil).Want(200)
			}
			tokens := s.PasswordGrant("root", F{"scope": "openid"}).Want(200)
			live = append(live[max(0, len(live)-6):], tokens.Str("access_token"), tokens.Str("id_token"))
			for _, token := range live {
				seen[kid(t, token)] = true
				parsed, err := jwt.ParseSigned(token, []jose.SignatureAlgorithm{jose.ES256, jose.RS256})
				Check(t, err)
				for age, cache := range caches {
					if len(cache.Key(kid(t, token))) != 1 {
						t.Fatalf("at step %d, cache %d of %d lacks the key of a live token", i, age, len(caches))
					}
				}
				Check(t, parsed.Claims(caches[0], &jwt.Claims{}))
			}
		}
		Equal(t, len(seen), 2*5)
		Equal(t, setup.DB.Count(t, "mintmark_events WHERE type = 'key.rotated'"), 2*4)
	})
}

func TestAKeysLife(t *testing.T) {
	Each(t, OpenIDYAML+"tokens: {refresh_ttl: 3650d, session_max_age: 3650d}\n", func(t *testing.T, s *Server) {
		root := s.Register("root")
		hint, first := s.PasswordGrant("root", F{"scope": "openid"}).Str("id_token"), kid(t, root.Access)
		states := func() any { return root.Rotate().Get(Admin + "/keys").At("items.*.state") }

		t.Log("a rotation that is asked for waits out publish_ahead")
		if root.Post(Admin+"/keys/rotate", nil).Want(200).Says("will rotate at").At("pending_until") == nil {
			t.Fatal("no pending_until")
		}
		s.Advance(2 * time.Hour)
		Equal(t, kid(t, root.Rotate().Access), first)
		s.Advance(time.Hour + time.Minute)
		Equal(t, states(), any([]any{"next", "next", "active", "retired", "active", "retired"}))

		t.Log("a retired key is published until its last token has expired, and checks hints after that")
		s.Advance(15 * time.Minute)
		Equal(t, published(s.Client, first), true)
		s.Advance(3 * time.Minute)
		Equal(t, published(s.Client, first), false)
		SentBack(t, Authorize(s.Visitor(), F{"id_token_hint": hint, "prompt": "none"}), "login_required")
		Equal(t, s.DB.Count(t, "mintmark_signing_keys WHERE sealed_private <> ''"), 4)

		t.Log("a year of downtime is one step, to a key that was published before it")
		before := s.Get(jwksPath).Body
		s.Advance(365 * 24 * time.Hour)
		s.Advance(time.Hour)
		Equal(t, s.DB.Count(t, "mintmark_signing_keys"), 8)
		Equal(t, strings.Contains(before, kid(t, root.Rotate().Access)), true)

		root.Post(Admin+"/keys/rotate", J{"now": true}).Has("pending_until", nil)
		root.Me().Want(200)
		Equal(t, strings.Contains(before, kid(t, root.Rotate().Access)), false)
		s.Clock.Advance(3651 * 24 * time.Hour)
		Check(t, s.App.Sweep(t.Context()))
		Equal(t, s.DB.Count(t, "mintmark_signing_keys WHERE retired_at > 0 AND retired_at < "+fmt.Sprint(int64(s.App.Now()))), 0)
	})
}

func TestKeyCommandsBesideARunningServer(t *testing.T) {
	EachBinary(t, "keys: {publish_ahead: 1h}", func(t *testing.T, p *Process) {
		ada, v := p.Register("ada"), p.Verifier()
		old := *ada
		Equal(t, strings.Contains(p.CLI("", "keys", "rotate"), "will rotate at"), true)
		p.CLI("", "keys", "rotate", "--now")
		Eventually(t, "the server signs with the next key", func() bool { return kid(t, ada.Rotate().Access) != kid(t, old.Access) })
		old.Me().Want(200)

		t.Log("revoking a retired, a next and an active key")
		list := Parse(t, p.CLI("", "keys", "list", "--json")).Has("items.1.state", "next", "items.1.alg", "ES256")
		for _, id := range []string{kid(t, old.Access), list.Str("items.1.kid"), kid(t, ada.Access)} {
			p.CLI("", "keys", "revoke", id)
			Eventually(t, "it leaves the JWKS", func() bool { return !published(p.Client, id) })
		}
		for _, s := range []*Session{&old, ada} {
			s.Me().Fails(401, "invalid_token")
			Verdict(t, v, s.Access, verify.ErrRevoked)
		}
		ada.Rotate().Alive()
		Verdict(t, v, ada.Access, nil)
		p.CLIFails("keys list", "keys", "revoke", "unknown")
		ada.Get(Admin+"/audit?type=key.revoked").Has("items.*.actor_id", []string{"cli", "cli", "cli"})
	})
}

func TestChangingTheMasterKey(t *testing.T) {
	const old, fresh = "the old master key which has leaked", "the new master key which is still secret"
	EachEngine(t, func(t *testing.T, e Engine) {
		p := Run(t, Setup{DB: e.Empty(t), Env: []string{"MINTMARK_MASTER_KEY=" + old, "MINTMARK_EMAIL_SMTP_URL=smtp://" + FreeAddr()}})
		ada := p.Register("ada") // her mail waits in the outbox
		p.Stop(os.Interrupt)
		p.Environ = append(p.Environ, "MINTMARK_MASTER_KEY="+fresh, "MINTMARK_EMAIL_SMTP_URL=")
		p.CLIFails("previous_master_keys", "serve")
		p.Environ = append(p.Environ, "MINTMARK_PREVIOUS_MASTER_KEYS="+old)
		p.CLI("", "migrate")
		p.Environ = append(p.Environ, "MINTMARK_PREVIOUS_MASTER_KEYS=")
		p.Start()
		ada.Alive()
		p.LastMail(ada.Email, "Verify")
		ada.Post(Admin+"/keys/rotate", J{"now": true}).Want(200)
		ada.Rotate().Alive()
		p.Environ = append(p.Environ, "MINTMARK_MASTER_KEY="+old)
		p.CLIFails("not the one that sealed", "keys", "list")
	})
}
