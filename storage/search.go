package storage

import "strings"

// substringWindow is how many of the newest users are searched for text in the middle of a name. No index
// serves that, and no request may scan a large table.
const substringWindow = "10000"

// FoundUser is a user with its place in a list.
type FoundUser struct {
	User
	Position Position `gorm:"-"`
}

// Users lists users, newest first.
func (tx *Tx) Users(p Page) ([]FoundUser, error) {
	found, err := newest[FoundUser](tx, p, "created_at", "id", selectUser+"true")
	for i, u := range found {
		found[i].Position = Position{At: u.CreatedAt, ID: u.ID}
	}
	return found, err
}

type searchStage struct {
	from, match string
	args        []any
	column      string
	key         func(*User) string
	// prefix is what the column starts with, in the stages that walk its index.
	prefix string
}

// highest comes after whatever can follow a prefix.
const highest = "\U0010FFFF"

func searchStages(text string) []searchStage {
	lower := strings.ToLower(text)
	prefix := func(column string, key func(*User) string) searchStage {
		return searchStage{"mintmark_users", column + " >= ? AND " + column + " < ? AND " + column + " <> ''", []any{lower, lower + highest}, column, key, lower}
	}
	id := func(u *User) string { return u.ID }
	pattern := "%" + strings.NewReplacer("!", "!!", "%", "!%", "_", "!_").Replace(lower) + "%"
	return []searchStage{
		{"mintmark_users", "id = ?", []any{text}, "id", id, ""},
		prefix("email", func(u *User) string { return u.Email }),
		prefix("username", func(u *User) string { return u.Username }),
		prefix("name_key", func(u *User) string { return u.NameKey }),
		{
			"(SELECT * FROM mintmark_users ORDER BY created_at DESC, id DESC LIMIT " + substringWindow + ") recent",
			"email || ' ' || username || ' ' || name_key LIKE ? ESCAPE '!'", []any{pattern}, "id", id, "",
		},
	}
}

// SearchUsers finds the user with this id, then those whose address, username or name starts with the text,
// then recent users who have it anywhere. Each comes once.
func (tx *Tx) SearchUsers(text string, p Page) ([]FoundUser, error) {
	found, earlier, earlierArgs := []FoundUser{}, "", []any{}
	for i, stage := range searchStages(text) {
		if i >= p.After.Stage && len(found) < p.Limit {
			where, args := stage.match+earlier, append(append([]any{}, stage.args...), earlierArgs...)
			if i == p.After.Stage && p.After.ID != "" {
				if stage.prefix != "" { // SQLite seeks to only one of two lower bounds
					args[0] = max(stage.prefix, p.After.Key)
				}
				where, args = where+" AND ("+stage.column+", id) > (?, ?)", append(args, p.After.Key, p.After.ID)
			}
			rows, err := all[FoundUser](tx, "SELECT * FROM "+stage.from+" WHERE NOT erased AND "+where+" ORDER BY "+stage.column+", id LIMIT ?", append(args, p.Limit-len(found))...)
			if err != nil {
				return nil, err
			}
			for _, row := range rows {
				row.Position = Position{Stage: i, Key: stage.key(&row.User), ID: row.ID}
				found = append(found, row)
			}
		}
		earlier, earlierArgs = earlier+" AND NOT ("+stage.match+")", append(earlierArgs, stage.args...)
	}
	return found, nil
}
