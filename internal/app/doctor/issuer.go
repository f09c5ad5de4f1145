package doctor

import (
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"slices"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

// front asks at the issuer's URL, as a user's browser would.
type front struct {
	cfg    *config.Config
	own    installation
	client *http.Client
}

type answer struct {
	status int
	header http.Header
	body   []byte
	// from is our end of the connection.
	from string
}

// checkFront reports on the issuer's URL, and on whatever stands between it and the server.
func checkFront(ctx context.Context, cfg *config.Config, own installation) (issuer, proxy Finding) {
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	transport := &http.Transport{DialContext: dialAsBrowser} // which also keeps it to HTTP/1.1
	if !config.IsBrowserLoopback(cfg.Hostname()) {
		transport.Proxy = http.ProxyFromEnvironment
	}
	defer transport.CloseIdleConnections()
	f := &front{cfg, own, &http.Client{Transport: transport, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}}
	switch issuer = f.checkIssuer(ctx); {
	case issuer.Status != OK:
		return issuer, found(Skipped, "it can be tried once the issuer answers")
	case own.box == nil:
		return issuer, found(Skipped, "it can be tried once the database and the master key can be read")
	}
	return issuer, f.checkProxy(ctx)
}

func dialAsBrowser(ctx context.Context, network, addr string) (net.Conn, error) {
	if host, port, _ := net.SplitHostPort(addr); config.IsBrowserLoopback(host) && !config.IsLoopback(host) {
		addr = net.JoinHostPort("localhost", port)
	}
	return new(net.Dialer).DialContext(ctx, network, addr)
}

func (f *front) get(ctx context.Context, path string, header http.Header) (*answer, error) {
	a := &answer{}
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(c httptrace.GotConnInfo) { a.from = c.Conn.LocalAddr().String() }})
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, f.cfg.URL(path), nil)
	if err != nil {
		return nil, err
	}
	maps.Copy(request.Header, header)
	request.Header.Set("User-Agent", "Mintmark doctor")
	response, err := f.client.Do(request)
	if err != nil {
		return nil, errors.Unwrap(err) // without the URL, which the finding names
	}
	defer response.Body.Close()
	a.status, a.header = response.StatusCode, response.Header
	a.body, err = io.ReadAll(io.LimitReader(response.Body, 1<<20))
	return a, err
}

func (f *front) checkIssuer(ctx context.Context) Finding {
	issuer := f.cfg.Issuer
	a, err := f.get(ctx, "/.well-known/openid-configuration", nil)
	if err != nil {
		return f.unreachable(err)
	}
	var document struct {
		Issuer string `json:"issuer"`
		// Code is in Mintmark's own errors.
		Code string `json:"code"`
	}
	_ = json.Unmarshal(a.body, &document) // whatever else answers has neither
	switch {
	case a.status >= http.StatusBadGateway && a.status <= http.StatusGatewayTimeout && f.own.unborn:
		return f.notStarted()
	case a.status >= http.StatusInternalServerError:
		return found(Failed, "%s answers %d; start `mintmark serve`, and point the proxy at listen (%s)", issuer, a.status, f.cfg.Listen)
	case a.status/100 == 3:
		return found(Failed, "%s redirects to %s; set issuer to the final URL, or have the proxy pass requests on", issuer, withoutQuery(a.header.Get("Location")))
	case document.Code == "not_found":
		return found(Failed, "a Mintmark answers at %s, but not under this path; have the proxy pass paths on unchanged, and restart the server if issuer has changed", issuer)
	case a.status != http.StatusOK || document.Issuer == "":
		return found(Failed, "%s answers %d with something that is not the discovery document; have the proxy pass everything under it to listen (%s), with no sign-in of its own",
			issuer, a.status, f.cfg.Listen)
	case document.Issuer != issuer:
		return found(Failed, "the server at %s calls itself %.200q; set issuer to the URL that users reach, and restart the server", issuer, document.Issuer)
	}
	return f.checkKeys(ctx)
}

func withoutQuery(address string) string {
	u, err := url.Parse(address)
	if err != nil {
		return "another URL"
	}
	u.User, u.RawQuery, u.Fragment = nil, "", ""
	return cmp.Or(u.String(), "another URL")
}

func (f *front) notStarted() Finding {
	return found(Warning, "no server answers at %s yet; start `mintmark serve`, and run this again", f.cfg.Issuer)
}

func (f *front) unreachable(err error) Finding {
	cure := "start `mintmark serve`, and check that issuer leads to listen (" + f.cfg.Listen + ") from this machine"
	switch {
	case errors.As(err, new(*tls.CertificateVerificationError)):
		cure = "serve a current certificate for this name with its whole chain, or trust its issuer with SSL_CERT_FILE"
	case errors.Is(err, http.ErrSchemeMismatch), errors.As(err, new(tls.RecordHeaderError)):
		cure = "set tls, or put a TLS proxy on that port"
	case errors.As(err, new(*net.DNSError)):
		cure = "check the name in issuer, and its DNS record"
	case f.own.unborn:
		return f.notStarted()
	}
	return found(Failed, "cannot reach %s: %v; %s", f.cfg.Issuer, err, cure)
}

// checkKeys tells this installation from another of the same name, such as the staging one.
func (f *front) checkKeys(ctx context.Context) Finding {
	a, err := f.get(ctx, "/.well-known/jwks.json", nil)
	if err != nil {
		return f.unreachable(err)
	}
	type key struct {
		ID string `json:"kid"`
	}
	var set struct {
		Keys []key `json:"keys"`
	}
	if json.Unmarshal(a.body, &set) != nil || len(set.Keys) == 0 {
		return found(Failed, "%s answers %d with no keys; have the proxy pass on all of /.well-known/", f.cfg.URL("/.well-known/jwks.json"), a.status)
	}
	ours := slices.ContainsFunc(f.own.keys, func(k storage.SigningKey) bool { return slices.Contains(set.Keys, key{k.ID}) })
	switch {
	case ours:
		return found(OK, "%s answers, with this database's signing keys", f.cfg.Issuer)
	case f.own.keys == nil && !f.own.unborn:
		return found(OK, "%s answers; without the database, it cannot be told from another installation", f.cfg.Issuer)
	}
	return found(Failed, "%s is served by another installation, whose signing keys are not this database's; point the proxy at this one, or use that server's --config and directory",
		f.cfg.Issuer)
}
