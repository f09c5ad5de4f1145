package strangers

import (
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAnOldCopyStartsNoSignIn(t *testing.T) {
	eachWithSite(t, openYAML, func(t *testing.T, s *Server, site *Site) {
		_, v := browser(s.Client, "ada")
		a := publish(s.Client, site, "/client.json", J{"fetched_at": int64(1) << 60})
		tokens := a.signIn(v)
		s.Advance(20 * time.Hour) // the day counts from the last good fetch, not the first
		tokens = a.refresh(tokens).Want(200)

		site.Fail(a.id, 403)
		s.Advance(23 * time.Hour)
		a.redeem(a.authorize(v)).Want(200)
		s.Post("/oauth/par", a.query()).Want(201)
		s.Advance(2 * time.Hour)
		shown(a.authorize(v), "answered 403")
		s.Post("/oauth/par", a.query()).Fails(401, "invalid_client")
		s.Advance(48 * time.Hour)
		a.refresh(tokens).Want(200)

		publish(s.Client, site, "/client.json")
		a.redeem(a.authorize(v)).Want(200)
	})
}
