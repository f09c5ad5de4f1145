package password

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trustelem/zxcvbn/frequency"
	"golang.org/x/text/unicode/norm"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/config"
)

// maxTypedBytes leaves room for the longest password in decomposed form, and for longer imported ones.
const maxTypedBytes = 4096

// commonPasswords lets go of the package's other lists, which would hold a mebibyte for nothing.
var commonPasswords = func() []string {
	defer clear(frequency.FrequencyLists)
	return frequency.FrequencyLists["passwords"]
}()

// CheckTyped says whether text could be anyone's password, and so is worth hashing.
func CheckTyped(password string) error {
	switch {
	case password == "":
		return words.Problem("invalid.required")
	case len(password) > maxTypedBytes:
		return words.Problem("invalid.too_long", "count", config.MaxPasswordLength)
	}
	return input.Storable(password)
}

// CheckNew applies the policy to a password that is being set. own lists the user's address and username.
func CheckNew(policy config.Password, password string, own ...string) error {
	if err := CheckTyped(password); err != nil {
		return err
	}
	password = norm.NFC.String(password)
	switch length := utf8.RuneCountInString(password); {
	case length < policy.MinLength:
		return words.Problem("invalid.too_short", "count", policy.MinLength)
	case length > config.MaxPasswordLength:
		return words.Problem("invalid.too_long", "count", config.MaxPasswordLength)
	case policy.RequireClasses && !hasAllClasses(password):
		return words.Problem("invalid.password_classes")
	case isCommon(strings.ToLower(password), own):
		return words.Problem("invalid.password_common")
	}
	return nil
}

func hasAllClasses(password string) bool {
	special := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for _, class := range []func(rune) bool{unicode.IsUpper, unicode.IsLower, unicode.IsDigit, special} {
		if !strings.ContainsFunc(password, class) {
			return false
		}
	}
	return true
}

// isCommon refuses a listed password, a pattern, or the user's own name, even when it is repeated, spelled
// with look-alike symbols, or dressed in a few digits and marks. It does not look for words inside a longer
// phrase: those make good passwords.
func isCommon(lower string, own []string) bool {
	known := func(s string) bool {
		isOwn := func(name string) bool { return name == s || strings.HasPrefix(name, s+"@") }
		return slices.ContainsFunc(own, isOwn) || slices.Contains(commonPasswords, s) ||
			slices.Contains([]string{"administrator", "mintmark", "changeme"}, s) // the list is of short passwords, and lacks these
	}
	lookalikes := strings.NewReplacer("@", "a", "4", "a", "3", "e", "1", "i", "0", "o", "$", "s", "5", "s", "7", "t")
	guessable := func(s string) bool {
		unit := repeatedUnit(s)
		return known(s) || known(lookalikes.Replace(s)) || isRun(string(slices.Compact([]byte(unit)))) || unit != s && (len(unit) <= 4 || known(unit))
	}
	notLetter := func(r rune) bool { return !unicode.IsLetter(r) }
	word := strings.TrimFunc(lower, notLetter)
	dressing := strings.Replace(lower, word, "", 1)
	digits := strings.TrimFunc(dressing, func(r rune) bool { return !unicode.IsDigit(r) })
	return guessable(lower) || (len(dressing) <= 6 || guessable(digits)) && word != "" && guessable(word)
}

// repeatedUnit returns the shortest text that gives s when repeated at least twice, or else s.
func repeatedUnit(s string) string {
	for n := 1; n <= len(s)/2; n++ {
		if s[n:] == s[:len(s)-n] {
			return s[:n]
		}
	}
	return s
}

// isRun reports whether s walks along the digits, the alphabet or the keyboard, in either direction.
func isRun(s string) bool {
	backwards := []byte(s)
	slices.Reverse(backwards)
	for _, row := range []string{"0123456789", "!@#$%^&*()_+", "abcdefghijklmnopqrstuvwxyz", "qwertyuiopasdfghjklzxcvbnm", "1q2w3e4r5t6y7u8i9o0p", "1qaz2wsx3edc4rfv5tgb6yhn"} {
		if s != "" && (strings.Contains(row+row+row, s) || strings.Contains(row+row+row, string(backwards))) {
			return true
		}
	}
	return false
}
