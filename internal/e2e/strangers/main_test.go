package strangers

import (
	"maps"
	"net/url"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMain(m *testing.M) { Main(m) }

const (
	orders  = "https://mcp.example.com/mcp"
	files   = "https://files.example.com"
	closed  = "https://payroll.example.com"
	webURI  = "https://agent.example.net/cb"
	homeURI = "http://127.0.0.1:4000/cb"

	openYAML = `
clients:
  - {id: api, secret: api secret, grants: [client_credentials], scopes: [reports]}
resources:
  - {id: ` + closed + `, scopes: {payroll: {}}}
  - id: ` + orders + `
    name: Orders
    open: true
    scopes:
      orders.read: {description: See your orders}
      orders.write: {description: Change your orders}
      orders.admin: {description: Manage all orders, allow: {role: ADMIN}}
`
	twoOpenYAML = openYAML + "  - {id: " + files + ", name: Files, open: true, scopes: {files.read: {}}}\n"
)

func metadata(changes ...J) J {
	all := J{"client_name": "Agent", "redirect_uris": []string{webURI, homeURI}, "grant_types": []string{"authorization_code", "refresh_token"}, "token_endpoint_auth_method": "none"}
	for _, change := range changes {
		maps.Copy(all, change)
	}
	maps.DeleteFunc(all, func(_ string, value any) bool { return value == nil })
	return all
}

// agent is a self-registered client.
type agent struct {
	*Client
	id, redirectURI string
	// credentials go with each request to the token endpoint.
	credentials func() F
}

func known(c *Client, id string) *agent {
	return &agent{c, id, webURI, func() F { return F{"client_id": id} }}
}

func register(c *Client, changes ...J) *agent {
	c.T.Helper()
	r := c.Post("/oauth/register", metadata(changes...)).Want(201)
	a := known(c, r.Str("client_id"))
	a.credentials = func() F { return F{"client_id": a.id, "client_secret": r.Str("client_secret")} }
	return a
}

func publish(c *Client, site *Site, path string, changes ...J) *agent {
	site.Serve(site.URL+path, metadata(append([]J{{"client_id": site.URL + path}}, changes...)...))
	return known(c, site.URL+path)
}

func (a *agent) path() string { return Admin + "/clients/" + url.PathEscape(a.id) }

func (a *agent) query(more ...F) string {
	return AuthorizeForm(append([]F{{"client_id": a.id, "redirect_uri": a.redirectURI, "scope": "", "resource": orders}}, more...)...).Encode()
}

func (a *agent) authorize(v *Visitor, more ...F) *Response {
	a.T.Helper()
	return v.Open("/oauth/authorize?" + a.query(more...))
}

// allow presses the button, and does not follow the redirect to wherever the app is.
func allow(v *Visitor) *Response {
	v.T.Helper()
	_, action, values := v.Fill("Allow")
	return v.Post(action, values).Want(303)
}

func (a *agent) redeem(sentBack *Response) *Response {
	a.T.Helper()
	code := sentBack.Location().Query().Get("code")
	return a.Post("/oauth/token", Merged(a.credentials(), F{"grant_type": "authorization_code", "code": code, "redirect_uri": a.redirectURI, "code_verifier": CodeVerifier}))
}

func (a *agent) signIn(v *Visitor, more ...F) *Response {
	a.T.Helper()
	a.authorize(v, more...).Want(200).Says("Nobody has checked")
	return a.redeem(allow(v)).Want(200)
}

func (a *agent) refresh(tokens *Response, more ...F) *Response {
	a.T.Helper()
	return a.RefreshGrant(tokens.Str("refresh_token"), Merged(append([]F{a.credentials()}, more...)...))
}

func active(c *Client, tokens *Response) bool {
	return c.Post("/oauth/introspect", F{"token": tokens.Str("access_token")}, Basic("api", "api secret")).Want(200).At("active") == true
}

// shown asserts an error page, and no redirect.
func shown(r *Response, text string) { r.Want(400).HasHeader("Location", "").Says(text) }

func eachWithSite(t *testing.T, yaml string, test func(*testing.T, *Server, *Site)) {
	EachEngine(t, func(t *testing.T, e Engine) {
		site := NewSite(t)
		test(t, Start(t, site.TrustedBy(Setup{DB: e.Ready(t), YAML: yaml})), site)
	})
}

// browser is a new user's, signed in. The first user of a server is its OPERATOR.
func browser(c *Client, name string) (*Session, *Visitor) { return c.Register(name), c.SignedIn(name) }
