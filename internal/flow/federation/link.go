package federation

import (
	"context"
	"slices"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

type linkCode struct {
	Upstream  *identity.Upstream `json:"upstream"`
	ClientID  string             `json:"client_id"`
	Challenge string             `json:"challenge"`
}

// A link code names no user. It reaches the browser that was at the provider, and needs the verifier of the
// browser that set out, so a URL sent to someone else cannot attach their identity to the sender's account.
var linkCodes = ticket.Kind[linkCode]{Name: "link", TTL: time.Minute, Code: fault.InvalidLink, Detail: "The code is invalid, expired or used, or code_verifier does not match it."}

// CodeFor is the code that goes back to the app of an attempt: for the token endpoint, or for Link.
func (s *Service) CodeFor(ctx context.Context, a *Attempt, u *identity.Upstream) (code string, err error) {
	if !a.Link {
		proof, err := s.Match(ctx, a, u)
		if err != nil {
			return "", err
		}
		return s.Authorize.ApproveProof(ctx, a.App, proof)
	}
	err = s.Store.Write(ctx, func(tx *storage.Tx) error {
		code, err = linkCodes.Issue(tx, s.Now(), "", linkCode{u, a.App.Spec.ClientID, a.App.Challenge})
		return err
	})
	return code, err
}

// Link adds the identity behind a link code to the caller's account.
func (s *Service) Link(ctx context.Context, me *storage.LiveSession, code, verifier string) error {
	var missing fault.Fields
	missing.Require("code", code)
	missing.Require("code_verifier", verifier)
	if err := missing.Err(); err != nil {
		return err
	}
	return s.Sessions.AsRecentCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		t, err := linkCodes.Take(tx, s.Now(), code)
		if err != nil {
			return err
		}
		if t.Data.ClientID != me.ClientID || !authorize.Verifies(verifier, t.Data.Challenge) {
			return linkCodes.Refusal()
		}
		return s.SignIn.Link(tx, user, t.Data.Upstream)
	})
}

// LinkBrowser finishes an attempt from the account page, in the session that began it.
func (s *Service) LinkBrowser(ctx context.Context, me *storage.LiveSession, a *Attempt, u *identity.Upstream) error {
	if me.ID != a.LinkIn {
		return attempts.Refusal()
	}
	return s.Sessions.AsRecentCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error { return s.SignIn.Link(tx, user, u) })
}

// Unlink removes the caller's identities at a provider.
func (s *Service) Unlink(ctx context.Context, me *storage.LiveSession, providerID string) error {
	if providerID == "" {
		return fault.Reject("provider", words.Problem("invalid.required"))
	}
	return s.Sessions.AsRecentCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		linked, err := tx.Identities(user.ID)
		if err != nil {
			return err
		}
		linked = slices.DeleteFunc(linked, func(i storage.Identity) bool { return identity.Name(s.Config(), &i) != providerID })
		if len(linked) == 0 {
			return fault.Say(fault.NotFound, "error.not_linked")
		}
		for _, i := range linked {
			if err := tx.DeleteIdentity(i.Issuer, i.Subject); err != nil {
				return err
			}
		}
		return s.SignIn.Unlinked(tx, user, providerID, linked)
	})
}
