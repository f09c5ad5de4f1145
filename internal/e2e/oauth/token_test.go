package oauth

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestClaims(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		ada, now := s.Register("ada", J{"username": "ada", "name": "Ada L"}), s.Clock.Now().Unix()
		r := s.PasswordGrant("ada", nil).Want(200).Has("scope", "profile email", "id_token", nil).HasHeader("Cache-Control", "no-store")
		Equal(t, len(r.Str("refresh_token")), 64)
		JOSEHeader(t, r.Str("access_token")).Has("alg", "ES256", "typ", "at+jwt")
		Claims(t, r.Str("access_token")).Has("iss", s.Issuer, "sub", ada.ID, "aud", []string{"https://api.example.com", s.Issuer},
			"iat", now, "exp", now+900, "nbf", nil, "client_id", "app", "scope", "profile email", "token_use", "access", "auth_time", now,
			"amr", []string{"pwd"}, "role", "OPERATOR", "email", "ada@example.com", "email_verified", false, "username", "ada", "org_id", nil)

		r = s.PasswordGrant("ada", F{"scope": "openid profile orders", "resource": "https://files.example.com"}).Want(200)
		access := Claims(t, r.Str("access_token")).Has("aud", "https://files.example.com", "scope", "openid profile orders")
		JOSEHeader(t, r.Str("id_token")).Has("alg", "RS256", "typ", "JWT")
		Claims(t, r.Str("id_token")).Has("aud", "app", "sub", ada.ID, "sid", access.Str("sid"), "name", "Ada L", "preferred_username", "ada",
			"email", nil, "token_use", nil, "role", nil)

		r = s.PasswordGrant("ada", F{"scope": "openid"}, Basic("partner", OddSecret)).Want(200)
		Claims(t, r.Str("access_token")).Has("aud", s.Issuer+"/oauth/userinfo", "email", nil)

		r = s.PasswordGrant("ada", F{"client_id": "gateway", "scope": "openid"}).Want(200).Has("refresh_token", nil, "expires_in", 60)
		JOSEHeader(t, r.Str("access_token")).Has("alg", "RS256", "typ", "JWT")
		JOSEHeader(t, r.Str("id_token")).Has("alg", "ES256")
		s.Session(r).Me().Want(200)
	})
}

func TestTokenRequests(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		s.Register("ada")
		good := F{"grant_type": "password", "username": "ada@example.com", "password": Password}.Encode()
		token := func(body any, options ...Option) *Response { return s.Post("/oauth/token", body, options...) }

		token(good, Basic("partner", OddSecret)).Want(200)
		token(good, Basic("partner", url.QueryEscape(OddSecret))).Want(200)
		token(good+"&client_id=partner", Basic("partner", OddSecret)).Want(200)
		token(good + "&client_id=partner&client_secret=" + url.QueryEscape(OddSecret)).Want(200)
		token(good, Basic("app", "")).Want(200)
		token(good+"&client_id=app&client_secret=&scope=&unknown=1").Want(200).Has("scope", "profile email")
		token(`{"grant_type": "password", "username": "ada@example.com", "password": "` + Password + `", "scope": null}`).Want(200)
		r := token(good + "&resource=https://api.example.com&resource=https://files.example.com").Want(200)
		Claims(t, r.Str("access_token")).Has("aud", []string{"https://api.example.com", "https://files.example.com"})

		token(good, Basic("partner", "wrong")).Fails(401, "invalid_client").HasHeader("WWW-Authenticate", `Basic realm="mintmark"`)
		for _, extra := range []string{"&client_id=partner", "&client_id=nobody", "&client_id=app&client_secret=x", "&client_secret=x"} {
			token(good+extra).Fails(401, "invalid_client")
		}
		token(good+"&client_id=app", Basic("partner", OddSecret)).Fails(400, "invalid_request")
		token(good+"&client_secret=x", Basic("partner", OddSecret)).Fails(400, "invalid_request")
		token(good+"&client_id=plain").Fails(400, "unauthorized_client")
		token(good+"&scope=mintmark:admin").Fails(400, "invalid_scope")
		token(good+"&scope=billing").Fails(400, "invalid_scope").Says("billing")
		token(good+"&resource=https://other.example.com").Fails(400, "invalid_target")
		token("grant_type=implicit").Fails(400, "unsupported_grant_type")
		for body, field := range map[string]string{
			"": "grant_type", "grant_type=password&username=ada": "password", "grant_type=refresh_token": "refresh_token",
			good + "&scope=email&scope=email": "scope", good + "&scope=%00": "scope", good + "&scope=%ff": "scope", good + "&scope=%": "form-encoded",
			`{"grant_type":"password","grant_type":"password"}`: "grant_type", `{"grant_type":{}}`: "grant_type",
		} {
			token(body).Fails(400, "invalid_request").Says(field)
		}
		s.Post("/oauth/token?password="+url.QueryEscape(Password), "grant_type=password&username=ada@example.com").Fails(400, "invalid_request").Says("password")
		s.Get("/oauth/token").Fails(405, "invalid_request")
	})
}

