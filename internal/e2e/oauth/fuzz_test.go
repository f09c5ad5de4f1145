package oauth

import (
	"strings"
	"testing"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// An edit of a real token is refused cleanly, unless it leaves what was signed as it was. A cursor never reaches the database as garbage.
func FuzzTokensAndCursors(f *testing.F) {
	s := startFuzzed(f, SQLite)
	ada := s.ada
	cursor := ada.Get(Auth + "/sessions?limit=1").Str("next_cursor")
	signed, _ := s.App.Tokens.ReadAccess(ada.Access)
	f.Add(uint16(0), uint16(0), "")
	f.Add(uint16(24), uint16(8), "00000001")
	f.Add(uint16(0), uint16(999), "eyJhbGciOiJub25lIn0.e30.")
	f.Fuzz(func(t *testing.T, at, cut uint16, insert string) {
		edit := func(s string) string { return s[:min(int(at), len(s))] + insert + s[min(int(at)+int(cut), len(s)):] }
		if claims, err := s.App.Tokens.ReadAccess(edit(ada.Access)); err == nil {
			Equal(t, claims, signed)
		} else if !fault.Is(err, fault.InvalidToken) {
			t.Fatal(err)
		}
		Equal(t, s.App.Sessions.CheckIssued(edit(ada.Refresh)) == nil, strings.ToLower(strings.TrimSpace(edit(ada.Refresh))) == ada.Refresh)
		if _, err := s.App.Sessions.List(t.Context(), ada.ID, "", paging.Request{Cursor: edit(cursor)}); err != nil && !fault.Is(err, fault.ValidationFailed) {
			t.Fatal(err)
		}
	})
}
