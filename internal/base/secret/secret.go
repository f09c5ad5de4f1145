// Package secret makes, digests and compares random secrets.
package secret

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"encoding/hex"
	"math/big"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Bytes returns n random bytes.
func Bytes(n int) []byte {
	b := make([]byte, n)
	_, _ = rand.Read(b) // documented never to fail
	return b
}

// New returns 256 random bits as 64 hex characters.
func New() string { return hex.EncodeToString(Bytes(32)) }

// Digest is the form in which a secret is stored: its SHA-256 in unpadded base64url.
// That is also PKCE's S256 transform (RFC 7636 §4.2).
func Digest(s string) string {
	sum := sha256.Sum256([]byte(s))
	return base64.RawURLEncoding.EncodeToString(sum[:])
}

// Equal compares two secrets in a time that reveals neither their content nor their length.
func Equal(a, b string) bool {
	x, y := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b))
	return subtle.ConstantTimeCompare(x[:], y[:]) == 1
}

// Readable returns a code for people to type, such as BCDF-GHJK.
func Readable(alphabet string, groups, groupSize int) string {
	var code strings.Builder
	for i := range groups * groupSize {
		if i > 0 && i%groupSize == 0 {
			code.WriteByte('-')
		}
		n, _ := rand.Int(rand.Reader, big.NewInt(int64(len(alphabet))))
		code.WriteByte(alphabet[n.Int64()])
	}
	return code.String()
}

// Typed normalises a code as people type it: in any case or width, with or without spaces and dashes.
func Typed(code string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, norm.NFKC.String(code))
}
