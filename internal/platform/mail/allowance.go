package mail

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// Two limits bound mail. limits.mail_requests counts against whoever causes it, and limits.mail protects a mailbox.
// Neither lets one party use up what another needs.

// settling is how long an account that was never asked for proof takes to count as its address's owner.
const settling = 24 * time.Hour

// sender is whoever causes mail.
type sender struct {
	// id is empty for someone who is not signed in.
	id string
	// network is set for someone who has no verified address. Accounts cost them nothing, so theirs bounds nothing.
	network string
	staff   bool
	locale  string
}

func senderOf(tx *storage.Tx) (sender, error) {
	who := caller.From(tx.Context())
	if who.SessionID == "" && who.ActorID != "" { // an admin client, or the command line
		return sender{id: who.ActorID, staff: true}, nil
	}
	from := sender{id: who.ActorID, network: who.Network()}
	if from.id == "" {
		return from, nil
	}
	user, err := tx.User(from.id)
	if err != nil {
		return from, err
	}
	from.locale = user.Locale
	if from.staff = user.Role != role.User; from.staff || user.EmailVerified {
		from.network = ""
	}
	return from, nil
}

// take is a limit.Service's Take or TakeQuietly.
type take func(context.Context, limit.Name, string) error

func (from sender) count(ctx context.Context, take take) error {
	if err := take(ctx, limit.MailRequests, from.id); err != nil {
		return err
	}
	return take(ctx, limit.MailRequests, from.network)
}

// Request counts a request that may cause mail against its sender.
func (s *Service) Request(ctx context.Context) error {
	from, err := senderOf(s.Store.Read(ctx))
	if err != nil {
		return err
	}
	return from.count(ctx, s.limits.Take)
}

// dispatch is a message with what the limits need to know of it.
type dispatch struct {
	Message
	ctx    context.Context
	limits *limit.Service
	from   sender
	// account is the one that has the address, or nil.
	account *storage.User
	// settled says that the account is taken to belong to the mailbox's owner.
	settled bool
}

func (s *Service) dispatch(tx *storage.Tx, m Message) (d dispatch, err error) {
	d = dispatch{Message: m, ctx: tx.Context(), limits: s.limits}
	if d.from, err = senderOf(tx); err != nil {
		return d, err
	}
	switch d.account, err = tx.UserByLogin(m.To); {
	case err == nil:
		d.settled = d.account.EmailVerified || !d.account.ProofAsked && s.Now().Sub(d.account.CreatedAt) >= settling
	case !errors.Is(err, storage.ErrNotFound):
		return d, err
	}
	return d, nil
}

// mailbox is an address without its plus tag.
func mailbox(address string) string {
	local, domain, _ := strings.Cut(address, "@")
	local, _, _ = strings.Cut(local, "+")
	return local + "@" + domain
}

// countForSender spares notices to an account's owner, which a thief could otherwise silence, and what staff cause.
func (d dispatch) countForSender() error {
	if d.settled || d.from.staff {
		return nil
	}
	return d.from.count(d.ctx, d.limits.TakeQuietly)
}

func (d dispatch) count(take take, party, address string) error {
	return take(d.ctx, limit.Mail, d.Kind+" "+party+" "+address)
}

func (d dispatch) countForRecipient(take take) error {
	box := mailbox(d.To)
	if d.organization == "" && (d.settled || d.from.staff && d.account != nil) {
		return d.count(take, "owner "+d.about, d.To)
	}
	if d.from.id != "" { // who could otherwise multiply their allowance by organizations or networks
		if err := d.count(take, d.from.id, box); err != nil {
			return err
		}
	}
	switch {
	case d.organization != "":
		return d.count(take, d.organization, box)
	case d.from.network == "" && d.account == nil: // a verified user's change of address
		return nil
	case d.To != box:
		return d.count(take, "tags", box)
	}
	// Anyone can use up the tags' allowance, so the plain address draws on it without depending on it.
	party := d.from.network
	if d.Kind == kindReset { // any link serves the owner, whoever asked for it
		party = "anyone"
	}
	if err := d.count(take, party, box); err != nil {
		return err
	}
	_ = d.count(d.limits.TakeQuietly, "tags", box)
	return nil
}

// mayInsist reports whether a reset that is past the recipient's limit may still go out. Anyone can make accounts
// under a mailbox's plus tags without end, so for those each sender has one allowance, unless links have been voided.
func (d dispatch) mayInsist() bool {
	box := mailbox(d.To)
	fresh := d.count(d.limits.TakeQuietly, "insisting "+cmp.Or(d.from.network, d.from.id), box) == nil
	return fresh || d.settled || d.To == box || d.account.CredentialEpoch > 0
}
