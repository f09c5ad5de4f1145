package password

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"

	"golang.org/x/crypto/bcrypt"
)

const maxBcryptCost = 16

var bcryptRE = regexp.MustCompile(`^(bcrypt\$|bcrypt_sha256\$)?(\$2[aby]\$([0-9]{2})\$[./A-Za-z0-9]{53})$`)

type bcryptHash struct {
	hash []byte
	// digested is Django's variant, which hashes the password's SHA-256 in hex.
	digested bool
}

func parseBcrypt(stored string) (storedHash, error) {
	m := bcryptRE.FindStringSubmatch(stored)
	if m == nil {
		return nil, errors.New("is not a whole bcrypt hash of version 2a, 2b or 2y")
	}
	if cost := whole(m[3]); cost < bcrypt.MinCost || cost > maxBcryptCost {
		return nil, errors.New("has a bcrypt cost that is out of range")
	}
	return bcryptHash{[]byte(m[2]), m[1] == "bcrypt_sha256$"}, nil
}

func (h bcryptHash) matches(password string) bool {
	if h.digested {
		password = fmt.Sprintf("%x", sha256.Sum256([]byte(password)))
	}
	return bcrypt.CompareHashAndPassword(h.hash, []byte(password[:min(len(password), 72)])) == nil // as the old system cut it
}
