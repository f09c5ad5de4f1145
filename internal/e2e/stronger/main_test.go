package stronger

import (
	"encoding/json"
	"fmt"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMain(m *testing.M) { Main(m) }

const (
	orders = "https://orders.example.com"
	token  = "/oauth/token"
)

var machineGrant = F{"grant_type": "client_credentials"}

// keyed is a row of clients, for one that authenticates with a key.
func keyed(id string, key *ClientKey, more string) string {
	return fmt.Sprintf("\n  - {id: %s, jwks: %s, redirect_uris: [%s], skip_consent: true, grants: [authorization_code, refresh_token, client_credentials, device_code], %s}", id, key.JWKS(), AppURI, more)
}

// on is a new key that reads the server's clock.
func on(s *Server) *ClientKey {
	key := NewClientKey(s.T, "ES256")
	key.Now = s.Clock.Now
	return key
}

func keySet(keys ...*ClientKey) J {
	var all []json.RawMessage
	for _, key := range keys {
		encoded, _ := json.Marshal(key.Private.Public())
		all = append(all, encoded)
	}
	return J{"keys": all}
}
