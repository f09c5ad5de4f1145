package mail

import (
	"cmp"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
)

// Lane is the sender's own for each kind of message, so that people who share a network address do not wait
// for a reset behind its sign-ups.
func (m *Message) Lane(sender *caller.Info) string {
	party := cmp.Or(sender.ActorID, sender.Network())
	if party == "" && m.Kind == kindReset {
		party = m.ID // each may be another person's
	}
	return m.Kind + " " + party
}

// Pace spares the relay, which limits its connections, when many senders have mail at once.
func (*Message) Pace() time.Duration { return 250 * time.Millisecond }
