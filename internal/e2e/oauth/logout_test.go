package oauth

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const byeURI = "https://app.example.com/bye"

func logout(v *Visitor, params F) *Response { return v.Open("/oauth/logout?" + params.Encode()) }

func TestRPInitiatedLogout(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		elsewhere := s.Register("ada")
		for _, c := range []struct {
			name   string
			params func(hint string) F
			asks   bool
			ends   string
		}{
			{"everything", func(h string) F { return F{"id_token_hint": h, "post_logout_redirect_uri": byeURI, "state": "a&b"} }, false, byeURI + "?state=a%26b"},
			{"no state", func(h string) F { return F{"id_token_hint": h, "post_logout_redirect_uri": byeURI} }, false, byeURI},
			{"no redirect", func(h string) F { return F{"id_token_hint": h, "state": "s"} }, false, ""},
			{"nothing", func(string) F { return F{} }, true, ""},
			{"only state", func(string) F { return F{"state": "s"} }, true, ""},
			{"no hint", func(string) F { return F{"post_logout_redirect_uri": byeURI} }, true, ""},
			{"only client_id", func(string) F { return F{"client_id": "app", "post_logout_redirect_uri": byeURI} }, true, byeURI},
			{"altered hint", func(h string) F {
				return F{"id_token_hint": h[:len(h)-8], "client_id": "app", "post_logout_redirect_uri": byeURI}
			}, true, ""},
		} {
			t.Log(c.name)
			v := s.SignedIn("ada")
			first, sibling := TokensFor(t, v), s.Session(TokensFor(t, v))
			s.Clock.Advance(time.Hour)
			r := logout(v, c.params(first.Str("id_token")))
			if c.asks {
				r.Want(200).Says("Sign out?")
				sibling.Rotate()
				r = v.Press("Sign out")
			}
			if r.HasHeader("Location", c.ends); c.ends == "" {
				r.Says("You are signed out")
			}
			s.Session(first).Dead()
			sibling.Dead()
			SentBack(t, Authorize(v, F{"prompt": "none"}), "login_required")
		}
		elsewhere.Rotate().Alive()
	})
}

func TestLogoutRequestsThatEndNothing(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		s.Register("ada")
		s.Register("eve")
		v := s.SignedIn("ada")
		mine := TokensFor(t, v)
		hint := mine.Str("id_token")
		for _, bad := range []F{{"post_logout_redirect_uri": AppURI}, {"post_logout_redirect_uri": byeURI + "?x=1"}, {"client_id": "shop"}} {
			logout(v, Merged(F{"id_token_hint": hint}, bad)).Want(400).HasHeader("Location", "")
		}
		for _, other := range []string{mine.Str("access_token"), TokensFor(t, s.SignedIn("eve")).Str("id_token"), TokensFor(t, s.SignedIn("ada")).Str("id_token")} {
			logout(v, F{"id_token_hint": other}).Says("Sign out?")
		}
		s.Session(mine).Me().Want(200)

		// An app that revokes its own token first, and posts, is still not asked.
		s.Post("/oauth/revoke", F{"token": mine.Str("refresh_token")}).Want(200)
		v.Open(v.Post("/oauth/logout", F{"id_token_hint": hint}).Location().String()).Says("You are signed out")
		Equal(t, IsSignedIn(v), false)
	})
}

func TestBackChannelLogoutIsRetried(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		var attempts atomic.Int32
		received := make(chan string, 4)
		shop := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if attempts.Add(1) == 1 {
				w.WriteHeader(http.StatusBadGateway)
				return
			}
			received <- r.PostFormValue("logout_token")
		}))
		defer shop.Close()
		s := Start(t, Setup{DB: e.Ready(t), YAML: OpenIDYAML, Env: []string{"MINTMARK_CLIENTS_SHOP_BACKCHANNEL_LOGOUT_URI=" + shop.URL}})
		ada, v := s.Register("ada"), s.SignedIn("ada")
		Authorize(v, AsShop)
		sid := s.Session(RedeemAsShop(s.Client, CodeOf(t, v.Press("Allow")))).Claims().Str("sid")
		logout(v, F{"id_token_hint": TokensFor(t, v).Str("id_token")})
		Eventually(t, "the first attempt fails", func() bool { return strings.Contains(s.Log.String(), "client shop answered 502") })
		s.Clock.Advance(5 * time.Second)
		Eventually(t, "the retry arrives", func() bool { return len(received) == 1 })

		token := <-received
		provider, err := oidc.NewProvider(t.Context(), s.Issuer)
		Check(t, err)
		_, err = provider.Verifier(&oidc.Config{ClientID: "shop", Now: s.Clock.Now}).Verify(t.Context(), token)
		Check(t, err)
		JOSEHeader(t, token).Has("typ", "logout+jwt")
		Claims(t, token).Has("sub", ada.ID, "sid", sid, "nonce", nil, "events", J{"http://schemas.openid.net/event/backchannel-logout": J{}})
		s.Get(Auth+"/me", Bearer(token)).Fails(401, "invalid_token")
		s.Get("/oauth/userinfo", Bearer(token)).Fails(401, "invalid_token")
		SentBack(t, Authorize(v, AsShop, F{"id_token_hint": token}), "invalid_request")
	})
}
