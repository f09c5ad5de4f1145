package verifiers

import (
	"context"
	"encoding/json"
	"log"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

// TestMain is also the Go API, which needs a process of its own to be frozen.
func TestMain(m *testing.M) {
	if os.Getenv("BE_THE_API") != "" {
		log.Fatal(serveAPI())
	}
	Main(m)
}

func serveAPI() error {
	config := verify.Config{Issuer: os.Getenv("ISSUER"), Audience: os.Getenv("AUDIENCE"), NonceKey: []byte(os.Getenv("NONCE_KEY"))}
	config.MaxStaleness, _ = time.ParseDuration(os.Getenv("MAX_STALENESS") + "s")
	if scopes, set := os.LookupEnv("METADATA_SCOPES"); set {
		config.Metadata = &verify.Metadata{Name: "Probe", Scopes: strings.Fields(scopes)}
	}
	v, err := verify.New(context.Background(), config)
	if err != nil {
		return err
	}
	claims := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_ = json.NewEncoder(w).Encode(verify.FromContext(r.Context()))
	})
	mux := http.NewServeMux()
	mux.Handle("/hello", claims)
	mux.Handle("/admin", verify.RequireRole(verify.RoleAdmin)(claims))
	mux.Handle("/org", verify.RequireOrgRole(verify.OrgAdmin)(claims))
	mux.Handle("/scope", verify.RequireScope("orders.read")(claims))
	mux.Handle("/group", verify.RequireGroup("staff")(claims))
	mux.Handle("/verified", verify.RequireVerifiedEmail()(claims))
	mux.Handle("/mfa", verify.RequireMFA()(claims))
	return http.ListenAndServe("127.0.0.1:"+os.Getenv("PORT"), v.Middleware(mux))
}

// audience is the one in docs/examples/proxy.
const audience = "https://api.example.com"

const clientsYAML = `
clients:
  - {id: app, scopes: [orders.read], audiences: [` + audience + `]}
  - {id: rsa, first_party: true, grants: [password], audiences: [` + audience + `], access_token_alg: RS256, access_token_type: JWT}
  - {id: brief, first_party: true, grants: [password], audiences: [` + audience + `], access_ttl: 2s}
  - {id: bound, first_party: true, grants: [password], audiences: [` + audience + `], require_dpop: true}
  - {id: other, first_party: true, grants: [password], audiences: [https://other.example.com]}
  - {id: "` + audience + `", first_party: true, grants: [password]} # so that its ID tokens have the API's aud
  - {id: machine, secret: machine secret, grants: [client_credentials], scopes: [orders.read], audiences: [` + audience + `]}
`

func tokenOf(c *Client, user, client string, options ...Option) string {
	c.T.Helper()
	return c.PasswordGrant(user, F{"client_id": client}, options...).Want(200).Str("access_token")
}
