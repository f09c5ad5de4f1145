package storage_test

import (
	"database/sql"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/app"
	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// journey touches the queries of requests and of the sweep.
func journey(t *testing.T, s *Server) {
	root, ada := s.Register("root"), s.Verified("ada", J{"organization_name": "Acme", "username": "ada"})
	bob, user, key := ada.Recruit("bob", "admin"), Admin+"/users/"+ada.ID, s.SecurityKey(true)
	ada.AddPasskey(key)
	s.LoginWithPasskey(key)
	s.LoginWithCode("ada", ada.EnableTOTP(s.Clock.Now()).Recovery[0])
	s.TryLogin("nobody", Password)
	s.Post(Auth+"/password/forgot", J{"email": bob.Email})
	s.RefreshGrant(bob.Refresh, F{"organization_id": bob.Claims().Str("org_id")})
	for _, path := range []string{Auth + "/me", Auth + "/sessions", Auth + "/consents", Auth + "/passkeys", Orgs, ada.Org() + "/members", ada.Org() + "/invitations"} {
		ada.Get(path).Want(200)
	}
	for _, path := range []string{"/users?", "/users?q=a&", "/users?q=nobody&", "/orgs?", "/audit?", "/audit?type=login.succeeded&", "/audit?user_id=" + ada.ID + "&type=login.succeeded&"} {
		root.Get(Admin + path + "cursor=" + root.Get(Admin+path+"limit=1").Want(200).Str("next_cursor")).Want(200)
	}
	root.Post(Admin+"/invitations", J{"email": "cyd@example.com"}).Want(201)
	root.Get(Admin + "/invitations").Want(200)
	s.Register("cyd", J{"invite_token": s.LastMail("cyd@example.com", "invited").Token()})
	org := Admin + "/orgs/" + root.Post(Admin+"/orgs", J{"name": "Acme Two", "admin_id": bob.ID}).Want(201).Str("id")
	root.Get(Admin + "/orgs?q=acme&cursor=" + root.Get(Admin+"/orgs?q=acme&limit=1").Str("next_cursor")).Want(200)
	root.Post(org+"/invitations", J{"email": ada.Email}).Want(201)
	ada.Get(Auth + "/me/export").Want(200)
	root.Staff("boss", "ADMIN").Do("DELETE", org, nil).Want(200)
	team := Admin + "/groups/" + root.Post(Admin+"/groups", J{"name": "team"}).Str("id")
	root.Do("PUT", team+"/members/"+bob.ID, nil).Want(200)
	root.Post(Admin+"/clients", J{"id": "wiki", "grants": []string{"password"}, "allow": J{"verified_email": true}}).Want(201)
	s.PasswordGrant("bob", F{"client_id": "wiki"}).Want(200)
	root.Do("PATCH", Admin+"/users/"+bob.ID, J{"email_verified": false}).Want(200)
	root.Get(Admin + "/groups").Want(200)
	root.Get(team + "/members").Want(200)
	root.Do("DELETE", Admin+"/clients/wiki", nil).Want(200)
	root.Do("DELETE", team, nil).Want(200)
	Check(t, s.App.Drain.Finish(t.Context(), ""))
	v := s.Visitor()
	v.Open("/admin")
	v.SignIn("root").Want(200)
	v.Open("/admin/audit").Want(200)
	agent := s.Post("/oauth/register", J{"redirect_uris": []string{AppURI}, "token_endpoint_auth_method": "none"}).Want(201).Str("client_id")
	Authorize(v, F{"client_id": agent})
	Redeem(s.Client, CodeOf(t, v.Press("Allow")), F{"client_id": agent}).Want(200)
	root.Get(Admin + "/clients").Want(200)
	Eventually(t, "a webhook has failed", func() bool { return root.Get(Admin+"/webhooks").At("items.0.last_failure") != nil })
	root.Do("PATCH", Admin+"/clients/"+agent, J{"blocked": true}).Want(200)
	ada.Do("DELETE", ada.Org()+"/members/"+bob.ID, nil).Want(200)
	root.Post(user+"/ban", J{"reason": "spam"}).Want(200)
	root.Do("DELETE", user, nil).Want(200)
	root.Do("DELETE", Auth+"/me", nil).Fails(409, "last_admin")
	s.Clock.Advance(100 * 24 * time.Hour)
	Check(t, s.App.Sweep(t.Context()))
}

// With no statistics, SQLite plans as if every table were large. PostgreSQL is told to avoid a scan if it can.
func TestNoQueryScansALargeTable(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		var statements sync.Map
		yaml := "resources: [{id: https://mcp.example.com, open: true}]\nwebhooks: [{id: crm, url: 'http://" + FreeAddr() + "', secret: whsec_" + strings.Repeat("k", 32) + "}]"
		s := Start(t, Setup{DB: e.Ready(t), YAML: yaml, Opened: func(a *app.App) { a.Store.Watch(func(sql string) { statements.Store(sql, true) }) }})
		journey(t, s)
		db, explain := s.DB.SQL(t), "EXPLAIN QUERY PLAN "
		if db.SetMaxIdleConns(1); e == PostgreSQL {
			explain = "EXPLAIN "
			_, err := db.Exec("SET enable_seqscan = off")
			Check(t, err)
		}
		// These read a small table, or stop at a limit as they go.
		bounded := regexp.MustCompile(`mintmark_signing_keys|FROM mintmark_webhooks|expires_at \+ 0 > .* LIMIT|mintmark_clients ORDER BY id|WHERE true ORDER BY .* LIMIT|LIMIT 10000\) recent|LIMIT 100000\) counted|role = 'OPERATOR'`)
		scans, n := regexp.MustCompile(`SCAN (mintmark_|[a-z]\b)|Seq Scan on`), 0
		for sql := range statements.Range {
			if plan := planOf(t, db, explain+sql.(string)); scans.MatchString(plan) && !bounded.MatchString(sql.(string)) {
				t.Errorf("%s\n%s", sql, plan)
			}
			n++
		}
		if n < 100 {
			t.Fatalf("only %d statements were seen", n)
		}
	})
}

func planOf(t *testing.T, db *sql.DB, query string) (plan string) {
	rows, err := db.Query(query)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	defer rows.Close()
	columns, _ := rows.Columns()
	for rows.Next() {
		var line string
		Check(t, rows.Scan([]any{new(int), new(int), new(int), &line}[4-len(columns):]...))
		plan += line + "\n"
	}
	Check(t, rows.Err())
	return plan
}
