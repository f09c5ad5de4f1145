// Package signin is the one path from a proof of identity to a session. Every door goes through it, so that
// none can skip a ban, a lock or a second factor.
package signin

import (
	"cmp"
	"context"
	"errors"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Hasher     *password.Hasher
	Sessions   *session.Service
	Identities *identity.Service
	MFA        *mfa.Service
	Limits     *limit.Service
	Lockout    *lockout.Service
	Mail       *mail.Service
	Audit      *audit.Service
	// SetGroups gives a locked user the groups that are true, and takes those that are false.
	SetGroups func(tx *storage.Tx, userID string, groups map[string]bool) error
}

// Methods of authentication, as they appear in amr. RFC 8176 has no value for a provider or a mailed code.
const (
	MethodPassword = "pwd"
	MethodProvider = "fed"
	MethodMail     = "email"
)

// Proof says that someone has shown that they are a user.
type Proof struct {
	UserID string `json:"user_id"`
	// Epoch is the user's CredentialEpoch when the proof was checked.
	Epoch int64    `json:"epoch"`
	AMR   []string `json:"amr"`
	// At is when the user gave the proof, if that was before it reached us.
	At storage.Time `json:"at,omitempty"`
	// Link is an upstream account that matched by its address. It is linked only once the sign-in is complete.
	Link *identity.Upstream `json:"link,omitempty"`
	// Groups are those that a provider manages, with whether the user is in each. They too wait until then.
	Groups map[string]bool `json:"groups,omitempty"`

	upgradedHash string
	// linkMailed says that this transaction has mailed the user a verification link already.
	linkMailed bool
}

// StillHolds fails when the user's credentials changed while the proof was being checked.
func (p *Proof) StillHolds(user *storage.User) error {
	if user.CredentialEpoch != p.Epoch {
		return fault.Of(fault.InvalidCredentials, wrongLogin)
	}
	return nil
}

// Admit decides whether a user may have a session. Call it only once they have proved who they are.
func Admit(user *storage.User, now storage.Time) error {
	switch {
	case user.Banned(now) && user.BannedUntil != 0:
		refusal := fault.Say(fault.AccountBanned, "error.banned_until", "when", user.BannedUntil.UTC().Format(time.RFC3339))
		refusal.Phrase = words.Say("error.banned_until", "when", user.BannedUntil.UTC()) // a page words the time
		return refusal
	case user.Banned(now):
		return fault.Say(fault.AccountBanned, "error.banned")
	case user.Suspended:
		return fault.Say(fault.AccountSuspended, "error.suspended")
	}
	return nil
}

// Outcome is how a sign-in ended. The transaction commits either way, because a refusal leaves records too.
type Outcome struct {
	Pending *session.Pending
	Refusal error
}

// Run commits a transaction that reaches an outcome, and then signs its tokens.
func (s *Service) Run(ctx context.Context, fn func(*storage.Tx) (Outcome, error)) (*session.Issued, error) {
	var outcome Outcome
	err := s.Store.Write(ctx, func(tx *storage.Tx) (err error) {
		outcome, err = fn(tx)
		return err
	})
	return s.issue(outcome, err)
}

func (s *Service) issue(outcome Outcome, err error) (*session.Issued, error) {
	switch {
	case err != nil:
		return nil, err
	case outcome.Refusal != nil:
		return nil, outcome.Refusal
	}
	return s.Sessions.Issue(outcome.Pending)
}

// Finish turns a proof into a session.
func (s *Service) Finish(ctx context.Context, proof Proof, spec session.Spec) (*session.Issued, error) {
	return s.finish(ctx, proof, spec, nil)
}

// finish also settles the guess that gave the proof, if there was one.
func (s *Service) finish(ctx context.Context, proof Proof, spec session.Spec, settle lockout.Settle) (*session.Issued, error) {
	return s.Run(ctx, func(tx *storage.Tx) (Outcome, error) {
		user, err := tx.LockUser(proof.UserID)
		if errors.Is(err, storage.ErrNotFound) {
			return Outcome{}, fault.Of(fault.InvalidCredentials, wrongLogin)
		}
		if err == nil && settle != nil {
			err = settle(tx)
		}
		if err != nil {
			return Outcome{}, err
		}
		return s.FinishLocked(tx, user, proof, spec)
	})
}

