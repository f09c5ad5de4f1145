package storage

import (
	"cmp"
	"slices"

	"gorm.io/gorm"
)

// userList is the users who pass a filter in one order: by age, or as one stage of a search has them.
type userList struct {
	order
	routes []route
	// gathered has the lanes that are short enough to be read whole.
	gathered []lane
}

// route is the two ways to a branch's users: along its lanes, or by putting the whole test to one of its pools.
type route struct {
	lanes []lane
	pools []fragment
	whole fragment
}

func (l *userList) walked() (lanes []lane) {
	for _, r := range l.routes {
		lanes = append(lanes, r.lanes...)
	}
	return lanes
}

func newestUsers(f UserFilter) userList {
	list := userList{order: byCell}
	for _, b := range f.branches() {
		r := route{pools: b.pools, whole: b.test()}
		for _, c := range b.cells {
			r.lanes = append(r.lanes, lane{c.from, c.span, and(c.test, and(b.probes...))})
		}
		if b.wide {
			list.order, r.lanes = order{}, []lane{{everyUser, and(), b.test()}}
		}
		list.routes = append(list.routes, r)
	}
	return list
}

// searchedUsers has a list for each stage, from the first on.
func (tx *Tx) searchedUsers(f UserFilter, first int) (lists []userList) {
	var earlier []fragment
	for i, stage := range searchStages(f.Text) {
		list, match := userList{order: order{stage: i, search: &stage}}, gorm.Expr(stage.match, stage.args...)
		for _, b := range f.branches() {
			test := and(and(earlier...), b.test())
			if stage.prefix == "" { // one user, or the newest few
				list.gathered = append(list.gathered, lane{gorm.Expr("(SELECT * FROM " + stage.from + ")"), match, test})
				continue
			}
			if !b.wide {
				b.pools = append(b.pools, gorm.Expr("SELECT id AS user_id FROM (?) cells", tx.merged(byCell, b.tested())))
			}
			test = gorm.Expr("CASE WHEN ? THEN ? ELSE false END", match, test)
			list.routes = append(list.routes, route{[]lane{{everyUser, gorm.Expr(stage.column + " <> ''"), test}}, b.pools, test})
		}
		lists, earlier = append(lists, list), append(earlier, gorm.Expr("NOT (?)", match))
	}
	return slices.DeleteFunc(lists, func(l userList) bool { return l.stage < first })
}

// order is newest first, unless search is set.
type order struct {
	stage  int
	search *searchStage
	// nulls makes the order one that only the cells' indexes have on PostgreSQL.
	nulls string
}

var byCell = order{nulls: " NULLS LAST"}

func (o order) columns() string {
	switch {
	case o.search == nil:
		return "created_at, id"
	case o.search.prefix == "":
		return "id"
	}
	return o.search.column + ", id"
}

func (o order) by() string {
	if o.search != nil {
		return o.columns()
	}
	return "created_at DESC" + o.nulls + ", id DESC"
}

func (o order) position(u *User) Position {
	if o.search != nil {
		return Position{Stage: o.stage, Key: o.search.key(u), ID: u.ID}
	}
	return Position{At: u.CreatedAt, ID: u.ID}
}

// between holds for rows that come after one position and not after another. Either may be nil, for that end of the list.
// It has one bound on each side at most, because SQLite seeks to only one.
func (o order) between(after, edge *Position) fragment {
	bound := func(p *Position, newest, searched string) fragment {
		switch {
		case p == nil:
			return and()
		case o.search == nil:
			return gorm.Expr("(created_at, id) "+newest+" (?, ?)", p.At, p.ID)
		}
		return gorm.Expr("("+o.search.column+", id) "+searched+" (?, ?)", p.Key, p.ID)
	}
	if o.search != nil && o.search.prefix != "" {
		after, edge = cmp.Or(after, &Position{Key: o.search.prefix}), cmp.Or(edge, &Position{Key: o.search.prefix + highest})
	}
	return and(bound(after, "<", ">"), bound(edge, ">=", "<="))
}
