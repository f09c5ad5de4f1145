package doctor

import (
	"context"
	"encoding/json"
	"net/http"
	"net/netip"
	"strings"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/keys"
)

const (
	viewPath     = "/api/v1/doctor"
	proofPurpose = "doctor"
	// hop is sent in Connection, which every HTTP proxy takes off (RFC 9110 §7.6.1).
	hop = "mintmark-doctor"
	// query has what a proxy that decodes or reorders would change.
	query = "z=a%2Fb%26c+d&a=1"
	// stranger is an address for documentation (RFC 5737), so it is nobody's proxy. It is only ever named in a header.
	stranger = "203.0.113.7"
)

// Admits reports whether a bearer token comes from someone who has the master key. A View shows the inside of
// the network, so nobody else gets one.
func Admits(box *keys.Box, token string) bool {
	_, err := box.Open(proofPurpose, token)
	return err == nil
}

// view returns nil and a finding when the server does not tell.
func (f *front) view(ctx context.Context, forwardedFor ...string) (view *View, from string, problem Finding) {
	a, err := f.get(ctx, viewPath+"?"+query, http.Header{
		"Authorization": {"Bearer " + f.own.box.Seal(proofPurpose, nil)}, "Connection": {hop}, "X-Forwarded-For": forwardedFor,
	})
	switch {
	case err != nil:
		return nil, "", f.unreachable(err)
	case a.status == http.StatusUnauthorized:
		return nil, "", found(Failed, "the Authorization header does not reach the server; have the proxy pass it on")
	case a.status == http.StatusForbidden && strings.Contains(a.header.Get("Content-Type"), "problem+json"):
		return nil, "", found(Warning, "the server at the issuer has another master key, so it does not tell; restart it with these settings")
	case a.status != http.StatusOK || json.Unmarshal(a.body, &view) != nil || view == nil || view.Peer == "":
		return nil, "", found(Warning, "%s answers %d, so this cannot be told; have the proxy pass on all of /api/v1, and run the same release there", f.cfg.URL(viewPath), a.status)
	}
	return view, a.from, problem
}

func (f *front) checkProxy(ctx context.Context) Finding {
	seen, from, problem := f.view(ctx)
	if seen == nil {
		return problem
	}
	proxy := seen.peer()
	switch {
	case seen.Query != query:
		return found(Failed, "the proxy at %s changes the query string; have it pass the URL on unchanged", proxy)
	case seen.ForwardedFor == "" && seen.Connection != hop:
		return seen.notForwarded()
	case seen.ForwardedFor == "":
		return f.withoutProxy(seen, from)
	case !seen.PeerTrusted && f.cfg.TrustsProxy(proxy):
		return found(Failed, "the running server does not yet trust the proxy at %s; reload it with SIGHUP", proxy)
	}
	if forwarding, _ := seen.checkForwarding(); forwarding.Status != OK {
		return forwarding
	}
	forged, _, problem := f.view(ctx, stranger)
	switch {
	case forged == nil:
		return problem
	case forged.Client != stranger:
	case forged.ForwardedFor == stranger:
		return found(Failed, "the proxy at %s passes a client's own X-Forwarded-For on, so anyone can choose their address; have it append to that header", proxy)
	case trustsEveryone(f.cfg):
		return found(Failed, everyoneTrusted)
	}
	return found(OK, "the proxy at %s is trusted, and the server sees this machine as %s", proxy, seen.Client)
}

const everyoneTrusted = "trusted_proxies covers every address, so anyone can choose theirs and escape the rate limits; list only your proxies"

func trustsEveryone(cfg *config.Config) bool { return cfg.TrustsProxy(netip.MustParseAddr(stranger)) }

func (f *front) withoutProxy(seen *View, from string) Finding {
	switch {
	case trustsEveryone(f.cfg):
		return found(Failed, "there is no proxy, but trusted_proxies lets anyone choose their address and escape the rate limits; empty it")
	case seen.Peer == from || f.cfg.Local():
		return found(OK, "there is no HTTP proxy between this machine and the server")
	case f.cfg.Secure() && f.cfg.TLS.CertFile == "":
		return found(Failed, "something ends TLS without adding X-Forwarded-For, and the server sees this machine as %s; if all users share that address, use an HTTP proxy and list it in trusted_proxies", seen.Client)
	}
	return found(Warning, "connections are relayed with no X-Forwarded-For, and the server sees this machine as %s; check in the log that users have addresses of their own", seen.Client)
}
