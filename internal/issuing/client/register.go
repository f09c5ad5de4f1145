package client

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// Information is the answer to a registration (RFC 7591 §3.2.1).
type Information struct {
	ID       string `json:"client_id"`
	IssuedAt int64  `json:"client_id_issued_at"`
	Secret   string `json:"client_secret,omitempty"`
	// SecretExpiresAt comes with a secret, and is 0 for never.
	SecretExpiresAt *int64   `json:"client_secret_expires_at,omitempty"`
	ResponseTypes   []string `json:"response_types"`
	*Metadata
}

// Register is RFC 7591 §3.1. The door has checked that the settings take registrations.
func (r *Registry) Register(ctx context.Context, body []byte) (*Information, error) {
	sent, err := readMembers(body)
	if err != nil {
		return nil, err
	}
	m, err := readMetadata(sent, MethodBasic)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(m.RedirectURIs, func(uri string) bool { return !allowsRedirect(r.Config(), uri) }); i >= 0 {
		return nil, fault.New(fault.InvalidRedirectURI, fmt.Sprintf("The host of redirect_uris[%d] is not among registration.allowed_hosts.", i))
	}
	if err := r.Limits.TakeStranger(ctx, limit.Registration, ""); err != nil {
		return nil, err
	}
	info := &Information{ID: registeredPrefix + strings.ToLower(rand.Text()[:26]), IssuedAt: r.Now().Unix(), ResponseTypes: []string{"code"}, Metadata: m}
	row := &storage.Registration{ID: info.ID, Metadata: m.encode()}
	if m.hasSecret() {
		info.Secret, info.SecretExpiresAt = secret.New(), new(int64)
		row.SecretDigest = secret.Digest(info.Secret)
	}
	return info, r.insert(ctx, row)
}
