package passkey

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/storage"
)

const ceremonyTTL = 5 * time.Minute

var base64url = base64.RawURLEncoding

// accepts is the only reader of passkeys.origins, so listing an app there gives it no other right.
func (s *Service) accepts(origin string) bool {
	cfg := s.Config()
	return cfg.TrustsOrigin(origin) || slices.Contains(cfg.Passkeys.Origins, origin)
}

// relyingParty takes answers from the issuer's pages and, if it is accepted, from the origin that one names.
func (s *Service) relyingParty(claimedOrigin string) (*webauthn.WebAuthn, error) {
	cfg := s.Config()
	if cfg.Passkeys.RPID == "" {
		return nil, fault.Say(fault.NotFound, "error.passkeys_off")
	}
	origins := []string{cfg.Origin()}
	if s.accepts(claimedOrigin) {
		origins = append(origins, claimedOrigin)
	}
	timeout := webauthn.TimeoutConfig{Timeout: ceremonyTTL, TimeoutUVD: ceremonyTTL}
	return webauthn.New(&webauthn.Config{
		RPID: cfg.Passkeys.RPID, RPDisplayName: cfg.Name, RPOrigins: origins,
		Timeouts: webauthn.TimeoutsConfig{Login: timeout, Registration: timeout},
		AuthenticatorSelection: protocol.AuthenticatorSelection{
			ResidentKey: protocol.ResidentKeyRequirementRequired, RequireResidentKey: protocol.ResidentKeyRequired(),
			UserVerification: protocol.VerificationPreferred,
		},
		// Password managers report extensions that nobody asked for, and none is used here.
		ExtensionsUnsolicitedOutputPolicy: protocol.UnsolicitedOutputPolicyIgnore,
	})
}

// partyFor is the relying party that judges an answer. It also respells the challenge, which a provider may have padded.
func (s *Service) partyFor(client *protocol.CollectedClientData) (*webauthn.WebAuthn, error) {
	client.Challenge = asBase64url(client.Challenge)
	return s.relyingParty(client.Origin)
}

// holder is a user as the library wants one.
type holder struct {
	user     *storage.User
	passkeys []storage.Passkey
}

// WebAuthnID is a digest, because a handle holds 64 bytes and an imported id may be longer or personal.
func (h holder) WebAuthnID() []byte {
	sum := sha256.Sum256([]byte(h.user.ID))
	return sum[:]
}

func (h holder) WebAuthnName() string { return cmp.Or(h.user.Email, h.user.Username) }

func (h holder) WebAuthnDisplayName() string { return cmp.Or(h.user.Name, h.WebAuthnName()) }

func (h holder) WebAuthnCredentials() []webauthn.Credential {
	credentials := make([]webauthn.Credential, len(h.passkeys))
	for i, p := range h.passkeys {
		c := &credentials[i]
		c.ID, _ = base64url.DecodeString(p.CredentialID) // a damaged one matches nothing
		c.PublicKey, _ = base64url.DecodeString(p.PublicKey)
		c.Flags.BackupEligible, c.Authenticator.SignCount = p.BackupEligible, uint32(p.SignCount)
		for transport := range strings.FieldsSeq(p.Transports) {
			c.Transport = append(c.Transport, protocol.AuthenticatorTransport(transport))
		}
	}
	return credentials
}

// reason is a short account of the library's refusal, which may quote the caller.
func (s *Service) reason(err error, origin string) error {
	if !s.accepts(origin) { // an app's is hard to work out by hand
		return fmt.Errorf("its origin, %s, is in neither passkeys.origins nor cors_origins", input.Clean(origin, 200))
	}
	return errors.New(input.Clean(err.Error(), 200))
}
