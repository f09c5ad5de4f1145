package session

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"strings"

	"github.com/mintmark/mintmark/internal/base/secret"
)

// A refresh token is, in hex: 12 random bytes (the handle), 4 bytes of generation, and 16 bytes of
// HMAC-SHA-256 over both. The database has only the handle's hash and the current generation, so a copy of
// it yields no token, yet every earlier token can still be recognised as reuse.
const (
	handleBytes = 12
	signedBytes = handleBytes + 4
	tokenBytes  = signedBytes + 16
)

type refreshToken struct {
	handle     []byte
	generation int64
}

func (t refreshToken) hash() string { return secret.Digest(string(t.handle)) }

func (s *Service) mac(signed []byte) []byte {
	h := hmac.New(sha256.New, s.Tokens.Keys.RefreshKey())
	h.Write(signed)
	return h.Sum(nil)[:tokenBytes-signedBytes]
}

func (s *Service) encode(t refreshToken) string {
	raw := append(make([]byte, 0, tokenBytes), t.handle...)
	raw = binary.BigEndian.AppendUint32(raw, uint32(t.generation))
	return hex.EncodeToString(append(raw, s.mac(raw)...))
}

// decode refuses a forgery without touching the database.
func (s *Service) decode(token string) (refreshToken, bool) {
	raw, err := hex.DecodeString(strings.TrimSpace(token))
	if err != nil || len(raw) != tokenBytes || !hmac.Equal(raw[signedBytes:], s.mac(raw[:signedBytes])) {
		return refreshToken{}, false
	}
	return refreshToken{raw[:handleBytes], int64(binary.BigEndian.Uint32(raw[handleBytes:]))}, true
}

// CheckIssued refuses what was never one of this issuer's refresh tokens.
func (s *Service) CheckIssued(token string) error {
	if _, ok := s.decode(token); !ok {
		return deadToken("this issuer did not make it")
	}
	return nil
}
