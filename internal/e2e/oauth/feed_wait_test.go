package oauth

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAWaitHasNoMaximum(t *testing.T) {
	s, huge := Start(t, Setup{DB: SQLite.Ready(t)}), strings.Repeat("9", 30)
	s.Get("/oauth/revocations?wait="+huge).Want(200).Has("more", false)
	s.Get("/oauth/revocations?wait=-"+huge).Fails(400, "invalid_request")
}
