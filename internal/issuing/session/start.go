// Package session starts, refreshes, checks and ends sessions.
package session

import (
	"cmp"
	"strings"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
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
	Tokens  *token.Service
	Limits  *limit.Service
	Notices *outbox.Queue[Notice]
	Audit   *audit.Service
	Drain   *drain.Service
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

// Spec says what session to start. Its scope and resources have been checked.
type Spec struct {
	Kind string `json:"kind"`
	// Via defaults to ViaDirect.
	Via      string `json:"via,omitempty"`
	ClientID string `json:"client_id,omitempty"`
	Scope    string `json:"scope,omitempty"`
	// ScopeLeftOut is what was asked for and not granted, which a refresh may ask for again.
	ScopeLeftOut string `json:"left_out,omitempty"`
	Resources    string `json:"resources,omitempty"`
	Nonce        string `json:"nonce,omitempty"`
	// ParentID is the browser session that this one ends with.
	ParentID string `json:"parent_id,omitempty"`
	// IP and UserAgent default to the caller's.
	IP        string `json:"ip,omitempty"`
	UserAgent string `json:"user_agent,omitempty"`
	// PreviousID is the browser session that a new one supersedes.
	PreviousID string `json:"previous_id,omitempty"`
}

// Login says how and when the user proved who they are.
type Login struct {
	AMR []string // RFC 8176
	At  storage.Time
}

// Pending is a session whose tokens are still to be signed. Signing waits for the commit, to keep
// transactions short.
type Pending struct {
	grant   token.Grant
	refresh refreshToken
}

// ID is the session's sid.
func (p *Pending) ID() string { return p.grant.Session.ID }

// NarrowFirst applies the resource parameters of a token request to the first access token alone (RFC 8707 §2.2).
func (s *Service) NarrowFirst(p *Pending, resources []string) (err error) {
	p.grant.Resources, err = client.Resources(s.Config(), p.grant.Client, p.grant.Scope, p.grant.Resources, resources)
	return err
}

// Issued is a session with fresh tokens.
type Issued struct {
	token.Set
	Session *storage.LiveSession
}

// Start is the only way that a session begins. The transaction has locked or created the user, who has
// been admitted.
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
		ParentID: spec.ParentID, IP: cmp.Or(spec.IP, who.IP()), UserAgent: cmp.Or(spec.UserAgent, who.UserAgent),
		AuthTime: login.At, ConfirmedAt: login.At, CreatedAt: now, RotatedAt: now,
	}
	if spec.Via == ViaDevice { // whoever holds the device may have talked the user into approving it
		row.ConfirmedAt = 0
	}
	if spec.Kind == KindBrowser {
		return s.startBrowser(tx, row, refresh, spec.PreviousID)
	}
	c := s.Config().Client(spec.ClientID)
	if c == nil {
		return nil, fault.New(fault.InvalidClient, "The client no longer exists.")
	}
	if err := s.insertForClient(tx, row, c); err != nil {
		return nil, err
	}
	return pending(tx, row, refresh, token.Grant{Client: c, Scope: spec.Scope, Resources: spec.Resources, Now: now, Nonce: spec.Nonce})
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
