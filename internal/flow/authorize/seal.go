package authorize

import (
	"context"
	"encoding/json"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
)

const (
	// requestTTL is how long the sign-in page may stay open.
	requestTTL     = 24 * time.Hour
	requestPurpose = "authorization request"
)

// Seal makes a request safe to hand to the browser.
func (s *Service) Seal(r *Request) string { return s.seal(requestPurpose, r) }

func (s *Service) seal(purpose string, r *Request) string {
	plain, _ := json.Marshal(r) // strings and numbers
	return s.Box.Seal(purpose, plain)
}

// Open reverses Seal, provided that the config still allows the request.
func (s *Service) Open(ctx context.Context, sealed string) (*Request, *config.Client, error) {
	r, c, err := s.open(ctx, requestPurpose, sealed, requestTTL)
	if err == nil && (r == nil || r.Pushed != "" && s.Now().Sub(r.At) >= pushedSignInTTL) {
		return nil, nil, fault.Say(fault.InvalidRequest, "error.request_expired")
	}
	return r, c, err
}

// open returns nil for a request that is not good any more.
func (s *Service) open(ctx context.Context, purpose, sealed string, ttl time.Duration) (*Request, *config.Client, error) {
	r := new(Request)
	plain, unopened := s.Box.Open(purpose, sealed)
	if good := unopened == nil && json.Unmarshal(plain, r) == nil && s.Now().Sub(r.At) < ttl; !good {
		return nil, nil, nil
	}
	c, err := s.Clients.Find(s.Store.Read(ctx), r.Spec.ClientID)
	if c == nil || !r.Spec.IsFor(c) || !client.Registered(c.Redirects(), r.RedirectURI) || c.RequirePAR && r.Pushed == "" {
		return nil, nil, err
	}
	return r, c, nil
}
