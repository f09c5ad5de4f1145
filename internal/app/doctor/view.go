package doctor

import (
	"net/http"
	"net/netip"
	"strings"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/config"
)

// View is a request as the server saw it.
type View struct {
	// Peer is the other end of the connection, with its port.
	Peer        string `json:"peer"`
	PeerTrusted bool   `json:"peer_trusted"`
	// Client is the address that limits and the audit log would use.
	Client       string `json:"client"`
	ForwardedFor string `json:"forwarded_for"`
	Connection   string `json:"connection"`
	Query        string `json:"query"`
}

// ViewOf takes a request whose caller has been identified.
func ViewOf(cfg *config.Config, r *http.Request) *View {
	seen := &View{
		Peer: r.RemoteAddr, Client: caller.From(r.Context()).IP(),
		ForwardedFor: strings.Join(r.Header["X-Forwarded-For"], ","), Connection: r.Header.Get("Connection"), Query: r.URL.RawQuery,
	}
	seen.PeerTrusted = cfg.TrustsProxy(seen.peer())
	return seen
}

func (v *View) peer() netip.Addr { return caller.ParseAddr(v.Peer) }

// notForwarded is for a request that is known to have passed a proxy.
func (v *View) notForwarded() Finding {
	return found(Failed, "the proxy at %s sends no X-Forwarded-For, so all its users share one rate limit; have it add that header, and list it in trusted_proxies", v.peer())
}

// checkForwarding judges a request that arrived with X-Forwarded-For and set out with none, so that the first entry
// is where it came from. It also returns the address that trusted_proxies lacks, if that is the fault.
func (v *View) checkForwarding() (_ Finding, untrusted string) {
	first, _, several := strings.Cut(v.ForwardedFor, ",")
	switch origin := caller.ParseAddr(strings.TrimSpace(first)); {
	case !v.PeerTrusted:
		return found(Failed, "the proxy at %s is not trusted, so all its users share one rate limit; add it to trusted_proxies", v.peer()), v.peer().String()
	case !origin.IsValid():
		return found(Failed, "the proxy at %s sends %.60q in X-Forwarded-For; have it send the client's IP address", v.peer(), first), ""
	case several && origin.String() != v.Client:
		return found(Failed, "requests also pass a proxy at %s, so all its users share one rate limit; add it to trusted_proxies", v.Client), v.Client
	}
	return Finding{Status: OK}, ""
}
