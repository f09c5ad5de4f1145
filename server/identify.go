package server

import (
	"math/rand/v2"
	"net/http"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/dpop"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

const maxUserAgent = 400

var noSniff = []string{"nosniff"}

var requestIDRE = regexp.MustCompile(`^[A-Za-z0-9._-]{1,64}$`)

// identify attaches who is calling to the request. A proxy's request id is kept when it is harmless.
func (s *Server) identify(c echo.Context) *caller.Info {
	r := c.Request()
	who := &caller.Info{RequestID: r.Header.Get("X-Request-Id"), Addr: s.clientAddr(r), UserAgent: input.Clean(r.UserAgent(), maxUserAgent)}
	if who.RequestID == "" || !requestIDRE.MatchString(who.RequestID) {
		who.RequestID = strconv.FormatUint(rand.Uint64(), 36) // it only has to find a line in the log
	}
	who.Languages = r.Header.Get("Accept-Language")
	if proofs := r.Header["Dpop"]; proofs != nil { // not by the Host header, which whoever replays a proof would choose
		who.DPoP = dpop.Request{Headers: proofs, Method: r.Method, URL: s.app.Config().Origin() + r.URL.EscapedPath()}
	}
	c.SetRequest(r.WithContext(caller.With(r.Context(), who)))
	header := c.Response().Header()
	header["X-Request-Id"], header["X-Content-Type-Options"] = []string{who.RequestID}, noSniff
	c.Response().Before(func() {
		if q := who.Quota; q.Limit > 0 {
			header.Set("RateLimit-Limit", strconv.Itoa(q.Limit))
			header.Set("RateLimit-Remaining", strconv.Itoa(q.Remaining))
			header.Set("RateLimit-Reset", httpx.Seconds(q.Reset))
		}
	})
	return who
}

// clientAddr walks X-Forwarded-For from the peer outward, for as long as each hop is a trusted proxy.
// Whatever lies beyond the first untrusted hop is that hop's own invention.
func (s *Server) clientAddr(r *http.Request) netip.Addr {
	addr, forwarded := caller.ParseAddr(r.RemoteAddr), r.Header["X-Forwarded-For"]
	if forwarded == nil {
		return addr
	}
	cfg := s.app.Config()
	if !cfg.TrustsProxy(addr) {
		s.warnOfProxy.Do(func() {
			s.app.Log.Warn("X-Forwarded-For is ignored, because the peer is not in trusted_proxies; if it is your proxy, all its users share one rate limit until you add it",
				"peer", addr.String())
		})
	}
	for _, hop := range slices.Backward(strings.Split(strings.Join(forwarded, ","), ",")) {
		next := caller.ParseAddr(strings.TrimSpace(hop))
		if !cfg.TrustsProxy(addr) || !next.IsValid() {
			break
		}
		addr = next
	}
	return addr
}
