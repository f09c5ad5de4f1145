package mcp

import (
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMain(m *testing.M) { Main(m) }

const (
	// exampleURL stands for the MCP server's address in a config.
	exampleURL = "http://127.0.0.1:8082/mcp"
	threeLines = "resources:\n  - id: " + exampleURL + "\n    open: true\n"

	clientName = "Test agent"
	// Nothing listens there: a Visitor stops at the redirect.
	redirectURI = "http://127.0.0.1:33418/cb"
)

func exampleConfig(t *testing.T) string {
	yaml, err := os.ReadFile(filepath.Join(Root(), "docs", "examples", "mcp.yaml"))
	Check(t, err)
	return string(yaml)
}

// site is Mintmark, with the example server behind it at url.
type site struct {
	*Client
	url string
}

// open puts a proxy before the example. Its address is in the config, so it must be known before either program starts.
func open(t *testing.T, e Engine, yaml string, env ...string) site {
	t.Helper()
	proxy := httptest.NewUnstartedServer(nil)
	t.Cleanup(proxy.Close)
	address := "http://" + proxy.Listener.Addr().String() + "/mcp"
	p := Run(t, Setup{DB: e.Ready(t), YAML: strings.ReplaceAll(yaml, exampleURL, address), Env: env})
	p.Register("root") // the first user becomes the operator
	example, err := url.Parse(Example(t, "mcp-server", "-issuer", p.Issuer, "-audience", address))
	Check(t, err)
	proxy.Config.Handler = httputil.NewSingleHostReverseProxy(example)
	proxy.Start()
	return site{p.Client, address}
}

// user is a person with a browser, which clients send to the issuer.
type user struct {
	*Session
	name    string
	browser *Visitor
	// approvals counts the consent pages that they have seen.
	approvals int
}

func (s site) user(name string) *user {
	return &user{Session: s.Register(name), name: name, browser: s.Visitor()}
}

// approve signs in if need be, and returns the address that the browser is sent back to.
func (u *user) approve(address string) string {
	u.browser.T.Helper()
	if u.browser.Open(address).Want(200); u.approvals == 0 {
		u.browser.SignIn(u.name)
	}
	u.approvals++
	u.browser.Page.Want(200).Says(clientName)
	return u.browser.Press("Allow").Location().String()
}
