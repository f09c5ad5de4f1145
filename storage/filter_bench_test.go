package storage_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/base/paging"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
)

// BenchmarkFilters asks the real binary's admin API for 50 of a million users, until it has them or the list ends.
func BenchmarkFilters(b *testing.B) {
	million := crowd{
		size: 1_000_000, role: "CASE WHEN i <= 5 THEN 'ADMIN' ELSE 'USER' END", suspended: "i BETWEEN 10 AND 29", hasApp: "i % 10 = 0",
		bannedAt: "CASE WHEN i % 100 = 1 THEN 1 ELSE 0 END", bannedUntil: "CASE WHEN i % 100 = 1 AND i > 1000 THEN 2 ELSE 0 END",
	}
	for _, e := range []Engine{SQLite, PostgreSQL} {
		b.Run(string(e), func(b *testing.B) {
			db := SQLite.Empty(b)
			if e == PostgreSQL {
				db.URL = OwnPostgres(b).URL("postgres")
			}
			p := Run(b, Setup{DB: db, YAML: "tokens: {access_ttl: 1h}"})
			root := p.Register("root")
			million.add(b, db)
			for name, who := range map[string]string{"three": "i <= 3", "most": "i % 10 <> 0", "early": "i <= 50000", "oldest": "i <= 300000"} {
				million.group(b, db, name, who)
			}
			million.passkeys(b, db, "a", "localhost", "true", "i % 50 = 3 AND i <= 5000")
			if e == PostgreSQL {
				db.Exec(b, "VACUUM ANALYZE")
			}
			for _, query := range []string{
				"", "status=active", "status=suspended", "status=banned", "role=USER", "role=ADMIN", "mfa=true", "mfa=false",
				"group=three", "group=most", "group=early", "group=oldest",
				"status=active&role=USER&group=most&mfa=false", "status=suspended&role=ADMIN", "group=most&role=OPERATOR", "group=most&mfa=true",
				"q=user&status=active", "q=user&status=banned", "q=user&group=three", "q=user9&group=most", "q=nobody&status=active", "q=user9&group=oldest&mfa=true",
			} {
				measureFilter(b, root, query, "")
			}
			deep := root.Get(Admin + "/users?limit=1&group=early").Str("next_cursor")
			for _, query := range []string{"status=active", "group=most&mfa=false"} {
				measureFilter(b, root, query, deep)
			}
			var far paging.List[int]
			far.ResumeAt(storage.Position{Stage: 1, Key: "user95", ID: "0"})
			for _, query := range []string{"q=user", "q=user&status=active"} {
				measureFilter(b, root, query, *far.Next)
			}
			million.passkeys(b, db, "b", "localhost", "true", "i > 5")
			if e == PostgreSQL {
				db.Exec(b, "VACUUM ANALYZE mintmark_passkeys")
			}
			b.Run("passkeys for all", func(b *testing.B) {
				measureFilter(b, root, "mfa=true", "")
				measureFilter(b, root, "mfa=false", "")
			})
			measureDownload(b, p.Client, root)
		})
	}
}

func measureFilter(b *testing.B, root *Session, query, from string) {
	name := query
	if from != "" {
		name += ",deep"
	}
	b.Run("?"+name, func(b *testing.B) {
		var totals []time.Duration
		var slowest time.Duration
		var rows, requests int
		for b.Loop() {
			began := time.Now()
			rows, requests = 0, 0
			for cursor := from; rows < 50 && (requests == 0 || cursor != ""); requests++ {
				sent := time.Now()
				page := root.Get(fmt.Sprintf("%s/users?limit=%d&cursor=%s&%s", Admin, 50-rows, cursor, query)).Want(200)
				rows, cursor, slowest = rows+page.Len("items"), page.Str("next_cursor"), max(slowest, time.Since(sent))
			}
			totals = append(totals, time.Since(began))
		}
		slices.Sort(totals)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(totals[len(totals)/2].Seconds()*1000, "p50-ms")
		b.ReportMetric(slowest.Seconds()*1000, "slowest-request-ms")
		b.ReportMetric(float64(requests), "requests")
		b.ReportMetric(float64(rows), "rows")
	})
}

// measureDownload gives each user an event, and reads them all as CSV.
func measureDownload(b *testing.B, c *Client, root *Session) {
	b.Run("audit.csv", func(b *testing.B) {
		load(b, c.DB, fmt.Sprintf(`INSERT INTO mintmark_events (id, type, at, actor_id, user_id, ip, user_agent, details)
			SELECT id, 'user.updated', created_at + %d, '', id, '127.0.0.1', 'Mozilla/5.0 (X11; Linux x86_64) Firefox/140.0', '{"name":"A name"}'
			FROM mintmark_users WHERE id <> '%s' ORDER BY created_at ON CONFLICT DO NOTHING`, time.Now().Add(-time.Hour).UnixMilli()-1600000000000, root.ID))
		request, err := http.NewRequest(http.MethodGet, c.Base+Admin+"/audit.csv", nil)
		Check(b, err)
		Bearer(root.Access)(request)
		for b.Loop() {
			response, err := http.DefaultClient.Do(request)
			Check(b, err)
			Equal(b, response.StatusCode, http.StatusOK)
			size, err := io.Copy(io.Discard, response.Body)
			Check(b, errors.Join(err, response.Body.Close()))
			b.ReportMetric(float64(size)/1e6, "MB")
		}
	})
}