// FinishLocked is Finish inside a transaction that has locked the user.
func (s *Service) FinishLocked(tx *storage.Tx, user *storage.User, proof Proof, spec session.Spec) (Outcome, error) {
	if err := proof.StillHolds(user); err != nil {
		return Outcome{}, err
	}
	if refusal := Admit(user, s.Now()); refusal != nil {
		return Outcome{Refusal: refusal}, s.RecordRefusal(tx, user, refusal)
	}
	if proof.upgradedHash != "" {
		user.PasswordHash = proof.upgradedHash
	}
	if mfa.Owed(user.MFAEnabled, proof.AMR) {
		return s.askForCode(tx, user, proof, spec)
	}
	if err := s.apply(tx, user, proof); err != nil {
		return Outcome{}, err
	}
	return s.begin(tx, user, proof, spec)
}

// apply makes the changes to an account that follow from a proof. Where a passkey must be used, a first factor proves no
// address, since a claim would remove that passkey. The groups of a linked account still follow: they have no later chance.
func (s *Service) apply(tx *storage.Tx, user *storage.User, proof Proof) (err error) {
	var halfWay bool
	if !slices.Contains(proof.AMR, mfa.Multiple) {
		halfWay, err = mfa.MustUsePasskey(tx, s.Config(), user)
	}
	if err == nil && !halfWay {
		err = s.settleAddress(tx, user, proof)
	}
	if err != nil || halfWay && proof.Link != nil {
		return err
	}
	return s.SetGroups(tx, user.ID, proof.Groups)
}

// RecordRefusal audits a user who proved who they are and was not admitted.
func (s *Service) RecordRefusal(tx *storage.Tx, user *storage.User, refusal error) error {
	return s.Audit.Record(tx, audit.LoginFailed, user.ID, audit.Details{"reason": string(fault.From(refusal).Code.OAuth())})
}

// Welcome signs in a user whom the same transaction created. A rule may still refuse them, and the account stays.
func (s *Service) Welcome(tx *storage.Tx, user *storage.User, amr []string, spec session.Spec) (Outcome, error) {
	return s.begin(tx, user, Proof{UserID: user.ID, Epoch: user.CredentialEpoch, AMR: amr, linkMailed: user.ProofAsked}, spec)
}

// begin starts a sign-in's session, and records it.
func (s *Service) begin(tx *storage.Tx, user *storage.User, proof Proof, spec session.Spec) (Outcome, error) {
	now := s.Now()
	outcome, err := s.start(tx, user, spec, session.Login{AMR: proof.AMR, At: min(cmp.Or(proof.At, now), now)}, audit.LoginSucceeded)
	if unmet := client.UnmetIn(err); unmet != nil {
		return s.refuse(tx, user, proof, spec, unmet)
	} else if err != nil {
		return Outcome{}, err
	}
	user.LastLoginAt = now
	from := caller.From(tx.Context())
	if addr, err := netip.ParseAddr(spec.IP); err == nil { // the browser's, when the caller is an app's server
		from = &caller.Info{Addr: addr}
	}
	if err := lockout.Trust(tx, user, from.Network()); err != nil {
		return Outcome{}, err
	}
	return outcome, tx.RecordLogin(user)
}

// Extend starts a client's session on the strength of a browser session, which passed every check when it
// began. It fails with storage.ErrNotFound if that has ended. The transaction has locked the user.
func (s *Service) Extend(tx *storage.Tx, user *storage.User, browserID string, spec session.Spec) (Outcome, error) {
	browser, err := tx.LockSession(browserID)
	if err != nil {
		return Outcome{}, err
	}
	if err := Admit(user, s.Now()); err != nil {
		return Outcome{}, err
	}
	return s.start(tx, user, spec, session.Login{AMR: strings.Fields(browser.AMR), At: browser.AuthTime, FactorLost: browser.FactorLost}, audit.ClientAuthorized)
}

func (s *Service) start(tx *storage.Tx, user *storage.User, spec session.Spec, login session.Login, event audit.Type) (Outcome, error) {
	pending, err := s.Sessions.Start(tx, user, spec, login)
	if err != nil {
		return Outcome{}, err
	}
	details := audit.Details{"sid": pending.ID(), "client_id": spec.ClientID, "amr": strings.Join(login.AMR, " ")}
	return Outcome{Pending: pending}, s.Audit.Record(tx, event, user.ID, details)
}
