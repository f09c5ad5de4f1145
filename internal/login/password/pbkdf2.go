package password

import (
	"cmp"
	"crypto/pbkdf2"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"errors"
	"hash"
	"strings"
)

// maxRounds counts each block of the key, since each takes all the iterations.
const maxRounds = 10_000_000

func parsePBKDF2(parts []string) (storedHash, error) {
	var digest string
	var iterations int
	var salt, key []byte
	err := errDamaged
	switch fields := strings.Split(parts[0], ":"); {
	case len(parts) == 5 && parts[0] == "": // PHC and passlib: $pbkdf2-sha256$i=1000$salt$key
		digest = cmp.Or(strings.TrimPrefix(strings.TrimPrefix(parts[1], "pbkdf2"), "-"), "sha1")
		iterations = cmp.Or(whole(parts[2]), namedNumbers(parts[2])["i"])
		salt, key, err = saltAndKey(parts[3], parts[4])
	case len(parts) == 4: // Django: pbkdf2_sha256$1000$salt$key
		digest, iterations = strings.TrimPrefix(parts[0], "pbkdf2_"), whole(parts[1])
		salt, key, err = textSalt(parts[2], parts[3], false)
	case len(parts) == 3 && len(fields) == 3: // Werkzeug: pbkdf2:sha256:1000$salt$key
		digest, iterations = fields[1], whole(fields[2])
		salt, key, err = textSalt(parts[1], parts[2], true)
	}
	if err != nil {
		return nil, err
	}
	return newPBKDF2(digest, iterations, salt, key)
}

func newPBKDF2(digest string, iterations int, salt, key []byte) (storedHash, error) {
	newHash := map[string]func() hash.Hash{"sha1": sha1.New, "sha256": sha256.New, "sha512": sha512.New}[digest]
	switch {
	case newHash == nil:
		return nil, errors.New("is PBKDF2 with another digest than SHA-1, SHA-256 or SHA-512")
	case iterations < 1 || iterations > maxRounds/((len(key)-1)/newHash().Size()+1):
		return nil, errors.New("has a PBKDF2 cost that is missing or out of range")
	}
	return derived{key, func(password string) ([]byte, error) {
		return pbkdf2.Key(newHash, password, salt, iterations, len(key))
	}}, nil
}
