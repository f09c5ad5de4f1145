package password

import (
	"crypto/subtle"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
)

// storedHash is a parsed hash of any format.
type storedHash interface{ matches(password string) bool }

var (
	errDamaged = errors.New("has a damaged salt or digest")
	errUnknown = errors.New("is not a bcrypt, Argon2, PBKDF2, scrypt or phpass hash; leave it empty, and the user can reset their password")
)

// parse reads Mintmark's own hashes, and those of other systems as they wrote them.
func parse(stored string) (storedHash, error) {
	scheme, _, _ := strings.Cut(strings.TrimPrefix(stored, "$"), "$")
	switch {
	case strings.HasPrefix(stored, "{"):
		return parseSpring(stored)
	case strings.HasPrefix(stored, "$P$"), strings.HasPrefix(stored, "$H$"):
		return parsePHPass(stored)
	case strings.HasPrefix(stored, "$wp$"):
		return parseWordPress(stored)
	case aspNetRE.MatchString(stored):
		return parseASPNet(stored)
	case betterAuthRE.MatchString(stored):
		return parseBetterAuth(stored)
	case strings.HasPrefix(stored, "$argon2"), scheme == "argon2": // Django puts its own name first
		return parseArgon2(strings.TrimPrefix(stored, "argon2"))
	case strings.HasPrefix(stored, "$2"), scheme == "bcrypt", scheme == "bcrypt_sha256":
		return parseBcrypt(stored)
	case strings.HasPrefix(scheme, "pbkdf2"):
		return parsePBKDF2(strings.Split(stored, "$"))
	case strings.HasPrefix(scheme, "scrypt"), scheme == "fbscrypt":
		return parseScrypt(strings.Split(stored, "$"))
	}
	return nil, errUnknown
}

// CheckHash says whether an imported hash can be checked, at a cost that a sign-in can bear. Its errors never quote the hash.
func CheckHash(stored string) error {
	if len(stored) > 1024 || input.Storable(stored) != nil {
		return errDamaged
	}
	h, err := parse(stored)
	if a, ok := h.(*argon2Hash); ok && err == nil && (a.cost.MemoryKiB > 1<<19 || a.cost.MemoryKiB*a.cost.Iterations > 1<<21) {
		return errors.New("has an Argon2 cost that is out of range")
	}
	return err
}

// derived is a hash whose key comes from one call of a function.
type derived struct {
	key    []byte
	derive func(password string) ([]byte, error)
}

func (h derived) matches(password string) bool {
	got, err := h.derive(password)
	return err == nil && subtle.ConstantTimeCompare(got, h.key) == 1
}

// textSalt is saltAndKey for Django and Werkzeug, which use the salt as it is written. Werkzeug's key is in hex.
func textSalt(salt, key string, isHex bool) ([]byte, []byte, error) {
	if isHex {
		raw, err := hex.DecodeString(key)
		if err != nil {
			return nil, nil, errDamaged
		}
		key = base64.StdEncoding.EncodeToString(raw)
	}
	return saltAndKey(base64.StdEncoding.EncodeToString([]byte(salt)), key)
}

func whole(s string) int {
	n, _ := strconv.ParseInt(s, 10, 32)
	return int(n)
}
