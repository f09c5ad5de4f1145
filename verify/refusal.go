package verify

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
)

// scheme is one of the Authorization header.
type scheme string

const (
	schemeBearer scheme = "Bearer"
	schemeDPoP   scheme = "DPoP"
)

// schemeOf is the one that the request used, because the middleware takes each token under only one.
func schemeOf(c *Claims) scheme {
	if c.Confirmation != nil {
		return schemeDPoP
	}
	return schemeBearer
}

type refusal struct {
	status int
	// params are those of the challenge. A guard's requests share them.
	params      []string
	Code        string `json:"error"`
	Description string `json:"error_description"`
}

var (
	// RFC 6750 §3.1: a request that had no token gets no error code in its challenge.
	noToken = refusal{http.StatusUnauthorized, nil, "invalid_token", "a bearer token is required"}
	// RFC 9449 §7.2
	ambiguous = refusal{http.StatusBadRequest, []string{param("error", "invalid_request")}, "invalid_request", "send only one Authorization header"}
)

func unauthorized(code, description string) refusal {
	return refusal{http.StatusUnauthorized, []string{param("error", code), param("error_description", description)}, code, description}
}

func forbidden(code, description string) refusal {
	return refusal{http.StatusForbidden, []string{param("error", "insufficient_scope")}, code, description}
}

func param(name, value string) string { return fmt.Sprintf("%s=%q", name, value) }

// write sends a challenge for each scheme. Only the first tells of the error; the rest are offers (RFC 9449 §7.2).
func (f refusal) write(w http.ResponseWriter, published *resource, schemes ...scheme) {
	var challenges []string
	for _, s := range schemes {
		challenges = append(challenges, f.challenge(s, published))
		f.params = nil
	}
	if challenges != nil {
		w.Header().Set("WWW-Authenticate", strings.Join(challenges, ", "))
	}
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(f.status)
	_ = json.NewEncoder(w).Encode(f) // fails only when the client has gone
}

func (f refusal) challenge(s scheme, published *resource) string {
	params := slices.Clone(f.params)
	if s == schemeDPoP {
		params = append(params, param("algs", strings.Join(clientjwt.Algorithms(), " ")))
	}
	if published != nil {
		params = append(params, param("resource_metadata", published.address))
		// In a 403, scope would claim that those scopes cure it. Only RequireScope knows of any that do.
		if f.status == http.StatusUnauthorized && published.scope != "" {
			params = append(params, param("scope", published.scope))
		}
	}
	return strings.TrimSpace(string(s) + " " + strings.Join(params, ", "))
}
