// Package session starts, refreshes, checks and ends sessions.
package session

import (
	"cmp"
	"errors"
	"strings"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/dpop"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/drain"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/outbox"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Clients *client.Registry
	Tokens  *token.Service
	Limits  *limit.Service
	Notices *outbox.Queue[Notice]
	Audit   *audit.Service
	Drain   *drain.Service
	Proofs  *dpop.Checker
	// Crowded holds the users who are too far over sessions.max_per_user for one sign-in to mend.
	Crowded chan string
}

// Kinds of session, by who holds the refresh token.
const (
	KindToken   = "token"   // the client
	KindCookie  = "cookie"  // the refresh cookie, which tabs share
	KindBrowser = "browser" // the cookie of Mintmark's own pages
)

// How a client came by a session.
const (
	ViaDirect = "direct" // the password grant or the JSON API
	ViaCode   = "code"
	ViaDevice = "device"
)

// Login says how and when the user proved who they are.
type Login struct {
	AMR []string // RFC 8176
	At  storage.Time
	// FactorLost is that of the browser session that this sign-in comes from.
	FactorLost bool
}

// Pending is a session whose tokens are still to be signed. Signing waits for the commit, to keep
// transactions short.
type Pending struct {
	grant   token.Grant
	refresh refreshToken
}

// ID is the session's sid.
func (p *Pending) ID() string { return p.grant.Session.ID }

// Issued is a session with fresh tokens.
type Issued struct {
	token.Set
	Session *storage.LiveSession
}

// Start is the only way that a session begins. The transaction has locked or created the user, who has
// been admitted. When it refuses for a rule of access, the transaction can go on and has no session in it.
func (s *Service) Start(tx *storage.Tx, user *storage.User, spec Spec, login Login) (*Pending, error) {
	p, err := s.insert(tx, user, spec, login)
	if err != nil {
		return nil, err
	}
	return p, s.makeRoom(tx, &p.grant.Session.Session)
}

func (s *Service) insert(tx *storage.Tx, user *storage.User, spec Spec, login Login) (*Pending, error) {
	now, who := s.Now(), caller.From(tx.Context())
	refresh := refreshToken{handle: secret.Bytes(handleBytes)}
	row := &storage.Session{
		ID: uuid.Must(uuid.NewV7()).String(), HandleHash: refresh.hash(), Kind: spec.Kind, Via: cmp.Or(spec.Via, ViaDirect), UserID: user.ID,
		ClientID: spec.ClientID, Scope: spec.Scope, ScopeLeftOut: spec.ScopeLeftOut, Resources: spec.Resources, AMR: strings.Join(login.AMR, " "),
		Audience: spec.Audience, ParentID: spec.ParentID, IP: cmp.Or(spec.IP, who.IP()), UserAgent: cmp.Or(spec.UserAgent, who.UserAgent),
		ClientSerial: spec.ClientSerial, FactorLost: login.FactorLost, AuthTime: login.At, ConfirmedAt: login.At, CreatedAt: now, RotatedAt: now,
	}
	if spec.Via == ViaDevice { // whoever holds the device may have talked the user into approving it
		row.ConfirmedAt = 0
	}
	if spec.Kind == KindBrowser {
		return s.startBrowser(tx, row, refresh, spec.PreviousID)
	}
	c, err := s.HoldClient(tx, spec)
	if err != nil {
		return nil, err
	}
	grant := spec.grant(c)
	if grant.Key, err = s.KeyFor(tx.Context(), c); err == nil {
		err = RequireKey("sign-in", spec.Key, grant.Key)
	}
	if err != nil {
		return nil, err
	}
	// Other clients have their credentials (RFC 9449 §5). The cookie outlives what a page can store, and no script reads it.
	if grant.Now = now; c.Public() && spec.Kind == KindToken {
		row.ProofKey = grant.Key
	}
	if err := s.insertForClient(tx, row, c); err != nil {
		return nil, err
	}
	p, err := pending(tx, row, refresh, grant)
	if err != nil {
		return nil, err
	}
	return p, s.admitFirst(tx, &p.grant, spec)
}

// HoldClient keeps a replica that has not yet heard of a client's deletion from starting a session that outlives it.
func (s *Service) HoldClient(tx *storage.Tx, spec Spec) (*config.Client, error) {
	c, err := s.ClientOf(tx, spec)
	if err == nil {
		err = client.Hold(tx, c)
	}
	if errors.Is(err, storage.ErrNotFound) {
		return nil, errClientGone()
	}
	return c, err
}

// insertForClient gives the session its lifetimes, and the organization that the user last used.
func (s *Service) insertForClient(tx *storage.Tx, row *storage.Session, c *config.Client) (err error) {
	row.AccessUntil = row.CreatedAt.Add(c.AccessTTL)
	row.ExpiresAt = min(row.CreatedAt.Add(c.RefreshTTL), row.AuthTime.Add(s.Config().Tokens.SessionMaxAge))
	if !c.Allows(config.GrantRefresh) {
		row.ExpiresAt = row.AccessUntil
	}
	row.SweepAt = max(row.ExpiresAt, row.AccessUntil)
	if row.OrgID, err = tx.HoldLastMembership(row.UserID); err != nil {
		return err
	}
	if err := tx.InsertSession(row); err != nil || row.OrgID == "" {
		return err
	}
	return tx.RecordVisit(row)
}

func pending(tx *storage.Tx, row *storage.Session, refresh refreshToken, grant token.Grant) (*Pending, error) {
	subject, err := tx.Subject(row)
	if err != nil {
		return nil, err
	}
	grant.Session = &storage.LiveSession{Session: *row, Subject: *subject}
	return &Pending{grant, refresh}, nil
}

// Issue signs the tokens of a session that has been committed.
func (s *Service) Issue(p *Pending) (*Issued, error) {
	if p.grant.Session.Kind == KindBrowser {
		return &Issued{token.Set{RefreshToken: s.encode(p.refresh)}, p.grant.Session}, nil
	}
	set, err := s.Tokens.Issue(p.grant)
	if err != nil {
		return nil, err
	}
	if p.grant.Client.Allows(config.GrantRefresh) {
		set.RefreshToken = s.encode(p.refresh)
	}
	return &Issued{*set, p.grant.Session}, nil
}
