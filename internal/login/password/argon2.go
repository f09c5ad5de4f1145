package password

import (
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/crypto/argon2"

	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
)

const (
	saltBytes = 16
	keyBytes  = 32
)

type argon2Hash struct {
	variant   string // argon2id or argon2i
	cost      config.Argon2
	salt, key []byte
}

func newArgon2(cost config.Argon2, password string) string {
	h := decoy(cost)
	b64 := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$argon2id$v=19$m=%d,t=%d,p=%d$%s$%s", cost.MemoryKiB, cost.Iterations, cost.Parallelism, b64(h.salt), b64(h.derive(password)))
}

// decoy costs as much to check as a real hash, and no password matches it.
func decoy(cost config.Argon2) *argon2Hash {
	return &argon2Hash{"argon2id", cost, secret.Bytes(saltBytes), secret.Bytes(keyBytes)}
}

// parseArgon2 reads the PHC form. Parameters go by name, because libraries order them differently.
func parseArgon2(stored string) (*argon2Hash, error) {
	parts := strings.Split(stored, "$")
	if len(parts) != 6 || parts[0] != "" || (parts[1] != "argon2id" && parts[1] != "argon2i") || parts[2] != "v=19" {
		return nil, errors.New("is not an Argon2i or Argon2id hash of version 19")
	}
	params := namedNumbers(parts[3])
	h := &argon2Hash{variant: parts[1], cost: config.Argon2{MemoryKiB: params["m"], Iterations: params["t"], Parallelism: params["p"]}}
	if c := h.cost; c.Parallelism < 1 || c.Parallelism > 64 || c.Iterations < 1 || c.Iterations > 32 || c.MemoryKiB < 8*c.Parallelism || c.MemoryKiB > 1<<20 {
		return nil, errors.New("has an Argon2 cost that is missing or out of range")
	}
	var err error
	h.salt, h.key, err = saltAndKey(parts[4], parts[5])
	return h, err
}

func (h *argon2Hash) derive(password string) []byte {
	kdf := argon2.IDKey
	if h.variant == "argon2i" {
		kdf = argon2.Key
	}
	return kdf([]byte(password), h.salt, uint32(h.cost.Iterations), uint32(h.cost.MemoryKiB), uint8(h.cost.Parallelism), uint32(len(h.key)))
}

func (h *argon2Hash) matches(password string) bool {
	return subtle.ConstantTimeCompare(h.derive(password), h.key) == 1
}

func (h *argon2Hash) isCurrent(cost config.Argon2) bool {
	return h.variant == "argon2id" && h.cost == cost && len(h.salt) >= saltBytes && len(h.key) >= keyBytes
}

// namedNumbers reads "m=1,t=2". What is missing or not a number is 0.
func namedNumbers(list string) map[string]int {
	numbers := map[string]int{}
	for pair := range strings.SplitSeq(list, ",") {
		name, value, _ := strings.Cut(pair, "=")
		if n, err := strconv.Atoi(value); err == nil {
			numbers[name] = n
		}
	}
	return numbers
}

// soundSizes refuses a key so short that other passwords could match it.
func soundSizes(salt, key []byte) bool { return len(salt) <= 256 && len(key) >= 16 && len(key) <= 256 }

func saltAndKey(salt64, key64 string) (salt, key []byte, err error) {
	salt, saltErr := decodeBase64(salt64)
	key, keyErr := decodeBase64(key64)
	if saltErr != nil || keyErr != nil || !soundSizes(salt, key) {
		return nil, nil, errDamaged
	}
	return salt, key, nil
}

// decodeBase64 takes the standard, URL and passlib alphabets, padded or not.
func decodeBase64(s string) ([]byte, error) {
	return base64.RawStdEncoding.DecodeString(strings.NewReplacer("-", "+", ".", "+", "_", "/").Replace(strings.TrimRight(s, "=")))
}
