package session

import (
	"context"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// An exchanged token (RFC 8693) belongs to the session of the token that it came from, and expires no later. So that
// session's revocation covers it, and one logout ends a whole chain.

// maxActors keeps a token that has been passed around within the size of a header.
const maxActors = 8

// Exchange asks for a user's token for another API. Targets are its resource and audience parameters.
type Exchange struct {
	SubjectToken, Scope string
	Targets             []string
}

func badSubject(reason string) *fault.Error { // RFC 8693 §2.2.2
	return fault.New(fault.InvalidRequest, "subject_token "+reason+".")
}

// Exchange is for a client that has authenticated.
func (s *Service) Exchange(ctx context.Context, c *config.Client, e Exchange) (_ *token.Set, err error) {
	if err := client.RequireGrant(c, config.GrantExchange); err != nil {
		return nil, err
	}
	g := token.Grant{Client: c, Now: s.Now()}
	if g.Key, err = s.KeyFor(ctx, c); err != nil {
		return nil, err
	}
	first, err := s.Authenticate(ctx, e.SubjectToken)
	switch {
	case fault.Is(err, fault.InvalidToken):
		return nil, badSubject("is invalid, expired or revoked").Because(fault.From(err).Cause)
	case err != nil:
		return nil, err
	case first.Session == nil:
		return nil, badSubject("must be a user's token, not a client's")
	case !client.Serves(c, first.Claims.Audience):
		return nil, badSubject("is not for an audience that this client serves")
	case first.Claims.Actor.Count() >= maxActors:
		return nil, badSubject("has been exchanged 8 times, which is the most")
	}
	g.Session, g.First = first.Session, first.Claims
	if g.Resources, err = client.ExchangeTarget(s.Config(), c, e.Targets); err != nil {
		return nil, err
	}
	if g.Scope, err = client.ExchangeScope(s.Config(), c, g.Resources, first.Claims.Scope, e.Scope); err != nil {
		return nil, err
	}
	if err := s.admit(&g, false); err != nil {
		return nil, err
	}
	if err := s.noteExchange(ctx, g); err != nil {
		return nil, err
	}
	g.Session = first.Claims.Limit(g.Session)
	return s.Tokens.Issue(g)
}

// What a user can lose without losing every session.
const (
	needsAddress = "verified_email"
	needsFactor  = "mfa"
)

// noteExchange has the session remember what the rules asked of a grant that they admitted, so that it ends when that is lost.
func (s *Service) noteExchange(ctx context.Context, g token.Grant) error {
	var needs []string
	unverified, singleFactor := *g.Session, *g.Session
	unverified.Subject.EmailVerified, singleFactor.FactorLost = false, true
	for need, without := range map[string]*storage.LiveSession{needsAddress: &unverified, needsFactor: &singleFactor} {
		trial := g
		if trial.Session = without; s.admit(&trial, false) != nil || trial.Scope != g.Scope {
			needs = append(needs, need)
		}
	}
	if needs == nil {
		return nil
	}
	err := s.AsCaller(ctx, g.Session, func(tx *storage.Tx, user *storage.User) error {
		row, err := tx.LockSession(g.Session.ID)
		if err != nil {
			return err
		}
		before := row.ExchangeNeeds
		row.ExchangeNeeds = client.Union(before, strings.Join(needs, " "))
		now := &storage.LiveSession{Session: *row, Subject: storage.Subject{Role: user.Role, Email: user.Email, EmailVerified: user.EmailVerified}}
		switch {
		case !meetsExchangeNeeds(s.Config(), now):
			return fault.New(fault.NotAllowed, "The user has just lost what this token would need.")
		case row.ExchangeNeeds == before:
			return nil
		}
		return tx.SaveReached(row)
	})
	if fault.Is(err, fault.InvalidToken) {
		return badSubject("is invalid, expired or revoked")
	}
	return err
}

func meetsExchangeNeeds(cfg *config.Config, live *storage.LiveSession) bool {
	rule := config.Allow{VerifiedEmail: client.Has(live.ExchangeNeeds, needsAddress), MFA: client.Has(live.ExchangeNeeds, needsFactor)}
	_, err := client.Decide(cfg, client.Use{Client: &config.Client{Allow: rule}}, live)
	return err == nil
}
