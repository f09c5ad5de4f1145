package authorize

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"maps"
	"net/url"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// A pushed request (RFC 9126) is sealed into its request_uri, so that a public client causes no write. It is used up by its
// code and not by being opened, which a browser's preloading or a reload would do (FAPI 2.0 §5.3.2.2).

const (
	pushedPrefix  = "urn:ietf:params:oauth:request_uri:"
	pushedPurpose = "pushed authorization request"
	// pushedTTL is how long a request_uri can be opened, and pushedSignInTTL how long its pages may then stay open.
	pushedTTL       = time.Minute
	pushedSignInTTL = time.Hour
)

// usedPushes name no user, so that no logout makes a request good again.
var usedPushes = ticket.Kind[struct{}]{
	Name: "pushed", TTL: pushedTTL + pushedSignInTTL + time.Minute,
	Code: fault.InvalidRequestURI, Says: words.Say("error.pushed_request_gone"),
}

// PushedRequest is RFC 9126 §2.2.
type PushedRequest struct {
	URI       string `json:"request_uri"`
	ExpiresIn int    `json:"expires_in"`
}

// Push checks the request of a client that has authenticated. key is that of its DPoP proof, or empty.
func (s *Service) Push(ctx context.Context, c *config.Client, key string, params url.Values) (*PushedRequest, error) {
	if err := s.Clients.RequireDocument(c); err != nil {
		return nil, err
	}
	if params.Has("request_uri") {
		return nil, fault.Invalid("request_uri", "must not be in a pushed request")
	}
	if params = maps.Clone(params); key != "" { // RFC 9449 §10.1
		if err := session.RequireKey("request's dpop_jkt", params.Get("dpop_jkt"), key); err != nil {
			return nil, err
		}
		params.Set("dpop_jkt", key)
	}
	r, err := s.parse(ctx, c, params)
	if err != nil {
		return nil, err
	}
	r.Pushed = rand.Text()
	return &PushedRequest{pushedPrefix + s.seal(pushedPurpose, r), int(pushedTTL.Seconds())}, nil
}

// openPushed reads nothing but client_id beside the request_uri (RFC 9126 §4).
func (s *Service) openPushed(ctx context.Context, params url.Values, me *storage.LiveSession) (*Request, error) {
	r, _, err := s.open(ctx, pushedPurpose, strings.TrimPrefix(params.Get("request_uri"), pushedPrefix), pushedTTL)
	switch {
	case err != nil:
		return nil, err
	case r == nil:
		return nil, usedPushes.Refusal()
	case r.Spec.ClientID != params.Get("client_id"):
		return nil, fault.New(fault.InvalidRequestURI, "The app's request_uri does not belong to its client_id.")
	}
	if _, err := usedPushes.Peek(s.Store.Read(ctx), s.Now(), r.Pushed); !fault.Is(err, usedPushes.Code) {
		return nil, cmp.Or(err, usedPushes.Refusal())
	}
	r.At, r.SeenLogin = s.Now(), loginOf(me)
	return r, nil
}

func (s *Service) usePush(tx *storage.Tx, r *Request) error {
	if r.Pushed == "" {
		return nil
	}
	err := usedPushes.Put(tx, r.Pushed, ticket.Ticket[struct{}]{ExpiresAt: s.Now().Add(usedPushes.TTL)})
	if errors.Is(err, storage.ErrDuplicate) {
		return usedPushes.Refusal()
	}
	return err
}
