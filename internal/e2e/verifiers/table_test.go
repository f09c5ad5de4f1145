package verifiers

import (
	"encoding/base64"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/go-jose/go-jose/v4"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// cases run in order, against one issuer and one API.
var cases = []struct {
	name string
	run  func(trial)
}{
	{"good", func(x trial) {
		x.is(good, x.root.Access).Has("sub", x.root.ID)
		x.is(good, tokenOf(x.Client, "root", "rsa")).Has("sub", x.root.ID)
		x.is(good, MachineToken(x.Client, "orders.read")).Has("sub", "client:machine")
		x.says(good, "/hello", Header("Authorization", "bearer "+x.root.Access))
	}},
	{"no token", func(x trial) {
		x.says(asked, "/hello")
		x.says(asked, "/hello", Basic("root", x.root.Access))
		x.says(asked, "/hello?access_token="+x.root.Access)
	}},
	{"forged", func(x trial) {
		parts, kid := strings.Split(x.root.Access, "."), JOSEHeader(x.t, x.root.Access).Str("kid")
		header := func(alg string) string {
			return base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, `{"alg":%q,"kid":%q,"typ":"at+jwt"}`, alg, kid))
		}
		stranger := NewClientKey(x.t, "ES256")
		signed := func(kid string) string {
			stranger.Private.KeyID = kid
			return stranger.Sign(&jose.SignerOptions{}, x.root.Claims().JSON.(map[string]any))
		}
		for _, token := range []string{
			"junk", x.root.Refresh, parts[0] + "." + parts[1] + ".", signed(kid), signed("unknown"),
			parts[0] + "." + strings.Split(x.Register("mallory").Access, ".")[1] + "." + parts[2],
			header("none") + "." + parts[1] + ".", header("HS256") + "." + parts[1] + "." + parts[2], header("RS256") + "." + parts[1] + "." + parts[2],
		} {
			x.is(invalid, token)
		}
	}},
	{"expired", func(x trial) { x.becomes(expired, tokenOf(x.Client, "root", "brief")) }},
	{"wrong audience", func(x trial) { x.is(invalid, tokenOf(x.Client, "root", "other")) }},
	{"an ID token", func(x trial) {
		id := x.PasswordGrant("root", F{"client_id": audience, "scope": "openid"}).Str("id_token")
		Claims(x.t, id).Has("aud", audience)
		x.is(invalid, id)
	}},
	{"a role", func(x trial) {
		x.says(good, "/admin", Bearer(x.root.Access))
		x.says(denied, "/admin", Bearer(x.root.Staff("moderator", "MODERATOR").Access))
		x.says(denied, "/admin", Bearer(MachineToken(x.Client, "orders.read")))
	}},
	{"logout", func(x trial) {
		user, elsewhere := x.signsIn("leaver"), x.Login("leaver")
		user.Post(Auth+"/logout", nil).Want(200)
		x.becomes(revoked, user.Access)
		x.is(good, elsewhere.Access)
	}},
	{"a revoked token", func(x trial) {
		token, kept := MachineToken(x.Client, "orders.read"), MachineToken(x.Client, "orders.read")
		x.is(good, token)
		x.Post("/oauth/revoke", F{"token": token}, MachineSecret).Want(200)
		x.becomes(revoked, token)
		x.is(good, kept)
	}},
	{"a bound token", func(x trial) {
		key := NewClientKey(x.t, "ES256")
		token := tokenOf(x.Client, "root", "bound", key.Proves())
		x.is(invalid, token)
		x.says(map[bool]string{false: good, true: invalid}[x.api.proxy != nil], "/hello", presents(key, token))
	}},
	{"rotation", func(x trial) {
		x.root.Post(Admin+"/keys/rotate", J{"now": true}).Want(200)
		x.is(good, x.Login("root").Access) // its key was published ahead
		x.is(good, x.root.Access)
		x.root.Post(Admin+"/keys/rotate", J{"now": true}).Want(200)
		x.becomes(good, x.Login("root").Access) // its key has to be fetched
		x.is(good, x.root.Access)
	}},
	{"a revoked key", func(x trial) {
		user := x.signsIn("victim")
		x.root.Do("DELETE", Admin+"/keys/"+JOSEHeader(x.t, user.Access).Str("kid"), nil).Want(200)
		x.becomes(revoked, user.Access)
		x.becomes(good, user.Rotate().Access)
	}},
	{"an issuer restart", func(x trial) {
		before, during := x.signsIn("before"), x.signsIn("during")
		before.Post(Auth+"/logout", nil).Want(200)
		x.becomes(revoked, before.Access)
		x.Stop(os.Kill)
		x.CLI("", "users", "logout", during.Email)
		if x.api.proxy == nil {
			x.is(good, x.root.Access)
		}
		x.Start()
		x.becomes(revoked, during.Access)
		x.becomes(revoked, before.Access)
		x.becomes(good, x.root.Access)
	}},
	{"a stale cursor", func(x trial) {
		user := x.signsIn("restored")
		x.Stop(os.Interrupt)
		x.CLI("", "users", "logout", user.Email)
		// As after a restore: the feed ends before the API's cursor, and has an entry that the API has not seen.
		x.DB.Exec(x.t, "DELETE FROM mintmark_revocations WHERE value <> $1", user.Claims().Str("sid"))
		x.DB.Exec(x.t, "UPDATE mintmark_revocations SET seq = 1")
		x.DB.Exec(x.t, "UPDATE mintmark_counters SET value = 1 WHERE name = 'revocations'")
		x.Start()
		x.becomes(revoked, user.Access)
		x.becomes(good, x.root.Access)
	}},
}

func TestOneTableForAll(t *testing.T) {
	t.Parallel()
	table := func(t *testing.T, p *Process, k kind) {
		x := begin(t, p, k)
		for _, c := range cases {
			t.Log(c.name)
			c.run(x)
		}
	}
	each(t, SQLite, slices.Concat(libraries, frameworks, proxies), table)
	each(t, PostgreSQL, append(slices.Clone(libraries), nginx), table)
}
