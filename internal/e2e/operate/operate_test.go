package operate

import (
	"os"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func reload(t *testing.T, p *Process, yaml, logs string) {
	t.Helper()
	before := strings.Count(p.Log.String(), logs)
	Check(t, os.WriteFile(p.ConfigFile, []byte(yaml), 0o600))
	Check(t, p.Cmd.Process.Signal(syscall.SIGHUP))
	Eventually(t, "the log says "+logs, func() bool { return strings.Count(p.Log.String(), logs) > before })
}

func TestReload(t *testing.T) {
	t.Parallel()
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: "limits: {refresh: [], api: []}"})
	ada := p.Register("ada", J{"organization_name": "Acme"})
	changed := "limits: {refresh: [], api: [], logout: [1/h]}\nplans: {free: {features: [sso]}}\nclients: [{id: cron, secret: s3cret, grants: [client_credentials]}]\n" +
		"providers:\n" + NewUpstream(t).Provider("google", "google", "")
	var done atomic.Bool
	Race(2, func(i int) {
		for i == 0 && !done.Load() {
			ada.Alive() // no request is dropped
		}
		if i == 1 {
			defer done.Store(true)
			for range 10 {
				reload(t, p, changed, "reloaded the config")
			}
		}
	})
	inForce := func() {
		p.Post("/oauth/token", F{"grant_type": "client_credentials"}, Basic("cron", "s3cret")).Want(200)
		p.Get(Auth+"/oauth/providers").Has("items.*.id", []string{"google"})
		p.Post(Auth+"/logout", nil).HasHeader("RateLimit-Limit", "1")
		ada.Rotate().Claims().Has("features", []string{"sso"}, "iss", p.Issuer)
	}
	inForce()
	reload(t, p, "tokens: {acess_ttl: 1m}", `config.yaml:1: unknown key`)
	inForce()
	reload(t, p, "", "has no settings now")
	inForce()
	reload(t, p, changed+"issuer: https://other.example.com\nredis_url: redis://127.0.0.1:1\nname: Acme", `"settings":"issuer, redis_url"`)
	inForce()
	p.Get("/login").Says("Acme")
	Check(t, os.Remove(p.ConfigFile))
	Check(t, p.Cmd.Process.Signal(syscall.SIGHUP))
	p.Logs("cannot read the config file")
	inForce()
}

func TestMetrics(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		addr := FreeAddr()
		p := Run(t, Setup{DB: e.Ready(t), YAML: "metrics_listen: " + addr + "\nemail: {smtp_url: 'smtp://" + FreeAddr() + "'}"})
		p.Register("ada").Rotate().Do("DELETE", Auth+"/sessions/chosen-by-the-caller", nil)
		p.PasswordGrant("ada", F{"password": "a wrong password"})
		p.Post("/oauth/token", F{"grant_type": "chosen-by-the-caller"})
		p.Do("CHOSEN", "/chosen-by-the-caller", nil)
		p.Get("/metrics").Want(404)
		var scrape *Response
		Eventually(t, "the last request is counted", func() bool {
			scrape = p.Get("http://" + addr + "/metrics")
			return strings.Contains(scrape.Body, `mintmark_requests_total{route="other",status="404"} 2`)
		})
		for _, line := range []string{
			`requests_total{route="DELETE /api/v1/auth/sessions/:id",status="404"} 1`, `request_duration_seconds_count{route="POST /oauth/token"} 3`,
			`grants_total{grant="refresh_token",outcome="issued"} 1`, `grants_total{grant="password",outcome="invalid_credentials"} 1`, `failures_total{code="unsupported_grant_type"} 1`,
			"hash_queue_length 0", `outbox_jobs{kind="mail"} 1`, `signing_key_age_seconds{alg="ES256"}`, `db_connections{state="max"}`,
		} {
			scrape.Says("\nmintmark_" + line)
		}
		Equal(t, strings.Contains(strings.ToLower(scrape.Body), "chosen"), false)
	})
}
