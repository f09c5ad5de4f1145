package storage

import (
	"cmp"
	"strings"
)

// Clash is a staged account that cannot be added, because something that must be unique is taken.
type Clash struct {
	Line int64
	// What is "id", "email", "username", "identity", "passkey" or "organization slug". It is "groups" when
	// nothing is taken, but their names as they are stored come to more than 2 KiB.
	What string
	// Earlier is the line that has it too, or 0 for something in the database.
	Earlier int64
}

// Checked counts the staged accounts.
type Checked struct {
	New int64
	// Existing are in the database already. Changed are those of them that have other login names there.
	Existing, Changed int64
	// Unbarred are those of them that are suspended or banned in the file, and not in the database.
	Unbarred int64
	// NewGroups will be created for the new accounts. JoinedGroups are in the database, and will gain members.
	NewGroups, JoinedGroups int64
}

// uniqueness is a value that no two accounts may share.
type uniqueness struct{ what, table, columns string }

func (u uniqueness) same(a, b string) string {
	var equal []string
	for column := range strings.SplitSeq(u.columns, ", ") {
		equal = append(equal, a+"."+column+" = "+b+"."+column+" AND "+b+"."+column+" <> ''") // the second half selects a partial index
	}
	return strings.Join(equal, " AND ")
}

// Check sets aside the accounts that clash, reporting each, and those that are there already.
func (im *Import) Check(report func(Clash)) (c Checked, err error) {
	if err := im.flush(); err != nil {
		return c, err
	}
	if im.b.store.isPostgres() {
		if err := im.b.exec("ANALYZE stage_users, stage_identities, stage_passkeys, stage_organizations"); err != nil {
			return c, err
		}
	}
	unique := []uniqueness{
		{"id", "users", "id"}, {"email", "users", "email"}, {"username", "users", "username"},
		{"identity", "identities", "issuer, subject"}, {"passkey", "passkeys", "credential_id"}, {"passkey", "passkeys", "id"},
	}
	for _, u := range unique {
		first, _, _ := strings.Cut(u.columns, ",")
		repeats := "SELECT s.n, s.line, f.line AS earlier FROM stage_" + u.table + " s JOIN (SELECT " + u.columns + ", min(n) AS n, min(line) AS line FROM stage_" + u.table +
			" WHERE " + first + " <> '' GROUP BY " + u.columns + " HAVING count(*) > 1) f ON " + u.same("s", "f") + " WHERE s.n > f.n"
		if err := im.reject(u.what, repeats, report); err != nil {
			return c, err
		}
	}
	if c, err = im.setAsideExisting(); err != nil {
		return c, err
	}
	for _, u := range append(unique[1:], uniqueness{"organization slug", "organizations", "slug"}) {
		taken := "SELECT s.n, s.line, 0 AS earlier FROM stage_" + u.table + " s WHERE EXISTS (SELECT 1 FROM mintmark_" + u.table + " t WHERE " + u.same("s", "t")
		if u.table == "organizations" {
			taken += " AND t.id <> s.id"
		}
		if err := im.reject(u.what, taken+")", report); err != nil {
			return c, err
		}
	}
	if err := im.checkGroups(&c, report); err != nil {
		return c, err
	}
	c.New, err = scalar[int64](im.b.Tx, "SELECT count(*) FROM stage_users")
	return c, err
}

// reject reports and unstages the accounts that a query finds, unless they are unstaged already.
func (im *Import) reject(what, query string, report func(Clash)) error {
	if err := im.b.exec("CREATE TEMP TABLE stage_rejected AS " + query); err != nil {
		return err
	}
	found, err := all[int64](im.b.Tx, "SELECT n FROM stage_rejected LIMIT 1")
	if len(found) > 0 {
		if err = im.reportRejected(what, report); err == nil {
			err = im.b.exec("DELETE FROM stage_users WHERE n IN (SELECT n FROM stage_rejected)")
		}
	}
	return cmp.Or(err, im.b.exec("DROP TABLE stage_rejected"))
}

func (im *Import) reportRejected(what string, report func(Clash)) error {
	rows, err := im.b.conn.QueryContext(im.b.ctx, "SELECT min(line), min(earlier) FROM stage_rejected WHERE n IN (SELECT n FROM stage_users) GROUP BY n ORDER BY n")
	if err != nil {
		return classify(err)
	}
	defer rows.Close()
	for rows.Next() {
		c := Clash{What: what}
		if err := rows.Scan(&c.Line, &c.Earlier); err != nil {
			return classify(err)
		}
		report(c)
	}
	return classify(rows.Err())
}

func (im *Import) setAsideExisting() (c Checked, err error) {
	const exists = "EXISTS (SELECT 1 FROM mintmark_users t WHERE "
	c.Changed, err = scalar[int64](im.b.Tx, "SELECT count(*) FROM stage_users s WHERE "+exists+
		"t.id = s.id AND (t.email <> s.email OR t.email = '') AND (t.username <> s.username OR t.username = ''))")
	if err == nil {
		c.Unbarred, err = scalar[int64](im.b.Tx, "SELECT count(*) FROM stage_users s WHERE (s.suspended OR s.banned_at <> 0) AND "+exists+"t.id = s.id AND NOT t.suspended AND t.banned_at = 0)")
	}
	for _, known := range []string{
		exists + "t.id = stage_users.id)",
		"new_id AND " + exists + "t.email = stage_users.email AND t.email <> '')",
		"new_id AND email = '' AND " + exists + "t.username = stage_users.username AND t.username <> '')",
	} {
		if err != nil {
			break
		}
		var n int64
		n, err = im.b.affect("DELETE FROM stage_users WHERE " + known)
		c.Existing += n
	}
	return c, err
}
