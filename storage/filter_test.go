package storage_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mintmark/mintmark/internal/base/role"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
)

const filterNow = 1000

// mixedCrowd has users in every state, three to a millisecond. Some bans ended at filterNow, and some end just after.
func mixedCrowd(t *testing.T, db Database, size int) {
	c := crowd{
		size: size, suspended: "i % 5 = 0", hasApp: "i % 4 = 1", bannedAt: "CASE WHEN i % 7 < 3 THEN 1 ELSE 0 END",
		role:        "CASE i % 11 WHEN 0 THEN 'OPERATOR' WHEN 1 THEN 'ADMIN' WHEN 2 THEN 'MODERATOR' ELSE 'USER' END",
		bannedUntil: fmt.Sprintf("CASE i %% 7 WHEN 1 THEN %d WHEN 2 THEN %d ELSE 0 END", filterNow, filterNow+1),
	}
	c.add(t, db)
	for name, who := range map[string]string{"none": "i < 0", "few": "i < 4", "early": "i < 30", "most": "i % 10 <> 0"} {
		c.group(t, db, name, who)
	}
	c.passkeys(t, db, "a", "here", "true", "i % 9 = 0")
	c.passkeys(t, db, "b", "here", "true", "i % 27 = 0")
	c.passkeys(t, db, "c", "here", "false", "i % 31 = 0")
	c.passkeys(t, db, "d", "elsewhere", "true", "i % 37 = 0")
	db.Exec(t, "UPDATE mintmark_users SET erased = true WHERE username IN ('user45', 'user48')")
}

// passing applies a filter in Go to what the unfiltered list or search gives.
func passing(t *testing.T, tx *storage.Tx, text string) func(storage.UserFilter) []string {
	users, err := tx.Users(storage.Page{Limit: 1000})
	if text != "" {
		users, err = tx.SearchUsers(text, storage.Page{Limit: 1000})
	}
	Check(t, err)
	groups, err := tx.UserGroups(idsOf(users)...)
	Check(t, err)
	passkeys, err := tx.Passkeys(idsOf(users)...)
	Check(t, err)
	return func(f storage.UserFilter) []string {
		return idsOf(slices.DeleteFunc(slices.Clone(users), func(u storage.FoundUser) bool {
			status := map[bool]string{false: "active", true: "suspended"}[u.Suspended]
			if u.Banned(f.Now) {
				status = "banned"
			}
			member := slices.ContainsFunc(groups, func(g storage.UserGroup) bool { return g.UserID == u.ID && g.ID == f.GroupID })
			factor := u.MFAEnabled || slices.ContainsFunc(passkeys, func(p storage.Passkey) bool {
				return p.UserID == u.ID && p.VerifiesUser && p.RelyingParty == f.RelyingParty
			})
			return f.Status != "" && f.Status != status || f.Role != "" && f.Role != u.Role || f.GroupID != "" && !member || f.SecondFactor != nil && *f.SecondFactor != factor
		}))
	}
}

func idsOf(users []storage.FoundUser) []string {
	ids := []string{}
	for _, u := range users {
		ids = append(ids, u.ID)
	}
	return ids
}

// someFilters has each value alone, and then a fixed draw of combinations.
func someFilters(combined int, texts ...string) (filters []storage.UserFilter) {
	statuses, groups, factors := []string{"active", "suspended", "banned"}, []string{"id-none", "id-few", "id-early", "id-most"}, []*bool{new(true), new(false)}
	for i := range 4 {
		filters = append(filters, storage.UserFilter{Role: role.All()[i]}, storage.UserFilter{GroupID: groups[i]})
	}
	for _, status := range statuses {
		filters = append(filters, storage.UserFilter{Status: status})
	}
	for _, has := range factors {
		filters = append(filters, storage.UserFilter{SecondFactor: has})
	}
	draw := rand.New(rand.NewPCG(1, 2))
	for i := range combined {
		filters = append(filters, storage.UserFilter{
			Text: texts[i%len(texts)], Status: append(statuses, "", "")[draw.IntN(5)], Role: []string{"", "", "USER", "ADMIN"}[draw.IntN(4)],
			GroupID: append(groups[1:], "", "id-most")[draw.IntN(5)], SecondFactor: append(factors, nil)[draw.IntN(3)],
		})
	}
	for i := range filters {
		filters[i].Now, filters[i].RelyingParty = filterNow, "here"
	}
	return filters
}

// everyPage follows the cursors. When hasty, each call gives up after one slice.
func everyPage(t *testing.T, tx *storage.Tx, f storage.UserFilter, hasty bool, limit, first int) (ids []string, short int) {
	ids = []string{}
	for p := (storage.Page{Limit: limit}); ; {
		found, rest, err := tx.FilterUsersInSlices(f, p, func() bool { return hasty }, first, 4*first)
		Check(t, err)
		switch ids = append(ids, idsOf(found)...); {
		case len(found) > limit || len(found) == limit && rest != nil || len(ids) > 10_000:
			t.Fatalf("%+v: a page of %d, going on from %v, after %d", f, len(found), rest, len(ids))
		case rest != nil:
			p.After, short = *rest, short+1
		case len(found) == limit:
			p.After = found[limit-1].Position
		default:
			return ids, short
		}
	}
}

