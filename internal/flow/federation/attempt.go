// Package federation takes a user to a provider and back, and decides whose account they have signed in to.
package federation

import (
	"context"
	"encoding/json"
	"sync"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/provider"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Accounts   *account.Service
	Authorize  *authorize.Service
	Identities *identity.Service
	Sessions   *session.Service
	SignIn     *signin.Service
	Limits     *limit.Service
	Audit      *audit.Service

	providers sync.Map // id → *connected
}

// AttemptTTL is how long the user may take at the provider.
const AttemptTTL = 15 * time.Minute

// webNonce starts the nonce of every attempt, which tells its ID token from that of a native app.
const webNonce = "mintmark-web-"

// Attempt is why a user was sent to a provider. With neither App nor Next, the callback answers in JSON.
type Attempt struct {
	Provider   string             `json:"provider"`
	Enrollment account.Enrollment `json:"enrollment"`
	// App is the request of an app that wants a code back.
	App *authorize.Request `json:"app,omitempty"`
	// Next is the hosted page to go on to.
	Next string `json:"next,omitempty"`
	// Link says that nobody is to be signed in.
	Link bool `json:"link,omitempty"`
	// LinkIn is the browser session whose user gets the identity, when the account page asked for it.
	LinkIn string `json:"link_in,omitempty"`

	Upstream provider.Attempt `json:"upstream"`
}

// SignsIn is false for an attempt that only links an account.
func (a *Attempt) SignsIn() bool { return !a.Link && a.LinkIn == "" }

// An attempt is stored sealed, under its state and its cookie together: the callback needs both, and works once.
var attempts = ticket.Kind[string]{
	Name: "attempt", TTL: AttemptTTL, Code: fault.InvalidLink,
	Says: words.Say("error.attempt_gone"),
}

type connected struct {
	provider.Provider
	config *config.Provider
}

// provider keeps each provider's discovery and keys for as long as its config stands.
func (s *Service) provider(id string) (*connected, error) {
	p := s.Config().Provider(id)
	if p == nil {
		return nil, fault.Say(fault.NotFound, "error.no_provider")
	}
	if known, ok := s.providers.Load(id); ok && known.(*connected).config == p {
		return known.(*connected), nil
	}
	fresh := &connected{provider.New(p.Connection()), p}
	s.providers.Store(id, fresh)
	return fresh, nil
}

// Departure is where to send the browser, and the cookie to give it first.
type Departure struct{ URL, CookieName, CookieValue string }

// CookieName is the attempt's own, so that logins in two tabs do not disturb each other.
func CookieName(state string) string { return "mintmark_attempt_" + secret.Digest(state)[:12] }

// Start records an attempt.
func (s *Service) Start(ctx context.Context, a Attempt) (*Departure, error) {
	if err := s.Limits.TakeAddress(ctx, limit.Callback); err != nil {
		return nil, err
	}
	p, err := s.provider(a.Provider)
	if err != nil {
		return nil, err
	}
	if a.Enrollment != (account.Enrollment{}) {
		if err := s.checkEnrollment(&a.Enrollment); err != nil {
			return nil, err
		}
	}
	a.Upstream.State, a.Upstream.Nonce, a.Upstream.Verifier = secret.New(), webNonce+secret.New(), secret.New()
	d := &Departure{CookieName: CookieName(a.Upstream.State), CookieValue: secret.New()}
	if d.URL, err = p.AuthURL(ctx, a.Upstream); err != nil {
		return nil, p.explain(err)
	}
	plain, err := json.Marshal(a)
	if err != nil {
		return nil, err
	}
	return d, s.Store.Write(ctx, func(tx *storage.Tx) error {
		sealed := ticket.Ticket[string]{Data: s.Box.Seal(attempts.Name, plain), ExpiresAt: s.Now().Add(AttemptTTL)}
		return attempts.Put(tx, a.Provider+" "+a.Upstream.State+" "+d.CookieValue, sealed)
	})
}

func (s *Service) checkEnrollment(e *account.Enrollment) error {
	var bad fault.Fields
	s.Accounts.CheckEnrollment(e, &bad)
	return bad.Err()
}

// Resume uses up the attempt that a callback belongs to.
func (s *Service) Resume(ctx context.Context, providerID, state, cookie string) (*Attempt, error) {
	if err := s.Limits.TakeAddress(ctx, limit.Callback); err != nil {
		return nil, err
	}
	a := new(Attempt)
	return a, s.Store.Write(ctx, func(tx *storage.Tx) error {
		t, err := attempts.Take(tx, s.Now(), providerID+" "+state+" "+cookie)
		if err != nil {
			return err
		}
		plain, err := s.Box.Open(attempts.Name, t.Data)
		if err != nil {
			return attempts.Refusal()
		}
		return json.Unmarshal(plain, a)
	})
}
