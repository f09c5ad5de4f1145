package stronger

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func openPushed(v *Visitor, clientID string, pushed *Response, more ...F) *Response {
	v.T.Helper()
	return v.Open("/oauth/authorize?" + Merged(append(more, F{"client_id": clientID, "request_uri": pushed.Str("request_uri")})...).Encode())
}

func TestPushedRequests(t *testing.T) {
	Each(t, OpenIDYAML+"  - {id: strict, require_par: true, first_party: true, redirect_uris: ["+AppURI+"]}", func(t *testing.T, s *Server) {
		s.Register("ada")
		v, tickets := s.SignedIn("ada"), s.DB.Count(t, "mintmark_tickets")
		push := func(more ...F) *Response {
			return s.Post("/oauth/par", AuthorizeForm(append([]F{{"client_id": "strict"}}, more...)...))
		}
		for code, bad := range map[string]F{
			"invalid_request": {"redirect_uri": ShopURI}, "invalid_scope": {"scope": "orders"}, "invalid_target": {"resource": orders},
			"unsupported_response_type": {"response_type": "token"}, "request_not_supported": {"request": "x"},
		} {
			push(bad).Fails(400, code)
		}
		push(F{"request_uri": "urn:ietf:params:oauth:request_uri:x"}).Fails(400, "invalid_request")
		push(F{"code_challenge": "", "code_challenge_method": ""}).Fails(400, "invalid_request")
		push(AsShop).Fails(401, "invalid_client")
		SentBack(t, Authorize(v, F{"client_id": "strict"}), "invalid_request")
		SentBack(t, s.Get(Auth+"/oauth/google/start?"+F{"client_id": "strict", "redirect_uri": AppURI, "code_challenge": CodeChallenge, "state": "xyz"}.Encode()), "invalid_request")

		pushed, late, slow := push().Want(201).Has("expires_in", 60).HasHeader("Cache-Control", "no-store"), push(), push()
		Equal(t, s.DB.Count(t, "mintmark_tickets"), tickets)
		refused := func(r *Response) { r.Want(400).HasHeader("Location", "").Says("request_uri") }
		refused(openPushed(v, "app", pushed))
		refused(v.Open("/oauth/authorize?client_id=strict&request_uri=" + pushed.Str("request_uri") + "AAAA"))

		// It can be opened until it has given its code, and nothing beside it counts.
		early, patient := s.Visitor(), s.Visitor()
		openPushed(early, "strict", pushed).Says("Sign in")
		openPushed(patient, "strict", slow).Says("Sign in")
		sentBack := openPushed(v, "strict", pushed, F{"state": "other", "scope": "profile", "redirect_uri": ShopURI})
		Equal(t, sentBack.Location().Query().Get("state"), "xyz")
		Redeem(s.Client, CodeOf(t, sentBack), F{"client_id": "strict"}).Want(200).Has("scope", "openid email")
		refused(openPushed(v, "strict", pushed))
		SentBack(t, early.SignIn("ada"), "invalid_request_uri")

		s.Advance(time.Minute)
		refused(openPushed(v, "strict", late))
		s.Advance(30 * time.Minute)
		CodeOf(t, patient.SignIn("ada"))

		racing := push()
		_, all := AtOnce(6, func(int) *Response {
			return v.Get("/oauth/authorize?" + F{"client_id": "strict", "request_uri": racing.Str("request_uri")}.Encode())
		})
		codes := 0
		for _, r := range all {
			codes += strings.Count(r.Header.Get("Location"), "code=")
		}
		Equal(t, codes, 1)
	})
}

