package password

import (
	"cmp"
	"crypto/aes"
	"crypto/cipher"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/crypto/scrypt"
	"golang.org/x/text/unicode/norm"
)

const maxScryptBytes = 256 << 20

type scryptCost struct{ n, r, p int }

func (c scryptCost) check() error {
	if c.n < 2 || c.n&(c.n-1) != 0 || c.r < 1 || c.r > 64 || c.p < 1 || c.p > 16 || c.n > maxScryptBytes/128/c.r || c.n*c.r*c.p > 4*maxScryptBytes/128 {
		return errors.New("has a scrypt cost that is missing or out of range")
	}
	return nil
}

func powerOfTwo(exponent int) int { return 1 << min(max(exponent, 0), 30) }

func parseScrypt(parts []string) (storedHash, error) {
	var cost scryptCost
	var salt, key []byte
	err := errDamaged
	switch fields := strings.Split(parts[0], ":"); {
	case len(parts) == 5 && parts[1] == "fbscrypt":
		return parseFirebase(parts)
	case len(parts) == 5 && parts[0] == "": // PHC and passlib: $scrypt$ln=14,r=8,p=1$salt$key
		named := namedNumbers(parts[2])
		cost = scryptCost{cmp.Or(named["n"], named["N"], powerOfTwo(named["ln"])), named["r"], named["p"]}
		salt, key, err = saltAndKey(parts[3], parts[4])
	case len(parts) == 6: // Django: scrypt$16384$salt$8$1$key
		cost = scryptCost{whole(parts[1]), whole(parts[3]), whole(parts[4])}
		salt, key, err = textSalt(parts[2], parts[5], false)
	case len(parts) == 3 && len(fields) == 4: // Werkzeug: scrypt:32768:8:1$salt$key
		cost = scryptCost{whole(fields[1]), whole(fields[2]), whole(fields[3])}
		salt, key, err = textSalt(parts[1], parts[2], true)
	}
	return newScrypt(cost, salt, key), cmp.Or(err, cost.check())
}

func newScrypt(cost scryptCost, salt, key []byte) derived {
	return derived{key, func(password string) ([]byte, error) {
		return scrypt.Key([]byte(password), salt, cost.n, cost.r, cost.p, len(key))
	}}
}

var betterAuthRE = regexp.MustCompile(`^[0-9a-f]{32}:[0-9a-f]{128}$`)

// parseBetterAuth reads salt:key. better-auth's cost is fixed, and it hashes the NFKC form.
func parseBetterAuth(stored string) (storedHash, error) {
	saltText, keyText, _ := strings.Cut(stored, ":")
	salt, key, err := textSalt(saltText, keyText, true)
	h := newScrypt(scryptCost{16384, 16, 1}, salt, key)
	return derived{key, func(password string) ([]byte, error) { return h.derive(norm.NFKC.String(password)) }}, err
}

// Firebase holds a project's password hash parameters. The first two are in base64.
type Firebase struct {
	SignerKey, SaltSeparator string
	Rounds, MemCost          int
}

// Hash puts a user's salt and digest together with the parameters, in the form that Supabase also uses.
func (f Firebase) Hash(salt, digest string) string {
	return fmt.Sprintf("$fbscrypt$v=1,n=%d,r=%d,p=1,ss=%s,sk=%s$%s$%s", f.MemCost, f.Rounds, f.SaltSeparator, f.SignerKey, salt, digest)
}

// parseFirebase reads a hash whose digest is the signer key, encrypted with AES-CTR under the password's scrypt.
func parseFirebase(parts []string) (storedHash, error) {
	params := map[string][]byte{}
	for pair := range strings.SplitSeq(parts[2], ",") {
		name, value, _ := strings.Cut(pair, "=")
		params[name], _ = decodeBase64(value)
	}
	named := namedNumbers(parts[2])
	cost := scryptCost{powerOfTwo(named["n"]), named["r"], named["p"]}
	salt, key, err := saltAndKey(parts[3], parts[4])
	if err == nil && len(params["sk"]) != len(key) {
		err = errors.New("is not as long as the Firebase signer key; check --firebase-signer-key")
	}
	return derived{key, func(password string) ([]byte, error) {
		stretched, err := scrypt.Key([]byte(password), slices.Concat(salt, params["ss"]), cost.n, cost.r, cost.p, 32)
		if err != nil {
			return nil, err
		}
		block, err := aes.NewCipher(stretched)
		if err != nil {
			return nil, err
		}
		encrypted := make([]byte, len(key))
		cipher.NewCTR(block, make([]byte, aes.BlockSize)).XORKeyStream(encrypted, params["sk"])
		return encrypted, nil
	}}, cmp.Or(err, cost.check())
}
