package pages

import (
	"html/template"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/login/mfa"
)

// Seed is what the shared part "seed" shows.
type Seed struct {
	Secret, URI string
	QRCode      template.URL // made here, and not of a scheme that templates allow by themselves
}

// ShowSeed groups the key in fours, for typing.
func ShowSeed(e *mfa.Enrollment) Seed {
	var groups []string
	for group := range slices.Chunk([]byte(e.Secret), 4) {
		groups = append(groups, string(group))
	}
	return Seed{strings.Join(groups, " "), e.URI, template.URL(e.QRCode)}
}
