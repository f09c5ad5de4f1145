package packaging

import (
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/security"
	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// front is the TLS before an issuer and an app. Their hosts are under .localhost, where an https issuer has the defaults of production.
type front struct {
	t           *testing.T
	issuer, app string
	// addr is nginx's. dir has its files.
	addr, dir string
	nginx     *Daemon
	// resolver is an HTTP proxy that leads to those hosts, which neither Go nor the tests' Chromium would find.
	resolver string
}

func newFront(t *testing.T, appAddr string) *front {
	t.Helper()
	Program(t, "nginx", "nginx")
	app := httptest.NewUnstartedServer(httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: appAddr}))
	app.Config.ErrorLog = log.New(io.Discard, "", 0) // Chromium breaks off its first handshake
	app.StartTLS()
	resolver := httptest.NewServer(http.HandlerFunc(tunnel))
	t.Cleanup(app.Close)
	t.Cleanup(resolver.Close)
	f := &front{t: t, addr: FreeAddr(), dir: t.TempDir(), resolver: resolver.URL}
	f.issuer, f.app = "https://id.localhost"+port(f.addr), "https://app.localhost"+port(app.URL)
	certify := exec.Command(Program(t, "openssl", "openssl"), strings.Fields("req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 "+
		"-subj /CN=id.localhost -addext subjectAltName=DNS:id.localhost -keyout privkey.pem -out fullchain.pem")...)
	certify.Dir = f.dir
	Check(t, certify.Run())
	return f
}

// tunnel connects a host under .localhost to the same port on loopback, and refuses any other.
func tunnel(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodConnect || !strings.Contains(r.Host, ".localhost:") {
		http.Error(w, "only https under .localhost", http.StatusForbidden)
		return
	}
	server, err := net.Dial("tcp", "127.0.0.1"+port(r.Host))
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadGateway)
		return
	}
	defer server.Close()
	client, _, err := http.NewResponseController(w).Hijack()
	if err != nil {
		return
	}
	_, _ = io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")
	go func() {
		_, _ = io.Copy(client, server)
		_ = client.Close()
	}()
	_, _ = io.Copy(server, client)
}

// environ lets curl and Go programs reach the issuer, and trust its certificate.
func (f *front) environ() []string {
	certificate := filepath.Join(f.dir, "fullchain.pem")
	return []string{"HTTPS_PROXY=" + f.resolver, "https_proxy=" + f.resolver, "NO_PROXY=", "no_proxy=", "SSL_CERT_FILE=" + certificate, "CURL_CA_BUNDLE=" + certificate}
}

// tab has cookies of its own, reaches both hosts, and takes their self-signed certificates.
func (f *front) tab(browser *Tab) *Tab {
	f.t.Helper()
	ctx, closeProfile := chromedp.NewContext(browser.Ctx, chromedp.WithNewBrowserContext(func(p *target.CreateBrowserContextParams) {
		p.ProxyServer, p.ProxyBypassList = f.resolver, "<-loopback>"
	}))
	f.t.Cleanup(closeProfile)
	Check(f.t, chromedp.Do(ctx))
	b := (&Tab{T: f.t, Ctx: ctx}).NewTab()
	_, err := chromedp.Call(b.Ctx, security.SetIgnoreCertificateErrors, security.SetIgnoreCertificateErrorsParams{Ignore: true})
	Check(f.t, err)
	return b
}

// load runs nginx with this in its http block, in place of the one that was running.
func (f *front) load(conf string) {
	f.t.Helper()
	if f.nginx != nil {
		f.nginx.Stop(os.Kill)
	}
	conf = strings.NewReplacer("listen 443", "listen "+f.addr, "/etc/ssl/id.example.com", f.dir, "/var/log/nginx", f.dir, "id.example.com", "id.localhost").Replace(conf)
	f.nginx = Background(f.t, Nginx(f.t, f.dir, conf), f.addr)
}
