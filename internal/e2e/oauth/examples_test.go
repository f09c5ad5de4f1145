package oauth

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestTheExampleAPIs(t *testing.T) {
	t.Parallel()
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: ClientsYAML})
	root, early, nodeAddr := p.Register("root"), p.Register("early"), FreeAddr()
	early.Post(Auth+"/logout", nil).Want(200)
	Eventually(t, "the feed has the logout", func() bool { return p.Get(feedPath).Len("revoked") == 1 })
	node := Node(t, "docs/examples/node-api/server.js")
	node.Env = []string{"ISSUER=" + p.Issuer, "PORT=" + strings.Split(nodeAddr, ":")[1]}
	Background(t, node, nodeAddr)
	goAPI := Example(t, "go-api", "-issuer", p.Issuer)
	for i, hello := range []string{goAPI + "/hello", "http://" + nodeAddr} {
		user := p.Register(fmt.Sprint("user", i))
		user.Get(hello).Want(200).Has("sub", user.ID)
		for _, bad := range []string{"", "junk", early.Access, p.PasswordGrant("root", F{"scope": "openid"}).Str("id_token"), MachineToken(p.Client, "reports")} {
			p.Get(hello, Bearer(bad)).Want(401)
		}
		user.Post(Auth+"/logout", nil).Want(200)
		Eventually(t, "the API refuses the token", func() bool { return user.Get(hello).Status == 401 })
	}
	user := p.Register("user")
	user.Get(goAPI + "/verified").Want(403).Says("Email not verified")
	user.Get(goAPI + "/admin").Want(403)
	root.Get(goAPI + "/admin").Want(200)
}

func TestRowLevelSecurityOnASharedPool(t *testing.T) {
	t.Parallel()
	p, notes := Run(t, Setup{DB: SQLite.Ready(t)}), PostgreSQL.Empty(t)
	schema, err := os.ReadFile(filepath.Join(Root(), "docs/examples/rls/schema.sql"))
	Check(t, err)
	role := fmt.Sprint("notes_api_", time.Now().UnixNano()) // roles belong to the server, which tests share
	notes.Exec(t, strings.ReplaceAll(string(schema), "notes_api", role))
	notes.URL = strings.Replace(notes.URL, "postgres@", role+"@", 1)
	api := Example(t, "rls", "-issuer", p.Issuer, "-database", notes.URL+"&pool_max_conns=2") + "/notes"

	ada := p.Verified("ada", J{"organization_name": "Acme"})
	users := []*Session{ada, ada.Recruit("bob", "member"), p.Register("cy"), p.Register("di", J{"organization_name": "Rival"})}
	for _, u := range users {
		u.Post(api, F{"body": u.Email}).Want(200)
	}
	shared := F{"body": "shared", "org_id": ada.Claims().Str("org_id")}
	ada.Post(api, shared).Want(200)
	users[2].Post(api, shared).Want(403)
	users[3].Post(api, shared).Want(403)
	_, answers := AtOnce(200, func(i int) *Response { return users[i%4].Get(api) })
	for i, r := range answers {
		Equal(t, r.JSON, any([]any{users[i%4].Email, "shared"}[:2-i%4/2]))
	}
	Equal(t, notes.Count(t, "notes"), 0) // with no claims, nothing
}
