// Package role ranks the roles that a user can have.
package role

import (
	"errors"
	"slices"
	"strings"
)

const (
	User      = "USER"
	Moderator = "MODERATOR"
	Admin     = "ADMIN"
	Operator  = "OPERATOR"
)

// All lists the roles from lowest to highest.
func All() []string { return []string{User, Moderator, Admin, Operator} }

// AtLeast reports whether have ranks as high as want. An unknown role ranks below all.
func AtLeast(have, want string) bool {
	return slices.Index(All(), have) >= slices.Index(All(), want)
}

// Outranks reports whether someone with the role have may act on a user with the other, or grant it.
func Outranks(have, other string) bool { return have == Operator || !AtLeast(other, have) }

// Parse accepts a role in any case.
func Parse(s string) (string, error) {
	s = strings.ToUpper(strings.TrimSpace(s))
	if !slices.Contains(All(), s) {
		return "", errors.New("must be USER, MODERATOR, ADMIN or OPERATOR")
	}
	return s, nil
}
