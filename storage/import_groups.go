package storage

import (
	"fmt"
	"strings"
)

// An import's groups are worked out in temporary tables, which exist only once an account has a group:
//
//	stage_wanted  each account's groups, as the account spells them
//	stage_names   the one group that each NameKey stands for, whether found or missing
//	stage_joins   each row of stage_wanted, with its group
//	stage_groups  the rows of stage_names that gain a member

const (
	// maxGroupBytes limits the names of one user's groups together.
	maxGroupBytes = 2 << 10
	// maxNamesLeftOut bounds the answer of GroupsLeftOut.
	maxNamesLeftOut = 200

	stillStaged = "n IN (SELECT n FROM stage_users)"
	fromJoins   = " FROM stage_joins WHERE NOT left_out AND " + stillStaged
)

// groupStage is how far an import has come with its groups.
type groupStage struct {
	rows             [][]any
	created, planned bool
	// found and missing count the groups to be joined, and joins their new members.
	found, missing, joins int64
}

func (im *Import) addGroups(a *Account, from Source) {
	for _, g := range a.Groups {
		im.groups.rows = append(im.groups.rows, []any{
			im.added, from.Line, strings.Clone(a.User.ID), strings.Clone(g.Name), strings.Clone(g.NameKey), int64(g.CreatedAt), from.ExactGroups, from.OptionalGroups,
		})
	}
	im.held += len(a.Groups)
}

func (im *Import) flushGroups() error {
	if len(im.groups.rows) == 0 {
		return nil
	}
	if !im.groups.created { // each text takes the type of a key, which compares by bytes
		err := im.createTemp("stage_wanted", `SELECT created_at AS n, created_at AS line, id AS user_id, name_key AS name, name_key, created_at,
			false AS exact, false AS optional FROM mintmark_groups LIMIT 0`)
		if err != nil {
			return err
		}
		im.groups.created = true
	}
	rows := im.groups.rows
	im.groups.rows = rows[:0]
	return im.b.load("stage_wanted", []string{"n", "line", "user_id", "name", "name_key", "created_at", "exact", "optional"}, rows)
}

// checkGroups settles which groups the staged accounts join, and which of those are to be created.
func (im *Import) checkGroups(c *Checked, report func(Clash)) (err error) {
	if !im.groups.created {
		return nil
	}
	if err := im.matchGroups(); err != nil {
		return err
	}
	// A name can have more bytes in another case.
	oversized := fmt.Sprintf(" FROM stage_joins WHERE NOT left_out GROUP BY n HAVING sum(size) > %d", maxGroupBytes)
	if err := im.b.exec("UPDATE stage_joins SET left_out = true WHERE optional AND size > octet_length(name) AND n IN (SELECT n" + oversized + ")"); err != nil {
		return err
	}
	if err := im.reject("groups", "SELECT n, min(line) AS line, 0 AS earlier"+oversized, report); err != nil {
		return err
	}
	if err := im.createAnalyzed("stage_groups", "SELECT * FROM stage_names WHERE id IN (SELECT group_id"+fromJoins+")"); err != nil {
		return err
	}
	if c.NewGroups, err = scalar[int64](im.b.Tx, "SELECT count(*) FROM stage_groups WHERE missing"); err != nil {
		return err
	}
	if c.JoinedGroups, err = scalar[int64](im.b.Tx, "SELECT count(*) FROM stage_groups WHERE NOT missing"); err != nil {
		return err
	}
	im.groups.planned, im.groups.found, im.groups.missing = true, c.JoinedGroups, c.NewGroups
	im.groups.joins, err = scalar[int64](im.b.Tx, "SELECT count(*)"+fromJoins)
	return err
}

