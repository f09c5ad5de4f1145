package authorize

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// replayWindow is how long a used code is remembered, so that its replay can end the session that it started.
const replayWindow = time.Hour

type code struct {
	Grant
	RedirectURI string `json:"redirect_uri"`
	// Proof is set when there is no browser session, and the sign-in is finished on redemption.
	Proof *signin.Proof `json:"proof,omitempty"`

	Used      bool   `json:"used,omitempty"`
	SessionID string `json:"sid,omitempty"`
}

var codes = ticket.Kind[code]{Name: "code", TTL: time.Minute, Code: fault.InvalidGrant, Detail: "The code is invalid, expired or used."}

func (r *Request) code(ctx context.Context) code {
	c, who := code{Grant: r.Grant, RedirectURI: r.RedirectURI}, caller.From(ctx)
	c.Spec.IP, c.Spec.UserAgent = who.IP(), who.UserAgent // the browser's, not those of the client's server
	return c
}

// Approve issues a code for a request that is Ready, or that the user has just consented to.
func (s *Service) Approve(ctx context.Context, r *Request, me *storage.LiveSession, consenting bool) (issued string, err error) {
	if err := s.Limits.Take(ctx, limit.Authorize, me.UserID); err != nil {
		return "", err
	}
	c := r.code(ctx)
	if c.Spec, err = s.Sessions.Foresee(s.Store.Read(ctx), c.Spec, me); err != nil {
		return "", err
	}
	c.Spec.ParentID = me.ID
	err = s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, _ *storage.User) error {
		if err := s.usePush(tx, r); err != nil {
			return err
		}
		if consenting {
			if err := s.consent(tx, me.UserID, c.Spec, r.RedirectURI); err != nil {
				return err
			}
		}
		issued, err = codes.Issue(tx, s.Now(), me.UserID, c)
		return err
	})
	return issued, err
}

// ApproveProof issues a code for a request from ParseDirect. Any second factor is asked for when it is redeemed.
func (s *Service) ApproveProof(ctx context.Context, r *Request, proof signin.Proof) (issued string, err error) {
	if err := s.Limits.Take(ctx, limit.Authorize, proof.UserID); err != nil {
		return "", err
	}
	c := r.code(ctx)
	c.Proof = &proof
	err = s.Store.Write(ctx, func(tx *storage.Tx) error {
		issued, err = codes.Issue(tx, s.Now(), proof.UserID, c)
		return err
	})
	return issued, err
}

// Redemption is a token request with a code (RFC 6749 §4.1.3).
type Redemption struct {
	Client                      *config.Client
	Code, RedirectURI, Verifier string
	Resources                   []string
}

// Redeem starts the code's session. A refusal leaves the code as it was, so whoever merely saw it can neither
// spoil it nor, by replaying it, sign the user out.
func (s *Service) Redeem(ctx context.Context, r Redemption) (*session.Issued, error) {
	if err := client.RequireGrant(r.Client, config.GrantCode); err != nil {
		return nil, err
	}
	key, err := s.Sessions.KeyFor(ctx, r.Client)
	if err != nil {
		return nil, err
	}
	return s.SignIn.Run(ctx, func(tx *storage.Tx) (outcome signin.Outcome, err error) {
		t, user, err := codes.Redeem(tx, s.Now(), r.Code)
		if err != nil {
			return outcome, err
		}
		if err := cmp.Or(t.Data.check(r), session.RequireKey("code", t.Data.Spec.Key, key)); err != nil {
			return outcome, err
		}
		if t.Data.Used {
			return signin.Outcome{Refusal: codes.Refusal()}, s.endReplayed(tx, user, &t.Data)
		}
		if outcome, err = s.startFromCode(tx, user, &t.Data); err != nil {
			return outcome, err
		}
		if outcome.Pending != nil {
			if err := s.Sessions.NarrowFirst(tx, outcome.Pending, r.Resources); err != nil {
				return outcome, err
			}
			t.Data.SessionID = outcome.Pending.ID()
		}
		t.Data.Used, t.ExpiresAt = true, s.Now().Add(replayWindow)
		return outcome, codes.Put(tx, r.Code, *t)
	})
}

func (c *code) check(r Redemption) error {
	switch {
	case !c.Spec.IsFor(r.Client):
		return codes.Refusal()
	case r.RedirectURI != c.RedirectURI && (c.RedirectRequired || r.RedirectURI != ""):
		return fault.New(fault.InvalidGrant, "redirect_uri must be the one in the authorization request.")
	case !Verifies(r.Verifier, c.Challenge):
		return fault.New(fault.InvalidGrant, "code_verifier does not match the code_challenge, or is not 43 to 128 characters.")
	}
	return nil
}

var verifierRE = regexp.MustCompile(`^[A-Za-z0-9._~-]{43,128}$`)

// Verifies checks PKCE (RFC 7636 §4.6). A verifier for a code that had no challenge is a downgrade (RFC 9700 §4.8).
func Verifies(verifier, challenge string) bool {
	if challenge == "" {
		return verifier == ""
	}
	return verifierRE.MatchString(verifier) && secret.Equal(secret.Digest(verifier), challenge)
}

func (s *Service) startFromCode(tx *storage.Tx, user *storage.User, c *code) (signin.Outcome, error) {
	if c.Spec.Via = session.ViaCode; c.Proof != nil {
		return s.SignIn.FinishLocked(tx, user, *c.Proof, c.Spec)
	}
	return s.extend(tx, user, c.Spec.ParentID, c.Spec, c.RedirectURI)
}

// extend starts a session that a browser approved, unless the user has signed out or withdrawn consent since.
func (s *Service) extend(tx *storage.Tx, user *storage.User, browserID string, spec session.Spec, redirectURI string) (outcome signin.Outcome, err error) {
	consented, err := s.consented(tx, user.ID, spec, redirectURI)
	if consented {
		outcome, err = s.SignIn.Extend(tx, user, browserID, spec)
	}
	if errors.Is(err, storage.ErrNotFound) || err == nil && !consented {
		err = fault.New(fault.InvalidGrant, "The user has signed out or withdrawn consent since approving this.")
	}
	return outcome, err
}

// endReplayed follows RFC 6749 §4.1.2.
func (s *Service) endReplayed(tx *storage.Tx, user *storage.User, c *code) error {
	if c.SessionID != "" {
		if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: user.ID, ID: c.SessionID}); err != nil {
			return err
		}
	}
	return s.Audit.Record(tx, audit.CodeReused, user.ID, audit.Details{"sid": c.SessionID, "client_id": c.Spec.ClientID})
}