func TestFAPI2(t *testing.T) {
	key, rsa := NewClientKey(t, "PS256"), NewClientKey(t, "RS256")
	EachBinary(t, "clients:"+keyed("bank", key, "profile: fapi2"), func(t *testing.T, p *Process) {
		p.Register("ada")
		v, proofKey := p.SignedIn("ada"), NewClientKey(t, "ES256")
		push := func(assertion F, more ...F) *Response {
			return p.Post("/oauth/par", AuthorizeForm(append(more, F{"client_id": "bank"}, assertion)...))
		}
		asserts := func() F { return key.Asserts("bank", p.Issuer) }
		SentBack(t, Authorize(v, F{"client_id": "bank"}), "invalid_request")
		push(rsa.Asserts("bank", p.Issuer)).Fails(401, "invalid_client").Says("RS256")
		for _, aud := range []any{p.Issuer + token, p.Issuer + "/oauth/par", []string{p.Issuer}} {
			push(key.Asserts("bank", "", J{"aud": aud})).Fails(401, "invalid_client").Says("as its aud")
		}
		push(asserts(), F{"code_challenge": "", "code_challenge_method": ""}).Fails(400, "invalid_request").Says("PKCE")
		push(asserts(), F{"redirect_uri": "", "scope": "email"}).Fails(400, "invalid_request").Says("redirect_uri")

		form := F{"grant_type": "authorization_code", "code": CodeOf(t, openPushed(v, "bank", push(asserts()).Want(201))), "redirect_uri": AppURI, "code_verifier": CodeVerifier}
		p.Post(token, Merged(form, asserts())).Fails(400, "invalid_dpop_proof")
		p.Post(token, Merged(form, asserts()), rsa.Proves()).Fails(400, "invalid_dpop_proof").Says("RS256")
		tokens := p.Post(token, Merged(form, asserts()), proofKey.Proves()).Want(200).Has("token_type", "DPoP")
		JOSEHeader(t, tokens.Str("id_token")).Has("alg", "ES256")
		for range 2 { // the refresh token stays, and is bound to the client rather than to a proof's key
			next := NewClientKey(t, "EdDSA")
			p.RefreshGrant(tokens.Str("refresh_token"), asserts()).Fails(400, "invalid_dpop_proof")
			again := p.RefreshGrant(tokens.Str("refresh_token"), asserts(), next.Proves()).Want(200).Has("refresh_token", tokens.Str("refresh_token"))
			p.Get("/oauth/userinfo", next.Presents(again.Str("access_token"))).Want(200)
		}
	})
}

// Another client's wrong clock, or RS256, gets through.
func TestFAPI2HoldsEveryProofToItsRules(t *testing.T) {
	key, pss, rsa := NewClientKey(t, "ES256"), NewClientKey(t, "PS256"), NewClientKey(t, "RS256") // the last two are one key
	Each(t, "clients:"+keyed("bank", key, "profile: fapi2")+keyed("shop", key, "require_dpop: true"), func(t *testing.T, s *Server) {
		key, pss, rsa := new(*key), new(*pss), new(*rsa)
		key.Now, pss.Now, rsa.Now = s.Clock.Now, s.Clock.Now, s.Clock.Now
		ask := func(id string, change J) *Response {
			return s.Post(token, Merged(machineGrant, key.Asserts(id, s.Issuer)), pss.Proves(change))
		}
		now := s.Clock.Now().Unix()
		for _, claim := range []string{"iat", "nbf"} {
			ask("bank", J{claim: now + 10}).Want(200)
			nonce := ask("shop", J{claim: now + 90}).Fails(400, "use_dpop_nonce").Header.Get("DPoP-Nonce")
			ask("bank", J{claim: now + 90, "nonce": nonce}).Fails(400, "invalid_dpop_proof").Says("a minute ahead")
			ask("shop", J{claim: now + 90, "nonce": nonce}).Want(200)
		}
		access := ask("bank", nil).Want(200).Str("access_token")
		s.Post(Auth+"/logout", nil, rsa.Presents(access)).Want(401).Says("RS256")
		s.Post(Auth+"/logout", nil, pss.Presents(access)).Want(200)
		s.Post(Auth+"/logout", nil, rsa.Presents(ask("shop", nil).Str("access_token"))).Want(200)
	})
}

func TestOpenIDClientCompletesPARWithItsKeyAndDPoP(t *testing.T) {
	for _, alg := range []string{"ES256", "PS256", "EdDSA"} {
		key := NewClientKey(t, alg)
		t.Run(alg, func(t *testing.T) {
			yaml := "clients:" + keyed("bank", key, "profile: fapi2") + "\n  - {id: spa, redirect_uris: [" + AppURI + "]}"
			EachBinary(t, yaml, func(t *testing.T, p *Process) {
				private, err := key.Private.MarshalJSON()
				Check(t, err)
				if out, err := Node(t, "internal/e2e/node/fapi.js", p.Issuer, p.Register("ada").Email, Password, alg, string(private)).CombinedOutput(); err != nil {
					t.Fatalf("%v\n%s", err, out)
				}
			})
		})
	}
}
