package server

import "github.com/mintmark/mintmark/server/internal/oauth"

func (s *Server) addOAuth() {
	h := &oauth.Handlers{App: s.app}
	documents := door{server: s, fail: oauth.WriteError, cors: anyOrigin(), quiet: true}
	for _, path := range []string{"/.well-known/openid-configuration", "/.well-known/oauth-authorization-server"} {
		documents.add("GET HEAD", path, h.Discovery)
		// RFC 8414 §3.1 puts the issuer's path after the well-known one.
		documents.mount("GET HEAD", path+s.app.Config().Path(""), h.Discovery)
	}
	documents.add("GET HEAD", "/.well-known/jwks.json", h.JWKS)
	documents.add("GET", "/oauth/revocations", h.Revocations)

	// It has no CORS, which would answer a preflight itself with a status that a proxy takes for a yes.
	proxies := door{server: s, fail: oauth.WriteCheckError, quiet: true, bodiless: true}
	proxies.addAny("/oauth/check", h.Check)

	d := door{server: s, fail: oauth.WriteError, cors: anyOrigin()}
	d.add("POST", "/oauth/token", h.Token)
	d.add("GET POST", "/oauth/userinfo", h.Userinfo)
	d.add("POST", "/oauth/introspect", h.Introspect)
	d.add("POST", "/oauth/revoke", h.Revoke)
	d.add("POST", "/oauth/device", h.Device)
	d.add("POST", "/oauth/par", h.Push)
	d.add("POST", "/oauth/register", h.Register)
}
