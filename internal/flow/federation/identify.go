package federation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/provider"
)

// Identify asks the provider who came back.
func (s *Service) Identify(ctx context.Context, a *Attempt, callback url.Values) (*identity.Upstream, error) {
	p, err := s.provider(a.Provider)
	if err != nil {
		return nil, err
	}
	found, err := p.Identify(ctx, a.Upstream, callback)
	return s.upstream(ctx, p, found, err)
}

// upstream takes a provider's answer. What it says is cleaned like anything else that people type.
func (s *Service) upstream(ctx context.Context, p *connected, found *provider.Identity, err error) (*identity.Upstream, error) {
	if err == nil && (input.Storable(found.Subject) != nil || len(found.Subject) > 255) {
		err = errors.New("the subject is not text of up to 255 bytes")
	}
	if err != nil {
		return nil, p.explain(err)
	}
	u := &identity.Upstream{Provider: p.config.ID, Issuer: cmp.Or(found.Issuer, p.config.IdentityIssuer()), Subject: found.Subject, Name: input.Clean(found.Name, input.MaxName)}
	u.Email, _ = input.Email(found.Email)
	u.AvatarURL, _ = input.WebURL(found.AvatarURL)
	u.Trusted = found.EmailTrusted && u.Email != ""
	if found.Groups != nil {
		u.Groups = p.config.Groups.Ours(found.Groups.Names)
	}
	if err := s.adoptSubject(ctx, u, found.ObjectID); err != nil {
		return nil, err
	}
	return u, nil
}

// because names the provider in the log, which has only the route's pattern.
func because(providerID string, cause error) error {
	return fmt.Errorf("provider %s: %w", providerID, cause)
}

func (p *connected) explain(err error) error {
	name := p.config.Name
	err = because(p.config.ID, err)
	switch {
	case errors.Is(err, provider.ErrDenied):
		return fault.Say(fault.AccessDenied, "error.provider_declined", "provider", name)
	case errors.Is(err, provider.ErrDomain):
		return fault.Say(fault.AccessDenied, "error.provider_domain", "provider", name).Because(err)
	case errors.Is(err, provider.ErrGroup):
		return fault.Say(fault.AccessDenied, "error.provider_group", "provider", name).Because(err)
	case errors.Is(err, provider.ErrTenant):
		return fault.Say(fault.AccessDenied, "error.provider_tenant", "provider", name).Because(err)
	case errors.Is(err, provider.ErrUnavailable):
		return fault.Busy(err).Saying(words.Say("error.provider_down", "provider", name))
	}
	return fault.Say(fault.ProviderError, "error.provider_failed", "provider", name).Because(err)
}
