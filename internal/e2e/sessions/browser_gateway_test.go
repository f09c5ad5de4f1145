package sessions

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// gateway is the network between a browser and Mintmark. It has a name of its own, which is not the issuer's.
type gateway struct {
	http.Handler
	url string
	// toWithhold is how many of the next refreshes are carried out and never answered. withheld counts those.
	toWithhold, withheld atomic.Int32
	dropsProofs          atomic.Bool
	// proofs and nonces count those that passed through.
	proofs, nonces atomic.Int32
}

func newGateway(t *testing.T, p *Process) *gateway {
	g := &gateway{}
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: p.Addr})
	proxy.ErrorHandler = func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusBadGateway) }
	proxy.ModifyResponse = func(r *http.Response) error {
		if r.Header.Get("DPoP-Nonce") != "" {
			g.nonces.Add(1)
		}
		path := r.Request.URL.Path
		if r.StatusCode == http.StatusOK && (path == "/oauth/token" || path == Auth+"/refresh") && g.withheld.Load() < g.toWithhold.Load() {
			g.withheld.Add(1)
			<-r.Request.Context().Done()
			return r.Request.Context().Err()
		}
		return nil
	}
	g.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if g.dropsProofs.Load() {
			r.Header.Del("DPoP")
		}
		if r.Header.Get("DPoP") != "" {
			g.proofs.Add(1)
		}
		proxy.ServeHTTP(w, r)
	})
	server := httptest.NewServer(g)
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	g.url = strings.Replace(server.URL, "127.0.0.1", "localhost", 1)
	return g
}

// strand starts a refresh, and returns once the issuer has carried it out. Its answer never reaches the page, where
// `stranded` is its promise.
func (g *gateway) strand(b *Tab, call string) {
	b.T.Helper()
	want := g.toWithhold.Add(1)
	b.Eval("void (window.stranded = " + call + ")")
	Eventually(b.T, "the issuer has refreshed", func() bool { return g.withheld.Load() == want })
}

// instruments gives a page's tests its clock, its timeouts and its IndexedDB.
const instruments = `<script>
	window.skew = 0;
	Date.now = (now => () => now() + skew)(Date.now);
	const timeouts = [];
	AbortSignal.timeout = () => timeouts[timeouts.push(new AbortController()) - 1].signal;
	window.timeOut = () => timeouts.splice(0).forEach(t => t.abort(new DOMException("signal timed out", "TimeoutError")));

	const inStore = use => new Promise(done => indexedDB.open("mintmark").onsuccess = ({target: {result: db}}) => {
		const transaction = db.transaction("sessions", "readwrite"), request = use(transaction.objectStore("sessions"));
		transaction.oncomplete = () => done(request.result);
		db.close();
	});
	window.recordNames = () => inStore(s => s.getAllKeys());
	const record = ending => {
		const name = async () => (await recordNames()).find(n => n.endsWith(ending));
		return {
			get: () => name().then(n => inStore(s => s.get(n))),
			put: value => name().then(n => inStore(s => s.put(value, n))),
			delete: () => name().then(n => inStore(s => s.delete(n))),
		};
	};
	window.storedSession = record(" app");
	window.storedKey = record(" app key");
</script>`

// instrumentedSite is an app that reaches the issuer at an address.
func instrumentedSite(t *testing.T, address, options string) string {
	return site(t, instruments+clientPage(address, options), nil)
}

// gives asserts the value of an expression.
func gives(b *Tab, script string, want any) {
	b.T.Helper()
	b.Eval("[await ("+script+")]").Has("0", want)
}

// staysSignedIn asserts that the page can refresh, and use what it gets at the issuer's address.
func staysSignedIn(b *Tab, address string) {
	b.T.Helper()
	b.Eval("auth.refresh()").Has("email", "ada@example.com")
	gives(b, fmt.Sprintf("auth.fetch(%q).then(r => r.status)", address+Auth+"/me"), 200)
}

// refusal is the code that a refresh rejects with, and whether the page still has its user.
const refusal = "auth.refresh().catch(e => [e.code, Boolean(auth.user)])"

func boundSessions(t *testing.T, p *Process) int {
	t.Helper()
	return p.DB.Count(t, "mintmark_sessions WHERE proof_key <> ''")
}
