package account

import (
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/platform/ticket"
)

// link is the ticket in a mailed link. It is bound to the address that it went to.
type link struct {
	Email string `json:"email"`
	// AskedIn is the session that asked for a change of address. The link ends with it.
	AskedIn string `json:"asked_in,omitempty"`
}

func linkKind(name string, ttl time.Duration) ticket.Kind[link] {
	return ticket.Kind[link]{Name: name, TTL: ttl, Code: fault.InvalidLink, Detail: "This link is not valid. It may have expired or been used; ask for a new one."}
}
