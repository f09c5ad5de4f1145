package strangers

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestANullInAListIsNoDefault(t *testing.T) {
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: openYAML})
	for _, change := range []J{{"grant_types": []any{nil}}, {"grant_types": []any{"authorization_code", nil}}, {"redirect_uris": []any{webURI, nil}}} {
		s.Post("/oauth/register", metadata(change)).Fails(400, "invalid_client_metadata").Says("must be a list of strings")
	}
	s.Post("/oauth/register", metadata(J{"grant_types": []string{"authorization_code"}})).Want(201).Has("grant_types", []string{"authorization_code"})
}