// matchGroups gives a missing group the spelling of the first account that has it. A missing one is disputed when
// exact accounts spell it in two ways: nothing says which of their two groups should get the name.
func (im *Import) matchGroups() (err error) {
	newID := `lower(hex(randomblob(4)) || '-' || hex(randomblob(2)) || '-4' || substr(hex(randomblob(2)), 2) || '-' ||
		substr('89ab', 1 + (random() & 3), 1) || substr(hex(randomblob(2)), 2) || '-' || hex(randomblob(6)))`
	if im.b.store.isPostgres() {
		newID, err = "CAST(gen_random_uuid() AS TEXT)", im.b.exec("ANALYZE stage_wanted")
	}
	if err == nil && im.groups.planned { // by an earlier Check
		err = im.b.exec("DROP TABLE stage_names; DROP TABLE stage_joins; DROP TABLE stage_groups")
	}
	if err != nil {
		return err
	}
	const firstSpelling = "substr(min(CAST(n + 1000000000000 AS TEXT) || name), 14)" // behind an ordinal of 13 digits
	err = im.createAnalyzed("stage_names", `SELECT coalesce(g.id, `+newID+`) AS id, coalesce(g.name, w.name) AS name, w.name_key, w.created_at,
			g.id IS NULL AS missing, g.id IS NULL AND w.spellings > 1 AS disputed
		FROM (SELECT name_key, `+firstSpelling+` AS name, min(created_at) AS created_at, count(DISTINCT CASE WHEN exact THEN name END) AS spellings
			FROM stage_wanted WHERE `+stillStaged+` GROUP BY name_key) w
		LEFT JOIN mintmark_groups g ON g.name_key = w.name_key AND NOT g.dissolved`)
	if err != nil {
		return err
	}
	return im.createAnalyzed("stage_joins", `SELECT w.n, w.line, w.user_id, w.name, w.created_at, w.optional, g.id AS group_id, octet_length(g.name) AS size,
			w.exact AND (g.disputed OR w.name <> g.name) AS left_out
		FROM stage_wanted w JOIN stage_names g ON g.name_key = w.name_key WHERE `+stillStaged)
}

// GroupsLeftOut counts, by name, the accounts that Check has kept out of a group under the rules of their [Source].
// Past 200 names, the rest are counted under the empty one.
func (im *Import) GroupsLeftOut() (map[string]int64, error) {
	if !im.groups.planned {
		return nil, nil
	}
	const from = " FROM stage_joins WHERE left_out AND " + stillStaged
	rows, err := all[struct {
		Name     string
		Accounts int64
	}](im.b.Tx, "SELECT name, count(*) AS accounts"+from+" GROUP BY name ORDER BY name"+firstRows(maxNamesLeftOut))
	counts := map[string]int64{}
	for _, row := range rows {
		counts[row.Name] = row.Accounts
	}
	if len(rows) == maxNamesLeftOut {
		var rest int64
		if rest, err = scalar[int64](im.b.Tx, "SELECT count(DISTINCT n)"+from+" AND name > ?", rows[len(rows)-1].Name); rest > 0 {
			counts[""] = rest
		}
	}
	return counts, err
}

// commitGroups does what Check has counted, or fails. The groups that it found stay locked, so one that is being
// deleted is either gone before this, or loses these members with the rest.
func (im *Import) commitGroups() error {
	if !im.groups.planned {
		return nil
	}
	left, err := scalar[int64](im.b.Tx, `SELECT count(*) FROM (SELECT 1 FROM mintmark_groups
		WHERE NOT dissolved AND id IN (SELECT id FROM stage_groups WHERE NOT missing) ORDER BY id`+im.b.locking()+") held")
	if err != nil {
		return err
	}
	if left != im.groups.found {
		return fmt.Errorf("a group to be joined has been deleted: %w", ErrNotFound)
	}
	_, err = im.insertMany("mintmark_groups", im.groups.missing,
		"INSERT INTO mintmark_groups (id, name, name_key, description, created_at) SELECT id, name, name_key, '', created_at FROM stage_groups WHERE missing ORDER BY id")
	if err == nil {
		_, err = im.insertMany("mintmark_group_members", im.groups.joins,
			"INSERT INTO mintmark_group_members (user_id, group_id, created_at) SELECT user_id, group_id, created_at"+fromJoins+" ORDER BY user_id")
	}
	if err == nil && im.b.store.isPostgres() {
		err = im.b.exec("ANALYZE mintmark_groups, mintmark_group_members")
	}
	return err
}

// createAnalyzed is for a table that is joined: PostgreSQL gathers no statistics of a temporary one by itself.
func (im *Import) createAnalyzed(name, query string) error {
	if err := im.createTemp(name, query); err != nil || !im.b.store.isPostgres() {
		return err
	}
	return im.b.exec("ANALYZE " + name)
}
