package session

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// Every user's token is signed from a Pending, and admit has passed each of those.

// admit holds a grant to the rules, judging the very state of the user that its tokens will show.
func (s *Service) admit(g *token.Grant, mfa bool) (err error) {
	cfg := s.Config()
	aud := g.Aud(cfg)
	if g.Client.Self != nil && !slices.Contains(g.Client.Audiences, aud[0]) {
		return fault.New(fault.InvalidGrant, "The resource is no longer open to clients that registered themselves.")
	}
	g.Scope, err = client.Decide(cfg, client.Use{Client: g.Client, Scope: g.Scope, Audience: aud, MFA: mfa}, g.Session)
	return err
}

// Foresee tells what Start would make of a spec on the strength of a browser session, so that the pages can say so first.
func (s *Service) Foresee(tx *storage.Tx, spec Spec, me *storage.LiveSession) (Spec, error) {
	c, err := s.ClientOf(tx, spec)
	if err != nil {
		return spec, err
	}
	g := spec.grant(c)
	g.Session = me
	err = s.admit(&g, spec.MFA)
	return spec.narrowed(g.Scope), err
}

// admitFirst follows the insertion of a session. On a refusal it takes the row away again, so that the transaction can
// still commit its other records.
func (s *Service) admitFirst(tx *storage.Tx, g *token.Grant, spec Spec) error {
	row := &g.Session.Session
	if refusal := s.admit(g, spec.MFA); refusal != nil {
		if _, err := tx.DeleteSessionsByID([]string{row.ID}); err != nil {
			return err
		}
		return refusal
	}
	if g.Scope == row.Scope {
		return nil
	}
	spec = spec.narrowed(g.Scope)
	row.Scope, row.ScopeLeftOut = spec.Scope, spec.ScopeLeftOut
	return tx.UpdateSession(row)
}

// NarrowFirst applies the resource parameters of a token request to the first access token alone (RFC 8707 §2.2).
func (s *Service) NarrowFirst(tx *storage.Tx, p *Pending, resources []string) (err error) {
	g := &p.grant
	if len(resources) == 0 {
		return nil
	}
	if g.Resources, err = client.Resources(s.Config(), g.Client, g.Scope, g.Resources, resources); err != nil {
		return err
	}
	if err := s.admit(g, false); err != nil {
		return err
	}
	return noteReach(tx, &g.Session.Session, g.Resources)
}

// noteReach remembers the resources that a locked session was not started for, whose rules now cover it too.
func noteReach(tx *storage.Tx, row *storage.Session, resources string) error {
	reached := client.Union(row.Reached, resources)
	if row.Resources != "" || reached == row.Reached {
		return nil
	}
	row.Reached = reached
	return tx.SaveReached(row)
}

func (s *Service) recordDisallowed(tx *storage.Tx, userID, sid string, n int) error {
	if n == 0 {
		return nil
	}
	return s.Audit.Record(tx, audit.SessionEnded, userID, audit.Details{"sid": sid, "reason": "allow", "sessions": strconv.Itoa(n)})
}

// mostRechecked is the default of sessions.max_per_user. A user who has more loses them all, rather than hold up a transaction.
const mostRechecked = 10_000

// LostFactor follows the removal of a locked user's TOTP, or else of their last passkey that verifies them. The sessions that
// passed it no longer meet a rule, whatever factor the user adds later: it may have been stolen.
func (s *Service) LostFactor(tx *storage.Tx, userID string, byCode bool) error {
	if ended, err := s.endIfTooMany(tx, userID); ended || err != nil {
		return err
	}
	if err := tx.MarkFactorLost(userID, byCode); err != nil {
		return err
	}
	return s.Recheck(tx, userID)
}

func (s *Service) endIfTooMany(tx *storage.Tx, userID string) (ended bool, err error) {
	if n, err := tx.CountSessions(userID, mostRechecked+1); n <= mostRechecked {
		return false, err
	}
	_, err = s.LogoutLocked(tx, userID, "")
	return true, err
}

// Recheck follows the loss of a locked user's verified address, which has been written. It ends the sessions that a rule no
// longer allows, or whose tokens have a scope that it no longer allows.
func (s *Service) Recheck(tx *storage.Tx, userID string) error {
	cfg := s.Config()
	if !cfg.AsksForMFA() && !cfg.AnyRule(func(a *config.Allow) bool { return a.VerifiedEmail }) {
		return nil
	}
	if ended, err := s.endIfTooMany(tx, userID); ended || err != nil {
		return err
	}
	user, sessions, err := tx.ClientSessions(userID)
	if err != nil {
		return err
	}
	var ids []string
	clients := map[string]bool{}
	for _, alike := range sessions {
		if !stillAllowed(cfg, &storage.LiveSession{Session: alike.Session, Subject: *user}) {
			ids, clients[alike.ClientID] = append(ids, strings.Fields(alike.IDs)...), true
		}
	}
	if len(ids) == 0 {
		return nil
	}
	if err := s.endChosen(tx, userID, ids, slices.Sorted(maps.Keys(clients))); err != nil {
		return err
	}
	return s.recordDisallowed(tx, userID, ids[0], len(ids))
}

func stillAllowed(cfg *config.Config, live *storage.LiveSession) bool {
	c := cfg.Client(live.ClientID)
	if client.IsSelf(cfg, live.ClientID) { // all of those are alike to the rules
		c = cfg.SelfRegistered(&storage.Registration{ID: live.ClientID})
	}
	if !meetsExchangeNeeds(cfg, live) {
		return false
	}
	if c == nil { // it gets no more tokens anyway
		return true
	}
	g := token.Grant{Client: c, Scope: live.Scope, Resources: live.Resources, Audience: live.Audience}
	scope, err := client.Decide(cfg, client.Use{Client: c, Scope: live.Scope, Audience: append(g.Aud(cfg), strings.Fields(live.Reached)...)}, live)
	return err == nil && scope == live.Scope
}

// endChosen ends more than a batch by their clients, since an ending cannot list sessions.
func (s *Service) endChosen(tx *storage.Tx, userID string, ids, clientIDs []string) error {
	if len(ids) <= trimBatch {
		ended, err := tx.DeleteSessionsByID(ids)
		if err != nil {
			return err
		}
		return s.announce(tx, ended)
	}
	for _, id := range clientIDs {
		if _, err := s.End(tx, storage.SessionFilter{UserID: userID, ClientID: id}); err != nil {
			return err
		}
	}
	return nil
}