func TestFiltersLoseAndRepeatNobody(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		db := e.Ready(t)
		mixedCrowd(t, db, 120)
		tx, shortPages := db.Store(t).Read(t.Context()), 0
		someone, err := tx.UserByLogin("user3")
		Check(t, err)
		models := map[string]func(storage.UserFilter) []string{}
		for i, f := range someFilters(49, "", "user", "", "name", "1", "", someone.ID) {
			if models[f.Text] == nil {
				models[f.Text] = passing(t, tx, f.Text)
			}
			got, short := everyPage(t, tx, f, i%2 == 0, 20, []int{12, 12, 30}[i%3])
			if diff := cmp.Diff(models[f.Text](f), got); diff != "" {
				t.Errorf("filter %d, %+v (-want +got):\n%s", i, f, diff)
			}
			shortPages += short
		}
		if shortPages == 0 {
			t.Error("no page was cut short")
		}
	})
}

// As in TestNoQueryScansALargeTable, the plans are those of large tables.
func TestFiltersKeepToTheirIndexes(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		db := e.Ready(t)
		mixedCrowd(t, db, 120)
		store, statements := db.Store(t), map[string]string{}
		values := regexp.MustCompile(`'[^']*'|"[^"]*"|\d+`)
		store.Watch(func(sql string) { statements[values.ReplaceAllString(sql, "?")] = sql })
		for _, f := range someFilters(8, "user", "") {
			everyPage(t, store.Read(t.Context()), f, false, 60, 12)
		}
		conn, explain := db.SQL(t), "EXPLAIN QUERY PLAN "
		if conn.SetMaxIdleConns(1); e == PostgreSQL {
			explain = "EXPLAIN "
			_, err := conn.Exec("SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_sort = off; SET jit = off")
			Check(t, err)
		}
		scans := regexp.MustCompile(`SCAN (mintmark_\w+|[emp])\b.*|Seq Scan on.*`)
		cells := regexp.MustCompile(`FROM mintmark_users u WHERE role = `)
		cellSeeks := regexp.MustCompile(`COVERING INDEX mintmark_users_(un)?banned \(role=\? AND suspended=\? AND mfa_enabled=\?|Index Only Scan Backward using mintmark_users_(un)?banned`)
		for _, sql := range statements {
			plan := planOf(t, conn, explain+sql)
			for _, scan := range scans.FindAllString(plan, -1) {
				// The newest users stop at a limit, and the passkeys are read only up to a limit, or once they are known to be few.
				newest := strings.Contains(scan, "mintmark_users_created") && strings.Contains(sql, "LIMIT 10000) recent")
				if !newest && (!strings.Contains(scan, "mintmark_passkeys") || !strings.Contains(sql, "(SELECT user_id FROM mintmark_passkeys")) {
					t.Errorf("%s\n%s", sql, plan)
				}
			}
			if len(cells.FindAllString(sql, -1)) != len(cellSeeks.FindAllString(plan, -1)) {
				t.Errorf("a cell is not read from its own index alone:\n%s\n%s", sql, plan)
			}
			if cells.MatchString(sql) && strings.Contains(sql, " OFFSET ") && regexp.MustCompile(`TEMP B-TREE|Sort  \(`).MatchString(plan) {
				t.Errorf("the cells are sorted rather than merged:\n%s\n%s", sql, plan)
			}
		}
		if len(statements) < 50 {
			t.Fatalf("only %d statements were seen", len(statements))
		}
	})
}

func TestASignInChangesNoIndexedColumn(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		db := e.Ready(t)
		store, update := db.Store(t), ""
		store.Watch(func(sql string) { update = sql })
		write(t, store, func(tx *storage.Tx) error { return tx.RecordLogin(&storage.User{ID: "1"}) })
		indexes := map[Engine]string{
			SQLite:     "sqlite_schema WHERE type = 'index' AND tbl_name = 'mintmark_users' AND sql",
			PostgreSQL: "pg_indexes WHERE tablename = 'mintmark_users' AND indexdef",
		}[e]
		Equal(t, db.Count(t, indexes+" LIKE '%mfa_enabled%'"), 2)
		columns := regexp.MustCompile(`(?:SET|,) (\w+) =`).FindAllStringSubmatch(update, -1)
		if len(columns) == 0 {
			t.Fatalf("no column in %q", update)
		}
		for _, column := range columns {
			Equal(t, db.Count(t, indexes+" LIKE '%"+column[1]+"%'"), 0)
		}
	})
}
