package verifiers

import (
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// These are the cases that a proxy has no part in.
func TestWhatOnlyLibrariesDo(t *testing.T) {
	t.Parallel()
	each(t, SQLite, slices.Concat(libraries, frameworks), func(t *testing.T, p *Process, k kind) {
		x := begin(t, p, k, "METADATA_SCOPES=orders.read email", "NONCE_KEY="+strings.Repeat("n", 32))
		x.guards()
		x.proofs()
		x.Get(x.api.url+"/.well-known/oauth-protected-resource").Want(200).HasHeader("Access-Control-Allow-Origin", "*").Has(
			"resource", audience, "resource_name", "Probe", "authorization_servers", []string{p.Issuer}, "scopes_supported", []string{"orders.read", "email"},
			"bearer_methods_supported", []string{"header"}, "dpop_signing_alg_values_supported", []string{"ES256", "PS256", "RS256", "EdDSA", "Ed25519"})
		x.says(asked, "/hello").HasHeader("WWW-Authenticate", `Bearer resource_metadata="`+audience+`/.well-known/oauth-protected-resource", scope="orders.read email"`)
	})
}

func (x trial) guards() {
	plain, ada := x.Register("plain"), x.Verified("ada", J{"organization_name": "Acme"})
	x.CLI("", "groups", "create", "staff")
	x.CLI("", "groups", "add", "staff", ada.Email)
	recovery := ada.EnableTOTP(time.Now()).Recovery[0]
	all := x.LoginWithCode("ada", recovery).Want(200).Str("access_token")
	for _, path := range []string{"/org", "/group", "/verified"} {
		x.says(good, path, Bearer(all))
		x.says(denied, path, Bearer(plain.Access))
		x.says(asked, path)
	}
	x.says(good, "/mfa", Bearer(all))
	x.says("401 Bearer insufficient_user_authentication", "/mfa", Bearer(plain.Access))
	x.says(good, "/scope", Bearer(MachineToken(x.Client, "orders.read")))
	x.says(denied, "/scope", Bearer(all))
}

func (x trial) proofs() {
	const badProof, needsNonce = "401 DPoP invalid_dpop_proof", "401 DPoP use_dpop_nonce"
	var key *ClientKey
	var token string
	for _, alg := range []string{"RS256", "PS256", "EdDSA", "ES256"} {
		key = NewClientKey(x.t, alg)
		token = tokenOf(x.Client, "plain", "bound", key.Proves())
		x.says(good, "/hello?query=ignored", presents(key, token)).Has("cnf.jkt", key.Thumbprint())
	}
	x.says("403 DPoP insufficient_scope", "/admin", presents(key, token))
	x.says("401 DPoP invalid_token the token is invalid", "/hello", presents(key, x.root.Access))
	x.says(badProof, "/hello", Header("Authorization", "DPoP "+token))
	x.says(badProof, "/hello", presents(NewClientKey(x.t, "ES256"), token))
	x.says(badProof, "/hello", presents(key, token), func(r *http.Request) { r.Header.Add("DPoP", r.Header.Get("DPoP")) })
	x.says(badProof, "/hello", presents(key, token, J{"htu": "https://evil.example.com/hello"}), Header("X-Forwarded-Host", "evil.example.com"))
	for _, change := range []J{{"htm": "POST"}, {"htu": audience + "/admin"}, {"htu": x.api.url + "/hello"}, {"ath": "other"}, {"jti": nil}} {
		x.says(badProof, "/hello", presents(key, token, change))
	}
	x.says(good, "/hello", presents(key, token, J{"htu": "HTTPS://API.example.com:443/%68ello"}))

	slow := J{"iat": time.Now().Add(-time.Hour).Unix()}
	nonce := x.says(needsNonce, "/hello", presents(key, token, slow)).Header.Get("DPoP-Nonce")
	x.says(good, "/hello", presents(key, token, slow, J{"nonce": nonce})) // Go takes it too
	x.says(needsNonce, "/hello", presents(key, token, J{"nonce": "made up"}))

	// Each process remembers for itself, and no API here has more than two.
	same, verdicts := presents(key, token, J{"jti": "once"}), []string{}
	for range 3 {
		verdicts = append(verdicts, verdict(x.Get(x.api.url+"/hello", same)))
	}
	if verdicts[0] != good || !slices.Contains(verdicts, badProof) {
		x.t.Errorf("one proof, sent three times, got %q", verdicts)
	}
}

func TestALibraryThatHasLostItsIssuer(t *testing.T) {
	t.Parallel()
	each(t, SQLite, slices.Concat(libraries, frameworks), func(t *testing.T, p *Process, k kind) {
		x := begin(t, p, k, "MAX_STALENESS=2")
		x.becomes(good, x.root.Access)
		p.Stop(os.Kill)
		x.becomes("503", x.root.Access)
		p.Start()
		x.becomes(good, x.root.Access)
	})
}