func TestEveryBadTokenGetsTheSame401(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		s := Run(t, Setup{DB: e.Ready(t), YAML: ClientsYAML + "  - {id: brief, first_party: true, grants: [password], access_ttl: 1s}"})
		ada := s.Register("ada")
		parts, kid := strings.Split(ada.Access, "."), JOSEHeader(t, ada.Access).Str("kid")
		b64 := func(text string) string { return base64.RawURLEncoding.EncodeToString([]byte(text)) }
		resign := func(alg jose.SignatureAlgorithm, key any) string {
			signer, err := jose.NewSigner(jose.SigningKey{Algorithm: alg, Key: key}, new(jose.SignerOptions).WithType("at+jwt").WithHeader("kid", kid))
			Check(t, err)
			signed, err := signer.Sign([]byte(ada.Claims().Body))
			Check(t, err)
			compact, _ := signed.CompactSerialize()
			return compact
		}
		stranger, _ := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
		loggedOut := s.Login("ada")
		loggedOut.Post(Auth+"/logout", nil).Want(200)
		expired := s.Session(s.PasswordGrant("ada", F{"client_id": "brief"}))
		Eventually(t, "the token expires", func() bool { return time.Now().Unix() >= int64(expired.Claims().Int("exp")) })

		for name, token := range map[string]string{
			"truncated":               ada.Access[:len(ada.Access)-6],
			"two parts":               parts[0] + "." + parts[1],
			"expired":                 expired.Access,
			"unsigned":                b64(`{"alg":"none","typ":"at+jwt","kid":"`+kid+`"}`) + "." + parts[1] + ".",
			"HS256 with the JWKS":     resign(jose.HS256, []byte(s.Get("/.well-known/jwks.json").Body)),
			"another key, our kid":    resign(jose.ES256, stranger),
			"altered":                 parts[0] + "." + b64(strings.Replace(ada.Claims().Body, "profile", "PROFILE", 1)) + "." + parts[2],
			"foreign":                 Start(t, Setup{DB: e.Empty(t), YAML: "issuer: " + s.Issuer}).Register("ada").Access,
			"our key, another issuer": Start(t, Setup{DB: s.DB}).Login("ada").Access,
			"another audience":        s.PasswordGrant("ada", F{"resource": "https://api.example.com"}).Want(200).Str("access_token"),
			"third party":             s.PasswordGrant("ada", nil, Basic("partner", OddSecret)).Want(200).Str("access_token"),
			"ID token":                s.PasswordGrant("ada", F{"scope": "openid", "client_id": "gateway"}).Want(200).Str("id_token"),
			"refresh token":           ada.Refresh,
			"logged out":              loggedOut.Access,
			"not text":                "\xff\xfe",
		} {
			t.Log(name)
			s.Get(Auth+"/me", Bearer(token)).Fails(401, "invalid_token").Has("detail", "The access token is missing, invalid or expired.").
				HasHeader("WWW-Authenticate", `Bearer realm="mintmark", error="invalid_token"`)
		}
		s.Get(Auth+"/me").Fails(401, "invalid_token").HasHeader("WWW-Authenticate", `Bearer realm="mintmark"`)
		ada.Alive()
	})
}

