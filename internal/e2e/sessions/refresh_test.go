package sessions

import (
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestReuseEndsOnlyThatSession(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		ada := s.Register("ada")
		other, first, sid := s.Login("ada"), ada.Refresh, ada.Claims().Str("sid")
		events := s.DB.Count(t, "mintmark_events")
		ada.Rotate().Claims().Has("sid", sid)
		Equal(t, s.DB.Count(t, "mintmark_sessions"), 2)
		Equal(t, s.DB.Count(t, "mintmark_events"), events)

		forged := first[:24] + "00000001" + first[32:]
		s.RefreshGrant(forged, nil).Fails(400, "invalid_grant")
		ada.Me().Want(200)

		s.Clock.Advance(2 * time.Second)
		s.Post(Auth+"/refresh", J{"refresh_token": first}).Fails(401, "invalid_refresh_token")
		ada.Dead()
		other.Alive()
		Equal(t, s.DB.Count(t, `mintmark_events WHERE type = 'refresh.reused' AND details LIKE '%"2s"%refresh_grace%'`), 1)
		Equal(t, s.DB.Count(t, "mintmark_revocations WHERE value = '"+sid+"'"), 1)
	})
}

func TestRacingRefreshes(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		strict := s.Register("ada")
		counts, _ := AtOnce(12, func(int) *Response { return s.RefreshGrant(strict.Refresh, nil) })
		Equal(t, counts, map[string]int{"200": 1, "400 invalid_grant": 11})

		tabs := F{"client_id": "tabs"}
		first := s.PasswordGrant("ada", tabs).Str("refresh_token")
		counts, all := AtOnce(12, func(int) *Response { return s.RefreshGrant(first, tabs) })
		Equal(t, counts, map[string]int{"200": 12})
		for _, r := range all {
			r.Has("refresh_token", all[0].Str("refresh_token"))
		}
		s.Clock.Advance(9 * time.Second)
		late := s.Session(s.RefreshGrant(first, tabs))
		s.Clock.Advance(time.Second)
		s.RefreshGrant(first, tabs).Fails(400, "invalid_grant")
		late.Me().Want(401)
	})
}

func TestARefusedRefreshKeepsItsToken(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		s.Register("ada")
		ada := s.Session(s.PasswordGrant("ada", F{"scope": "openid email", "resource": "https://api.example.com"}))
		s.RefreshGrant(ada.Refresh, F{"client_id": "tabs"}).Fails(400, "invalid_grant")
		s.RefreshGrant(ada.Refresh, F{"client_id": "gateway"}).Fails(400, "unauthorized_client")
		s.RefreshGrant(ada.Refresh, F{"scope": "openid orders"}).Fails(400, "invalid_scope")
		s.RefreshGrant(ada.Refresh, F{"resource": "https://files.example.com"}).Fails(400, "invalid_target")
		narrowed := s.RefreshGrant(ada.Refresh, F{"scope": "email"}).Want(200).Has("scope", "email", "id_token", nil)
		whole := s.RefreshGrant(narrowed.Str("refresh_token"), nil).Want(200).Has("scope", "openid email")
		Claims(t, whole.Str("access_token")).Has("aud", "https://api.example.com")
		Claims(t, whole.Str("id_token")).Has("auth_time", ada.Claims().Int("auth_time"))

		theirs := s.PasswordGrant("ada", F{"client_id": "tabs"}).Str("refresh_token")
		s.Post(Auth+"/refresh", J{"refresh_token": theirs}).Fails(401, "invalid_refresh_token")
		s.Post(Auth+"/logout", J{"refresh_token": theirs}).Fails(401, "invalid_refresh_token")
		s.RefreshGrant(theirs, F{"client_id": "tabs"}).Want(200)
	})
}

func TestSessionsSlideUpToTheirMaxAge(t *testing.T) {
	Each(t, "tokens: {refresh_ttl: 1h, session_max_age: 2h}", func(_ *testing.T, s *Server) {
		idle, busy := s.Register("ada"), s.Login("ada")
		s.Clock.Advance(59 * time.Minute)
		busy.Rotate()
		s.Clock.Advance(time.Minute)
		idle.Dead()
		s.Clock.Advance(58 * time.Minute)
		busy.Rotate()
		s.Clock.Advance(2 * time.Minute)
		s.RefreshGrant(busy.Refresh, nil).Fails(400, "invalid_grant")
	})
}

func TestLogout(t *testing.T) {
	Each(t, ClientsYAML, func(_ *testing.T, s *Server) {
		byToken, byBearer, byExpired, kept, bob := s.Register("ada"), s.Login("ada"), s.Login("ada"), s.Login("ada"), s.Register("bob")
		for range 2 {
			s.Post(Auth+"/logout", J{"refresh_token": byToken.Refresh}).Want(200)
			byBearer.Post(Auth+"/logout", nil).Want(200)
			s.Post(Auth+"/logout", nil).Want(200)
		}
		byToken.Dead()
		byBearer.Dead()
		s.Post(Auth+"/logout", nil, Header("Authorization", kept.Access)).Fails(401, "invalid_token")
		s.Post(Auth+"/logout", J{"refresh_token": kept.Access}).Fails(401, "invalid_refresh_token")
		sloppy, narrowed := s.Login("ada"), s.Session(s.PasswordGrant("ada", F{"resource": "https://api.example.com"}))
		s.Post(Auth+"/logout", J{"refresh_token": sloppy.Refresh + "\n"}, Bearer("undefined")).Fails(401, "invalid_token")
		narrowed.Post(Auth+"/logout", nil).Want(200)
		sloppy.Dead()
		narrowed.Dead()
		kept.Alive()

		s.Clock.Advance(time.Hour)
		byExpired.Post(Auth+"/logout", nil).Want(200)
		byExpired.Dead()

		another := s.Login("ada")
		kept.Rotate().Post(Auth+"/logout-all", nil).Want(200)
		kept.Dead()
		another.Dead()
		bob.Rotate().Alive()
	})
}
