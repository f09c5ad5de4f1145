package verify

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/dpop"
)

type (
	claimsKey   struct{}
	resourceKey struct{}
)

// FromContext returns the claims that [Verifier.Middleware] checked, or nil outside it.
func FromContext(ctx context.Context) *Claims {
	claims, _ := ctx.Value(claimsKey{}).(*Claims)
	return claims
}

// NewContext attaches claims, for a transport other than net/http and for tests of handlers.
func NewContext(ctx context.Context, claims *Claims) context.Context {
	return context.WithValue(ctx, claimsKey{}, claims)
}

// Middleware lets through only requests with a good token in the Authorization header: a bearer token, or one that is
// bound to a key, under the DPoP scheme and with its proof. It answers the others with 401 as in RFC 6750 §3 and
// RFC 9449 §7, or with 503 for [ErrStale], which must not make a client sign its user out.
// Put CORS middleware outside it, because a preflight has no token.
//
// With [Config.Metadata], it answers a request for that document itself, which needs no token.
func (v *Verifier) Middleware(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if v.resource != nil && receivedPath(r) == v.resource.path {
			v.resource.ServeHTTP(w, r)
		} else if claims := v.admit(w, r); claims != nil {
			ctx := context.WithValue(r.Context(), resourceKey{}, v.resource)
			next.ServeHTTP(w, r.WithContext(NewContext(ctx, claims)))
		}
	})
}

// admit returns nil once it has answered the request.
func (v *Verifier) admit(w http.ResponseWriter, r *http.Request) *Claims {
	var claims *Claims
	var err error
	all := r.Header.Values("Authorization")
	used, token := credentials(r.Header.Get("Authorization"))
	switch {
	case len(all) > 1 && slices.ContainsFunc(all, isDPoP):
		ambiguous.write(w, v.resource, schemeBearer, schemeDPoP)
		return nil
	case used == schemeBearer:
		claims, err = v.Verify(r.Context(), token)
	case used == schemeDPoP:
		claims, err = v.verifyBound(r, token)
	default:
		noToken.write(w, v.resource, schemeBearer)
		return nil
	}
	if err != nil {
		v.refuse(w, used, err)
	}
	return claims
}

func (v *Verifier) refuse(w http.ResponseWriter, used scheme, err error) {
	switch {
	case errors.Is(err, ErrStale):
		w.Header().Set("Retry-After", "2")
		refusal{status: http.StatusServiceUnavailable, Code: "temporarily_unavailable", Description: err.Error()}.write(w, nil)
	case errors.Is(err, dpop.ErrNonce):
		w.Header().Set("DPoP-Nonce", v.proofs.checker.Nonce(v.config.Now()))
		unauthorized("use_dpop_nonce", err.Error()).write(w, v.resource, used)
	case errors.As(err, new(proofError)):
		unauthorized("invalid_dpop_proof", err.Error()).write(w, v.resource, used)
	case errors.Is(err, errBound):
		unauthorized("invalid_token", err.Error()).write(w, v.resource, used, schemeDPoP)
	default:
		unauthorized("invalid_token", err.Error()).write(w, v.resource, used)
	}
}

// credentials splits an Authorization header. The scheme is empty for one that is not ours.
func credentials(header string) (scheme, string) {
	name, token, _ := strings.Cut(header, " ")
	for _, known := range []scheme{schemeBearer, schemeDPoP} {
		if strings.EqualFold(name, string(known)) {
			return known, strings.TrimSpace(token)
		}
	}
	return "", ""
}

func isDPoP(header string) bool {
	used, _ := credentials(header)
	return used == schemeDPoP
}
