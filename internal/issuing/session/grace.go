package session

import (
	"time"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

const (
	// defaultGrace is for tabs and processes that share a token, and cannot take turns.
	defaultGrace = time.Minute
	// selfGrace is for self-registered clients, whose parallel processes replay a token minutes late.
	selfGrace = 15 * time.Minute
	// cookieGrace is the least that the cookie has, because tabs share it and will race.
	cookieGrace = 10 * time.Second
)

// grace says which of a session's earlier tokens get its current one.
type grace struct {
	// period counts from when the token was replaced.
	period time.Duration
	// previousOnly leaves out the tokens before the previous one.
	previousOnly bool
	endless      bool
}

func graceOf(c *config.Client, row *storage.Session) grace {
	switch cookie := row.Kind == KindCookie; {
	case row.ProofKey != "": // the request has proved the key, without which no token is of use
		return grace{endless: true}
	case c.GraceSet && cookie:
		return grace{period: max(c.RefreshGrace, cookieGrace), previousOnly: true}
	case c.GraceSet:
		return grace{period: c.RefreshGrace, previousOnly: true}
	case cookie:
		return grace{period: defaultGrace}
	case isDirect(c, row):
		return grace{}
	case c.Public():
		return grace{period: remembers(c)}
	}
	return grace{endless: true} // the token is useless without the client's credentials (RFC 9700 §4.14.2)
}

// isDirect reports whether a session came from the password grant or the JSON API. Release 1 did not record
// that, so one of its sessions counts as direct unless it cannot be.
func isDirect(c *config.Client, row *storage.Session) bool {
	if row.Via != "" {
		return row.Via == ViaDirect
	}
	return row.ParentID == "" && (c.Allows(config.GrantPassword) || c.ID == config.AppClient)
}

// remembers is how long the client's sessions need the times of their rotations.
func remembers(c *config.Client) time.Duration {
	switch {
	case c.GraceSet || !c.Public():
		return 0
	case c.Self != nil:
		return selfGrace
	}
	return defaultGrace
}

// covers is for the token that is some generations behind the row.
func (g grace) covers(behind int64, row *storage.Session, trail storage.Trail, now storage.Time) bool {
	replaced := row.RotatedAt
	switch {
	case g.endless:
		return true
	case behind == 1:
	case g.previousOnly || behind-2 >= int64(len(trail.ReplacedAt)):
		return false
	default:
		replaced = trail.ReplacedAt[behind-2]
	}
	return max(now.Sub(replaced), 0) < g.period // another replica's clock may be ahead of ours
}
