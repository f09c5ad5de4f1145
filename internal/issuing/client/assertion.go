package client

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// AssertionType is the client_assertion_type of private_key_jwt (RFC 7523 §2.2).
const AssertionType = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"

const (
	// maxAssertionLife bounds how long a jti is stored. Some libraries give an assertion an hour.
	maxAssertionLife = time.Hour
	// assertionSkew is how far ahead a client's clock may be (FAPI 2.0 §5.3.2.1), or another replica's behind.
	assertionSkew = time.Minute
	// assertionJWT is the typ of an assertion, for the clients that give one.
	assertionJWT = "client-authentication+jwt"
)

// usedAssertions name no user, so nothing voids one.
var usedAssertions = ticket.Kind[struct{}]{Name: "assertion"}

func badAssertion(reason string) error {
	return fault.New(fault.InvalidClient, "The client assertion "+reason+".")
}

// byAssertion is RFC 7523 §3. It checks the claims first, so that a stray assertion causes no fetch of keys.
func (r *Registry) byAssertion(ctx context.Context, given Credentials) (*config.Client, error) {
	t, err := clientjwt.Parse(given.Assertion)
	switch {
	case err != nil:
		return nil, badAssertion(err.Error())
	case t.Subject == "" || t.Issuer != t.Subject || given.ID != "" && given.ID != t.Subject:
		return nil, badAssertion("must have the client_id as both iss and sub")
	case t.Type != assertionJWT && strings.HasSuffix(t.Type, "+jwt"): // RFC 8725 §3.11
		return nil, badAssertion("has the typ of another kind of JWT")
	}
	if err := checkTimes(t, r.Clock.Now()); err != nil {
		return nil, err
	}
	c, err := r.Resolve(ctx, t.Subject)
	switch {
	case err != nil:
		return nil, err
	case c == nil || !c.HasKeys():
		return nil, fault.New(fault.InvalidClient, "The client is unknown, or does not use private_key_jwt.")
	case c.FAPI2() && t.Algorithm == "RS256":
		return nil, badAssertion("is signed with RS256, which fapi2 forbids")
	}
	if err := checkAudience(r.Config(), c, t, given.Endpoint); err != nil {
		return nil, err
	}
	if signed, err := r.signedBy(ctx, c, t); err != nil {
		return nil, err
	} else if !signed {
		return nil, badAssertion("was not signed by any of the client's keys")
	}
	return c, r.spend(ctx, c, t)
}

func checkTimes(t *clientjwt.JWT, now time.Time) error {
	switch latest := now.Add(assertionSkew).Unix(); {
	case t.ID == "" || t.Expiry == nil:
		return badAssertion("must have jti and exp")
	case int64(*t.Expiry) <= now.Unix():
		return badAssertion("has expired")
	case int64(*t.Expiry) > now.Add(maxAssertionLife+assertionSkew).Unix():
		return badAssertion("must expire within an hour")
	case t.IssuedAt != nil && int64(*t.IssuedAt) > latest, t.NotBefore != nil && int64(*t.NotBefore) > latest:
		return badAssertion("is not valid yet; check the client's clock")
	}
	return nil
}

// checkAudience takes the three values of RFC 9126 §2, which libraries differ over, but never beside another server's, which
// could then replay the assertion here. FAPI takes only the issuer, and so does the type that draft-ietf-oauth-rfc7523bis adds.
func checkAudience(cfg *config.Config, c *config.Client, t *clientjwt.JWT, endpoint string) error {
	var only string
	var named jwt.Audience
	if json.Unmarshal(t.Audience, &only) == nil && only == cfg.Issuer {
		return nil
	}
	ours := []string{cfg.Issuer}
	if t.Type != assertionJWT {
		ours = append(ours, cfg.URL("/oauth/token"), endpoint)
	}
	foreign := func(audience string) bool { return !slices.Contains(ours, audience) }
	if !c.FAPI2() && json.Unmarshal(t.Audience, &named) == nil && len(named) > 0 && !slices.ContainsFunc(named, foreign) {
		return nil
	}
	return badAssertion("must have the string " + cfg.Issuer + " as its aud")
}

// spend records the jti in the database, where every replica meets it.
func (r *Registry) spend(ctx context.Context, c *config.Client, t *clientjwt.JWT) error {
	if c.Self != nil {
		allowance := limit.Assertions
		if !c.Self.Kept() { // all that it can do yet is push a request
			allowance = limit.Registration
		}
		if err := r.Limits.TakeStranger(ctx, allowance, "assertions"); err != nil {
			return err
		}
	}
	used := ticket.Ticket[struct{}]{ExpiresAt: storage.At(t.Expiry.Time().Add(assertionSkew))}
	err := r.Store.Write(ctx, func(tx *storage.Tx) error { return usedAssertions.Put(tx, c.ID+" "+t.ID, used) })
	if errors.Is(err, storage.ErrDuplicate) {
		return badAssertion("has been used before; make a new one for each request")
	}
	return err
}
