package dpop

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"time"
)

const nonceLife = 5 * time.Minute

// Nonce is the present time with an HMAC, so that handing one out stores nothing.
func (c *Checker) Nonce(now time.Time) string {
	at := binary.BigEndian.AppendUint64(nil, uint64(now.UnixMicro()))
	mac := hmac.New(sha256.New, c.nonceKey)
	mac.Write([]byte("DPoP nonce "))
	mac.Write(at)
	return base64.RawURLEncoding.EncodeToString(mac.Sum(at)[:24])
}

// nonceTime is zero for a nonce that is not one of ours.
func (c *Checker) nonceTime(nonce string) time.Time {
	raw, err := base64.RawURLEncoding.DecodeString(nonce)
	if err != nil || len(raw) < 8 {
		return time.Time{}
	}
	at := time.UnixMicro(int64(binary.BigEndian.Uint64(raw)))
	if !hmac.Equal([]byte(nonce), []byte(c.Nonce(at))) {
		return time.Time{}
	}
	return at
}
