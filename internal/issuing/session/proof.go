package session

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/dpop"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/token"
)

// A DPoP proof (RFC 9449) binds a public client's session at its start, and the access tokens of a client with require_dpop.

// KeyFor checks the proof of a request for a client's tokens, and returns the thumbprint of its key. That is empty when
// there is no proof, and need be none. A request can ask more than once.
func (s *Service) KeyFor(ctx context.Context, c *config.Client) (key string, err error) {
	who := caller.From(ctx)
	if who.ProofKey == "" && (who.DPoP.Headers != nil || c.RequireDPoP) {
		who.ProofKey, err = s.prove(c, who.DPoP)
	}
	return who.ProofKey, err
}

// RequireKey refuses a request that has not proved the key that something is bound to. bound may be empty.
func RequireKey(what, bound, proved string) error {
	switch {
	case bound == "" || bound == proved:
		return nil
	case proved == "":
		return fault.New(fault.InvalidDPoPProof, "The "+what+" is bound to a key, so it needs a DPoP proof.")
	}
	return fault.New(fault.InvalidDPoPProof, "The DPoP proof is from another key than the one that the "+what+" is bound to.")
}

func (s *Service) prove(c *config.Client, r dpop.Request) (string, error) {
	now := s.Clock.Now()
	proof, err := s.Proofs.Check(r, now)
	if c != nil && c.FAPI2() {
		err = cmp.Or(checkFAPI2(proof), err) // first, because no nonce would mend these
	}
	if err == nil {
		return proof.Key, nil
	}
	refusal := fault.New(fault.InvalidDPoPProof, strings.Replace(err.Error(), "the", "The", 1)+".")
	if errors.Is(err, dpop.ErrNonce) {
		refusal.Code, refusal.Nonce = fault.UseDPoPNonce, s.Proofs.Nonce(now)
	}
	return "", refusal
}

func checkFAPI2(proof dpop.Proof) error {
	switch {
	case proof.Algorithm == "RS256": // FAPI 2.0 §5.4.1
		return errors.New("the DPoP proof is signed with RS256, which fapi2 forbids")
	case proof.Ahead: // §5.3.2.1
		return errors.New("the DPoP proof is dated over a minute ahead, which fapi2 forbids; check the client's clock")
	}
	return nil
}

// Presented is an access token, as its holder sent it.
type Presented struct {
	Token string
	// DPoP says that it came in that scheme, and not as a bearer token.
	DPoP bool
}

// checkHolder is RFC 9449 §7.1 and §7.2. c is nil for a client that is gone, or that registered itself and so has no profile.
func (s *Service) checkHolder(ctx context.Context, claims *token.Access, c *config.Client, given Presented) error {
	switch bound := claims.Confirmation != (token.Confirmation{}); {
	case bound && !given.DPoP:
		return fault.New(fault.InvalidToken, "The access token is bound to a key. Send it in the DPoP scheme, with a proof.")
	case !bound && given.DPoP:
		return fault.New(fault.InvalidToken, "The access token is not bound to a key. Send it in the Bearer scheme.")
	case !bound:
		return nil
	}
	r := caller.From(ctx).DPoP
	r.AccessToken, r.Key = given.Token, claims.Confirmation.Key
	_, err := s.prove(c, r)
	return err
}
