package storage

import "strings"

// prefixWindow is how many organizations a search takes from each index. The nearest matches come first in one.
const prefixWindow = "1000"

// SearchOrganizations finds, newest first, the one with this id, those whose name starts with the text or whose slug
// starts with slug, and recent ones that have the text anywhere in their name. SQLite folds only ASCII letters.
func (tx *Tx) SearchOrganizations(text, slug string, p Page) ([]Organization, error) {
	name := "lower(name)" // as in the index
	if tx.store.isPostgres() {
		name += ` COLLATE "C"`
	}
	starting := func(key string) string {
		return "SELECT id FROM (SELECT id FROM mintmark_organizations WHERE " + key + " >= lower(?) AND " + key + " < lower(?) ORDER BY " + key + " LIMIT " + prefixWindow + ") starting"
	}
	const last = "\U0010FFFF"
	anywhere := "%" + strings.NewReplacer("!", "!!", "%", "!%", "_", "!_").Replace(text) + "%"
	// Adding zero keeps the planner from walking every organization by age, in the hope of an early match.
	return newest[Organization](tx, p, "created_at + 0", "id", selectOrganization+`id IN (SELECT id FROM mintmark_organizations WHERE id = ?
		UNION `+starting(name)+` UNION `+starting("slug")+`
		UNION SELECT id FROM (SELECT id, name FROM mintmark_organizations ORDER BY created_at DESC, id DESC LIMIT `+substringWindow+`) recent
			WHERE lower(name) LIKE lower(?) ESCAPE '!')`, text, text, text+last, slug, slug+last, anywhere)
}
