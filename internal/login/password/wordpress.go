package password

import (
	"crypto/hmac"
	"crypto/md5"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"regexp"
	"slices"
	"strings"
)

const (
	phpassAlphabet = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	// maxPHPassCost is a power of two. WordPress uses 13, and phpBB 11.
	maxPHPassCost = 20
	// maxPHPassBytes bounds the work, since every round hashes the whole password again.
	maxPHPassBytes = 256 << 20
)

var phpassRE = regexp.MustCompile(`^\$[PH]\$([./A-Za-z0-9])([!-~]{8})([./A-Za-z0-9]{22})$`)

// parsePHPass reads the portable hashes of phpBB, and of WordPress before 6.8.
func parsePHPass(stored string) (storedHash, error) {
	m := phpassRE.FindStringSubmatch(stored)
	if m == nil {
		return nil, errDamaged
	}
	cost := strings.Index(phpassAlphabet, m[1])
	if cost < 7 || cost > maxPHPassCost {
		return nil, errors.New("has a phpass cost that is out of range")
	}
	return wordPressHash{derived{[]byte(m[3]), func(password string) ([]byte, error) {
		if len(password) > maxPHPassBytes>>cost {
			return nil, errors.New("the password is too long for this cost")
		}
		sum, block := md5.Sum([]byte(m[2]+password)), append(make([]byte, md5.Size), password...)
		for range 1 << cost {
			copy(block, sum[:])
			sum = md5.Sum(block)
		}
		return phpassEncode(sum), nil
	}}}, nil
}

// phpassEncode is base64 that starts from the lowest bits: the usual kind, with its input and its output reversed.
func phpassEncode(sum [md5.Size]byte) []byte {
	padded := append(sum[:], 0, 0)
	slices.Reverse(padded)
	text := base64.NewEncoding(phpassAlphabet).AppendEncode(nil, padded)
	slices.Reverse(text)
	return text[:22]
}

// parseWordPress reads the hashes of WordPress 6.8 and later: bcrypt, over a keyed digest of the password.
func parseWordPress(stored string) (storedHash, error) {
	inner, err := parseBcrypt(strings.TrimPrefix(stored, "$wp"))
	return wordPressHash{keyedBcrypt{inner}}, err
}

type keyedBcrypt struct{ inner storedHash }

func (h keyedBcrypt) matches(password string) bool {
	mac := hmac.New(sha512.New384, []byte("wp-sha384"))
	mac.Write([]byte(password))
	return h.inner.matches(base64.StdEncoding.EncodeToString(mac.Sum(nil)))
}

// wordPressHash also tries a password as WordPress's forms pass it on: trimmed, and with its quotes escaped.
type wordPressHash struct{ inner storedHash }

var addSlashes = strings.NewReplacer(`\`, `\\`, `'`, `\'`, `"`, `\"`)

func (h wordPressHash) matches(password string) bool {
	posted := addSlashes.Replace(strings.Trim(password, " \t\n\r\v"))
	return h.inner.matches(password) || posted != password && h.inner.matches(posted)
}
