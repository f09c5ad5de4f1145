package session

import (
	"cmp"
	"context"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// Refresh is a request to rotate a refresh token. Scope and Resources narrow only the new access token.
type Refresh struct {
	Token     string
	Client    *config.Client
	Scope     string
	Resources []string
	// OrgID switches the session to another of the user's organizations.
	OrgID string

	// key is the thumbprint from the request's DPoP proof.
	key string
}

func deadToken(reason string) error {
	return fault.New(fault.InvalidRefreshToken, "The refresh token is invalid, expired or revoked.").Because(errors.New(reason))
}

// Refresh rotates the token. A refusal leaves it usable, unless the refusal is for reuse or by a rule of access.
func (s *Service) Refresh(ctx context.Context, r Refresh) (_ *Issued, err error) {
	if err := client.RequireGrant(r.Client, config.GrantRefresh); err != nil {
		return nil, err
	}
	if r.OrgID != "" && r.Client.Self != nil { // the user approved it for one organization
		return nil, fault.Invalid("organization_id", "is not for a client that registered itself")
	}
	if r.key, err = s.KeyFor(ctx, r.Client); err != nil {
		return nil, err
	}
	presented, ok := s.decode(r.Token)
	if !ok {
		return nil, deadToken("this issuer did not make it")
	}
	came := s.Now()
	p, err := s.refresh(ctx, r, presented, came)
	switch {
	case errors.Is(err, storage.ErrUnavailable):
		s.Store.TurnedAway().Add(presented.hash(), presented.generation, came, s.Now())
		return nil, err
	case errors.Is(err, storage.ErrNotFound):
		return nil, deadToken("its session has ended")
	case err != nil:
		if unmet := client.UnmetIn(err); unmet != nil {
			err = s.refusedRefresh(ctx, unmet)
		}
		return nil, err
	}
	return s.Issue(p)
}

// refresh counts a request only once it is known which limit applies: of forty that bring the same token at
// once, each looks like the one that will rotate it. An outage counts against neither.
func (s *Service) refresh(ctx context.Context, r Refresh, presented refreshToken, came storage.Time) (*Pending, error) {
	key := presented.hash()
	spent := s.Limits.Spent(ctx, limit.Refresh, key)
	if !spent {
		p, err := s.rotatePlain(ctx, r, presented)
		if p != nil {
			_ = s.Limits.Take(ctx, limit.Refresh, key) // there was room, and the token is used now
		}
		if p != nil || err != nil {
			return p, err
		}
	}
	a := &attempt{token: presented, client: r.Client, key: r.key, came: came, lost: map[string]bool{}}
	row, seen, err := s.preview(ctx, a)
	if errors.Is(err, storage.ErrUnavailable) || fault.Is(err, fault.InvalidDPoPProof) { // a copy must not use up the owner's limit
		return nil, err
	}
	// Reuse passes every limit. Otherwise a thief could use one up, and keep the owner's token from ever ending the session.
	switch {
	case err != nil:
		return nil, cmp.Or(s.Limits.Take(ctx, limit.Refresh, key), err)
	case seen == repeated:
		err = s.Limits.Take(ctx, limit.Repeats, key)
	case seen == newest && spent:
		err = s.Limits.Take(ctx, limit.Refresh, key)
	}
	if err != nil {
		return nil, err
	}
	p, found, err := s.rotateUnderLock(ctx, r, a, row.UserID)
	switch {
	case seen != newest || spent || errors.Is(err, storage.ErrUnavailable):
	case found == repeated:
		err = cmp.Or(err, s.Limits.Take(ctx, limit.Repeats, key))
	default:
		_ = s.Limits.Take(ctx, limit.Refresh, key)
	}
	return p, err
}

// preview judges a token without locking anything.
func (s *Service) preview(ctx context.Context, a *attempt) (row *storage.Session, seen standing, err error) {
	read := s.Store.Read(ctx)
	if row, err = read.SessionByHandle(a.token.hash()); err == nil && a.token.generation > row.Generation {
		a.promotedAt, err = s.Store.PromotedAt(ctx)
	}
	if err != nil {
		return nil, 0, err
	}
	err = s.asking(ctx, a, func() (err error) {
		seen, err = s.judge(read, a, row)
		return err
	})
	return row, seen, err
}

func (s *Service) rotation(r Refresh, presented refreshToken, now storage.Time) storage.Rotation {
	cfg, c := s.Config(), r.Client
	return storage.Rotation{
		HandleHash: presented.hash(), Generation: presented.generation, ClientID: c.ID, ProofKey: r.key, Now: now,
		ExpiresAt: now.Add(c.RefreshTTL), MaxAge: cfg.Tokens.SessionMaxAge, AccessUntil: now.Add(c.AccessTTL),
		Remember: remembers(c), Replica: cfg.Listen,
	}
}

// rotatePlain is the hot path: one conditional update. It returns nil for whatever needs a closer look.
func (s *Service) rotatePlain(ctx context.Context, r Refresh, presented refreshToken) (*Pending, error) {
	// A self-registered client is refused once its resource has closed, which must leave the token as it was.
	if r.Scope != "" || r.Resources != nil || r.OrgID != "" || r.Client.FAPI2() || r.Client.Self != nil {
		return nil, nil
	}
	now := s.Now()
	live, err := s.Store.Rotate(ctx, s.rotation(r, presented, now))
	if live == nil {
		return nil, err
	}
	if !client.Owns(r.Client, &live.Session) {
		return nil, deadToken("it belongs to an earlier client with this id")
	}
	grant, err := s.narrow(r, &live.Session, now)
	if grant.Session = live; err == nil {
		err = s.admit(&grant, false)
	}
	return &Pending{grant, refreshToken{presented.handle, live.Generation}}, err
}

func (s *Service) narrow(r Refresh, row *storage.Session, now storage.Time) (g token.Grant, err error) {
	g = token.Grant{Client: r.Client, Audience: row.Audience, Key: r.key, Now: now}
	if g.Scope, err = client.NarrowScope(s.Config(), r.Client, row.Scope, row.ScopeLeftOut, r.Scope); err == nil {
		g.Resources, err = client.Resources(s.Config(), r.Client, g.Scope, row.Resources, r.Resources)
	}
	return g, err
}

func (s *Service) rotateUnderLock(ctx context.Context, r Refresh, a *attempt, userID string) (p *Pending, found standing, err error) {
	var refusal error // of a request whose transaction still commits
	locked := func(tx *storage.Tx) error {
		p, refusal = nil, nil
		if _, err := tx.LockUser(userID); err != nil { // before the session, as everything that ends sessions does
			return err
		}
		row, err := tx.LockSessionByHandle(a.token.hash())
		if err == nil {
			found, err = s.judge(tx, a, row)
		}
		switch {
		case err != nil:
		case found == reused:
			refusal, err = deadToken("it was used twice, so its session has been ended"), s.endReused(tx, row, a.token)
		case found == ahead:
			refusal, err = deadToken("it is newer than the database, so its session has been ended"), s.endAhead(tx, row)
		default:
			p, err = s.renew(tx, r, a.token, row, found)
		}
		return err
	}
	err = s.asking(ctx, a, func() error { return s.Store.Write(ctx, locked) })
	return p, found, cmp.Or(err, refusal)
}

// renew serves a token that is in good standing with its locked row.
func (s *Service) renew(tx *storage.Tx, r Refresh, presented refreshToken, row *storage.Session, found standing) (*Pending, error) {
	now := s.Now()
	grant, err := s.narrow(r, row, now)
	if err != nil {
		return nil, s.refusedTarget(tx, r, row, err)
	}
	if r.OrgID != "" {
		err = switchTo(tx, row, r.OrgID)
	}
	if err == nil && found == overtaking {
		err = s.recordAhead(tx, row, "continued")
	}
	if err != nil {
		return nil, err
	}
	rotation := s.rotation(r, presented, now)
	row.ExpiresAt, row.AccessUntil = min(rotation.ExpiresAt, s.lastsUntil(row)), max(row.AccessUntil, rotation.AccessUntil)
	switch {
	case found == repeated: // it leaves RotatedAt, so the grace does not grow
	case found == newest && r.Client.FAPI2(): // FAPI 2.0 §5.3.2.1 forbids rotation
		row.RotatedAt = now
	default:
		row.Generation, row.RotatedAt = presented.generation+1, now
	}
	if row.Generation == presented.generation+1 { // the receipt is about the previous token's latest answer
		err = tx.SaveRotation(row, rotation)
	} else {
		err = tx.UpdateSession(row)
	}
	if err != nil {
		return nil, err
	}
	tx.AfterCommit(func() { s.Store.TurnedAway().Forget(row.HandleHash, presented.generation) })
	p, err := pending(tx, row, refreshToken{presented.handle, row.Generation}, grant)
	if err != nil {
		return nil, err
	}
	if err := s.admit(&p.grant, false); err != nil {
		return nil, s.refusedTarget(tx, r, row, err)
	}
	return p, noteReach(tx, row, grant.Resources)
}

// lastsUntil counts from the sign-in, which for a client's session may be long before its start.
func (s *Service) lastsUntil(row *storage.Session) storage.Time {
	return cmp.Or(row.AuthTime, row.CreatedAt).Add(s.Config().Tokens.SessionMaxAge)
}

func (s *Service) expired(row *storage.Session, now storage.Time) bool {
	return now >= min(row.ExpiresAt, s.lastsUntil(row))
}
