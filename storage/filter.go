package storage

import (
	"fmt"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// UserFilter narrows a list of users by each field that is set.
type UserFilter struct {
	// Text is searched for as [Tx.SearchUsers] does.
	Text string
	// Status is "active", "suspended" or "banned", as of Now. A ban that is in force hides a suspension.
	Status string
	Now    Time
	// Role is matched exactly, and not as a least rank.
	Role    string
	GroupID string
	// SecondFactor asks whether a user has TOTP, or a passkey for RelyingParty that verifies them.
	SecondFactor *bool
	RelyingParty string
}

// fragment is SQL with its values. It can be the value of another's question mark.
type fragment = clause.Expr

func joined(separator string, parts []fragment) fragment {
	values := make([]any, len(parts))
	for i, part := range parts {
		values[i] = part
	}
	return gorm.Expr("?"+strings.Repeat(" "+separator+" ?", len(parts)-1), values...)
}

func and(conditions ...fragment) fragment {
	if len(conditions) == 0 {
		return gorm.Expr("true")
	}
	return joined("AND", conditions)
}

// lane is a stretch of one index of the users u, in the order of a list.
type lane struct {
	from fragment
	// span picks the stretch, and test is put to each row in it.
	span, test fragment
}

var everyUser = gorm.Expr("mintmark_users")

// branch is users who pass a filter in one way. No user is in two.
type branch struct {
	// cells are the stretches of mintmark_users_unbanned and mintmark_users_banned that have them.
	cells []lane
	// wide says that the cells have every user.
	wide bool
	// probes look into other tables.
	probes []fragment
	// pools each select the ids of all these users, and of others.
	pools []fragment
}

// branches keeps those with only a passkey apart, because no index of the users knows them.
func (f UserFilter) branches() []branch {
	// Like groupNames, these are looked up by key whatever the statistics say. EXISTS could become a join of whole tables.
	passkey := gorm.Expr("(SELECT 1 FROM mintmark_passkeys p WHERE p.user_id = u.id AND p.verifies_user AND p.relying_party = ? LIMIT 1)", f.RelyingParty)
	var all []branch
	switch {
	case f.SecondFactor == nil:
		all = []branch{{cells: f.cells(false, true), wide: f.Status == "" && f.Role == ""}}
	case *f.SecondFactor:
		all = []branch{{cells: f.cells(true)}, {
			cells: f.cells(false), probes: []fragment{gorm.Expr("? IS NOT NULL", passkey)}, pools: []fragment{gorm.Expr("SELECT user_id FROM mintmark_passkeys")},
		}}
	default:
		all = []branch{{cells: f.cells(false), probes: []fragment{gorm.Expr("? IS NULL", passkey)}}}
	}
	if f.GroupID != "" {
		for i, b := range all {
			all[i].probes = append(b.probes, gorm.Expr("(SELECT 1 FROM mintmark_group_members m WHERE m.user_id = u.id AND m.group_id = ?) IS NOT NULL", f.GroupID))
			all[i].pools = append(b.pools, gorm.Expr("SELECT user_id FROM mintmark_group_members WHERE group_id = ? ORDER BY created_at, user_id", f.GroupID))
		}
	}
	return all
}

// cells spells out each combination of the leading columns, since only one of those is in the order of age.
func (f UserFilter) cells(totp ...bool) (cells []lane) {
	roles := []string{"USER", "MODERATOR", "ADMIN", "OPERATOR"}
	if f.Role != "" {
		roles = []string{f.Role}
	}
	suspensions, ban := []bool{false, true}, and()
	inForce := gorm.Expr("(banned_until = 0 OR banned_until > ?)", f.Now)
	switch f.Status {
	case "":
	case "banned":
		ban = inForce
	default:
		suspensions, ban = []bool{f.Status == "suspended"}, gorm.Expr("NOT ?", inForce)
	}
	for _, role := range roles {
		for _, suspended := range suspensions {
			for _, enabled := range totp {
				span := fmt.Sprintf("role = ? AND suspended = %t AND mfa_enabled = %t AND banned_at ", suspended, enabled)
				if cells = append(cells, lane{everyUser, gorm.Expr(span+"<> 0", role), ban}); f.Status != "banned" {
					cells = append(cells, lane{everyUser, gorm.Expr(span+"= 0", role), and()})
				}
			}
		}
	}
	return cells
}

// tested is the cells with their tests made part of their spans, which their indexes can answer.
func (b branch) tested() []lane {
	cells := make([]lane, len(b.cells))
	for i, c := range b.cells {
		cells[i] = lane{c.from, and(c.span, c.test), and()}
	}
	return cells
}

// test is the whole condition, for a row that was reached in some other way than through its cell.
func (b branch) test() fragment {
	if b.wide {
		return and(b.probes...)
	}
	var inCell []fragment
	for _, c := range b.tested() {
		inCell = append(inCell, c.span)
	}
	// CASE keeps the planner from turning to the cells' indexes.
	return gorm.Expr("CASE WHEN ? THEN ? ELSE false END", joined("OR", inCell), and(b.probes...))
}
