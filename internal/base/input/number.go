package input

import (
	"errors"
	"strconv"
	"strings"
)

// Capped reads a whole number that is not negative, and gives most in place of any above it, however many digits that has.
func Capped(s string, most int) (n int, ok bool) {
	n, err := strconv.Atoi(s)
	// Atoi stops at the digit that overflows, and has not seen the rest.
	huge := errors.Is(err, strconv.ErrRange) && strings.Trim(s[1:], "0123456789") == ""
	return min(n, most), n >= 0 && (err == nil || huge)
}