func TestJWKS(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		r := s.Get("/.well-known/jwks.json").Want(200).HasHeader("Cache-Control", "public, max-age=300").
			Has("keys.*.alg", []string{"ES256", "ES256", "RS256", "RS256"}, "keys.*.d", make([]any, 4))
		var set jose.JSONWebKeySet
		Check(t, json.Unmarshal([]byte(r.Body), &set))
		for _, key := range set.Keys {
			thumbprint, _ := key.Thumbprint(crypto.SHA256)
			Equal(t, key.KeyID, base64.RawURLEncoding.EncodeToString(thumbprint))
		}
		s.Get("/.well-known/jwks.json", Header("If-None-Match", "W/"+r.Header.Get("ETag"))).Want(304)
	})
}

func TestIssuerWithAPath(t *testing.T) {
	for _, issuer := range []string{"https://id.example.com/auth", "https://id.example.com/auth/"} {
		t.Run(issuer, func(t *testing.T) {
			Each(t, "issuer: "+issuer, func(_ *testing.T, s *Server) {
				root := strings.TrimSuffix(s.Base, "/auth")
				for _, name := range []string{"openid-configuration", "oauth-authorization-server"} {
					for _, address := range []string{root + "/auth/.well-known/" + name, root + "/.well-known/" + name + "/auth"} {
						s.Get(address, Header("X-Forwarded-Host", "other.example")).Want(200).
							Has("issuer", issuer, "token_endpoint", "https://id.example.com/auth/oauth/token")
					}
				}
				ada := s.Register("ada")
				ada.Claims().Has("iss", issuer, "aud", issuer)
				ada.Alive()
				s.Get(root + "/readyz").Want(200)
				s.Post(root+"/oauth/token", nil).Want(404)
			})
		})
	}
}

func TestCORS(t *testing.T) {
	Each(t, "cors_origins: [https://app.example.com]", func(t *testing.T, s *Server) {
		preflight := func(path, origin string) *Response {
			return s.Do("OPTIONS", path, nil, Header("Origin", origin), Header("Access-Control-Request-Method", "POST"),
				Header("Access-Control-Request-Headers", "authorization"))
		}
		const allow, credentials = "Access-Control-Allow-Origin", "Access-Control-Allow-Credentials"
		for _, path := range []string{"/oauth/token", "/oauth/userinfo", "/oauth/revoke", "/.well-known/jwks.json", "/.well-known/openid-configuration"} {
			preflight(path, "https://any.example").Want(204).HasHeader(allow, "*").HasHeader(credentials, "").HasHeader("Access-Control-Allow-Headers", "authorization")
		}
		preflight(Auth+"/me", "https://app.example.com").HasHeader(allow, "https://app.example.com").HasHeader(credentials, "true")
		preflight(Auth+"/me", "https://any.example").HasHeader(allow, "")
		preflight(Auth+"/me", "http://localhost:3000").HasHeader(allow, "")
		for _, refused := range []*Response{s.Post("/oauth/token", nil, Header("Origin", "https://any.example")), s.Get(Auth+"/me", Header("Origin", "https://app.example.com"))} {
			for _, name := range []string{"Retry-After", "RateLimit-Reset", "WWW-Authenticate"} {
				if !strings.Contains(refused.Header.Get("Access-Control-Expose-Headers"), name) {
					t.Errorf("%s: %s is not exposed", refused, name)
				}
			}
		}
	})
}
