// Package caller carries who is asking from the door that took a request to the rules that serve it.
package caller

import (
	"context"
	"net/netip"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/dpop"
)

// Info describes one request. It belongs to the goroutine that serves the request.
type Info struct {
	RequestID string
	Addr      netip.Addr // invalid for the command line
	UserAgent string
	// Languages is what the caller would like to read, in the form of Accept-Language.
	Languages string
	// AsStaff says that the request came to the admin API or the console.
	AsStaff bool
	// ActorID is the signed-in user or "client:ID", once known, or "cli".
	ActorID string
	// SessionID is the session that the request was let in on, if any.
	SessionID string
	// Grant is the grant_type that is being served, if any.
	Grant string
	// DPoP is the request's proof, still unchecked. ProofKey is its key's thumbprint once it has passed.
	DPoP     dpop.Request
	ProofKey string
	// Quota is the tightest rate limit that the request has met so far.
	Quota Quota
}

// Quota is the state of one rate-limit window. A Limit of 0 means that none applied.
type Quota struct {
	Limit, Remaining int
	Reset            time.Duration
}

type key struct{}

func With(ctx context.Context, info *Info) context.Context {
	return context.WithValue(ctx, key{}, info)
}

// From never returns nil: background work gets an empty Info.
func From(ctx context.Context) *Info {
	if info, ok := ctx.Value(key{}).(*Info); ok {
		return info
	}
	return &Info{}
}

// ParseAddr takes an address with or without a port. Anything else gives an invalid one.
func ParseAddr(text string) netip.Addr {
	withPort, err := netip.ParseAddrPort(text)
	addr := withPort.Addr()
	if err != nil {
		addr, _ = netip.ParseAddr(strings.Trim(text, "[]"))
	}
	return addr.Unmap().WithZone("")
}

// IP is the address as it is recorded, or "".
func (i *Info) IP() string {
	if !i.Addr.IsValid() {
		return ""
	}
	return i.Addr.String()
}

// Network is the address as it is counted: IPv6 per /64, since one subscriber holds at least that much.
func (i *Info) Network() string { return i.within(64) }

// Site is Network for sharing out a fixed stock: IPv6 per /48, which one party can have for the asking.
func (i *Info) Site() string { return i.within(48) }

func (i *Info) within(bits int) string {
	if i.Addr.Is6() {
		return netip.PrefixFrom(i.Addr, bits).Masked().String()
	}
	return i.IP()
}
