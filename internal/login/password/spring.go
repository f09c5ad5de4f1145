package password

import (
	"cmp"
	"encoding/hex"
	"errors"
	"strconv"
	"strings"
)

// parseSpring reads {id}hash, as Spring Security's DelegatingPasswordEncoder writes it. An id may end in @ and a version.
func parseSpring(stored string) (storedHash, error) {
	id, hash, _ := strings.Cut(stored[1:], "}")
	switch id, _, _ = strings.Cut(strings.ToLower(id), "@"); id {
	case "bcrypt":
		return parseBcrypt(hash)
	case "argon2":
		return parseArgon2(hash)
	case "scrypt":
		return parseSpringScrypt(hash)
	case "pbkdf2":
		return parseSpringPBKDF2(hash)
	case "noop":
		return nil, errors.New("is a password in the clear; leave it empty, and the user can reset their password")
	}
	return nil, errUnknown
}

// parseSpringScrypt reads $cost$salt$key, where the cost is in hex: log2(N), and then a byte each for r and p.
func parseSpringScrypt(hash string) (storedHash, error) {
	parts := strings.Split(hash, "$")
	if len(parts) != 4 {
		return nil, errDamaged
	}
	packed, _ := strconv.ParseUint(parts[1], 16, 24) // what is not a number fails the check
	cost := scryptCost{powerOfTwo(int(packed >> 16)), int(packed >> 8 & 0xff), int(packed & 0xff)}
	salt, key, err := saltAndKey(parts[2], parts[3])
	return newScrypt(cost, salt, key), cmp.Or(err, cost.check())
}

// parseSpringPBKDF2 reads a salt and a key in hex. Nothing records the cost, so this knows only Spring's two sets of
// defaults, which differ in the size of the salt.
func parseSpringPBKDF2(hash string) (storedHash, error) {
	switch raw, err := hex.DecodeString(hash); {
	case err == nil && len(raw) == 8+32:
		return newPBKDF2("sha1", 185_000, raw[:8], raw[8:])
	case err == nil && len(raw) == 16+32:
		return newPBKDF2("sha256", 310_000, raw[:16], raw[16:])
	}
	return nil, errors.New("is not PBKDF2 with Spring's default settings; write it as $pbkdf2-sha256$ITERATIONS$SALT$KEY, in base64")
}
