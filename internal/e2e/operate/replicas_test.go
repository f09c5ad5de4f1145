package operate

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestThreeReplicasActAsOne(t *testing.T) {
	t.Parallel()
	for name, route := range map[string]func(Database, testing.TB) Database{
		"directly": func(db Database, _ testing.TB) Database { return db }, "through PgBouncer": Database.ThroughPgBouncer,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			smtp, redis, hook := &SMTP{Addr: FreeAddr()}, StartRedis(t), NewHook(t)
			smtp.Start(t)
			setup := Setup{DB: route(PostgreSQL.Empty(t), t), Env: []string{"REDIS_URL=" + redis.URL},
				YAML: FixedIssuer + OpenResourceYAML + hook.YAML() + "limits: {register: [12/h], failures: [], login: [], refresh: [], api: []}\nemail: {smtp_url: 'smtp://" + smtp.Addr + "'}"}
			all := []*Process{Prepare(t, setup), Prepare(t, setup), Prepare(t, setup)}
			Race(3, func(i int) { all[i].Start() })

			t.Log("limits, and mail")
			counts, _ := AtOnce(18, func(i int) *Response {
				return all[i%3].Post(Auth+"/register", J{"email": fmt.Sprintf("user%d@example.com", i), "password": Password})
			})
			Equal(t, counts, map[string]int{"201": 12, "429 rate_limited": 6})
			Eventually(t, "the outbox is empty", func() bool { return setup.DB.Count(t, "mintmark_jobs") == 0 })
			var names []string
			for _, m := range smtp.Wait(t, 12) {
				names = append(names, strings.TrimSuffix(m.To, "@example.com"))
				all[len(names)%3].Post(Auth+"/verify/confirm", J{"token": m.Token()}).Want(200)
			}
			Equal(t, []int{len(names), len(slices.Compact(slices.Sorted(slices.Values(names))))}, []int{12, 12})

			t.Log("sessions")
			Race(8, func(i int) {
				s := all[0].Login(names[i])
				s.Post(Orgs, J{"name": "Acme"}).Want(201)
				for n := range 9 {
					s = s.On(all[n%3].Client).Rotate()
				}
				s.On(all[1].Client).Post(Auth+"/logout", nil).Want(200)
				s.Dead()
			})
			app := all[0].Login(names[8]).EnableTOTP(time.Now())
			all[1].Post(Auth+"/mfa/verify", J{"mfa_token": all[2].Challenge(names[8]), "code": app.Recovery[0]}).Want(200)
			all[0].CLI("email\nimported@example.com", "users", "import", "-")
			all[0].CLI("", "keys", "rotate", "--now")

			t.Log("lockouts")
			counts, _ = AtOnce(30, func(i int) *Response { return all[i%3].TryLogin(names[9], "a wrong password") })
			Equal(t, counts, map[string]int{"401 invalid_credentials": 5, "429 account_locked": 25})

			t.Log("groups, clients, bound sessions and webhooks")
			for _, p := range all {
				p.Reload(strings.Replace(setup.YAML, "12/h", "99/d", 1))
			}
			grace := Equip(all[0])
			for _, p := range all {
				Eventually(t, "the replica has the stored client", func() bool { return p.PasswordGrant("grace", grace.Wiki.Form).Status == 200 })
				grace.Works(p.Client, time.Now())
			}
			all[1].Login("keeper").Do("DELETE", grace.Member(grace.UserID), nil).Want(200)
			for _, held := range grace.Sessions() {
				held.Dead(all[2].Client, time.Now())
			}
			hook.HearsAll(setup.DB, "group.member_added grace@example.com")
		})
	}
}

func TestLimitsOutlastRedis(t *testing.T) {
	t.Parallel()
	redis := StartRedis(t)
	setup := Setup{DB: PostgreSQL.Ready(t), YAML: FixedIssuer + "limits: {logout: [3/h, 100/d]}\nredis_url: " + redis.URL}
	a, b := Run(t, setup), Run(t, setup)
	logout := func(p *Process) *Response { return p.Post(Auth+"/logout", nil) }
	logout(a).HasHeader("RateLimit-Remaining", "2")
	logout(b).HasHeader("RateLimit-Remaining", "1")

	redis.Stop(os.Kill)
	logout(a).HasHeader("RateLimit-Remaining", "1") // what this replica saw itself still counts
	logout(a).Want(200)
	logout(a).Fails(429, "rate_limited")
	a.Register("ada").Alive()

	redis.Start()
	Eventually(t, "Redis is in use again", func() bool { return logout(a).Status == 200 })
	a.Logs("can use Redis again")
	Equal(t, strings.Count(a.Log.String(), "cannot use Redis"), 1)
}
