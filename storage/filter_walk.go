package storage

import (
	"errors"
	"slices"

	"gorm.io/gorm"
)

// A filtered list is walked in slices, which grow from firstSlice index entries to largestSlice. Before each, a branch
// whose smallest pool is no larger than the slice is read whole instead. The last such chance is one step of growth
// past largestSlice. So no statement is long, and the work is within a small multiple of whichever way is shorter.
const (
	firstSlice   = 1000
	largestSlice = 16000
	growth       = 4
)

// FilterUsers is [Tx.Users], or with a Text [Tx.SearchUsers], for those who pass a filter.
//
// Large sets that hardly meet can take many slices. Between them it asks enough, and if that is true it returns fewer
// than the limit with rest, the position to go on from.
func (tx *Tx) FilterUsers(f UserFilter, p Page, enough func() bool) (found []FoundUser, rest *Position, err error) {
	return tx.filterUsers(f, p, enough, firstSlice, largestSlice)
}

func (tx *Tx) filterUsers(f UserFilter, p Page, enough func() bool, first, largest int) (found []FoundUser, rest *Position, err error) {
	lists := []userList{newestUsers(f)}
	if f.Text != "" {
		lists = tx.searchedUsers(f, p.After.Stage)
	}
	for _, list := range lists {
		var after *Position
		if p.After.ID != "" && p.After.Stage == list.stage {
			after = &p.After
		}
		for size := first; len(found) < p.Limit; size *= growth {
			if size <= growth*largest {
				if err := tx.gatherSmall(&list, size); err != nil {
					return nil, nil, err
				}
			}
			size = min(size, growth*largest)
			rows, edge, err := tx.slice(&list, after, min(size, largest), p.Limit-len(found))
			if err != nil {
				return nil, nil, err
			}
			if found, after = append(found, rows...), edge; edge == nil {
				break
			}
			if len(found) < p.Limit && enough() {
				return found, edge, nil
			}
		}
	}
	return found, nil, nil
}

// slice finds users from after a position up to and including an edge, which is nil when it has reached the end.
func (tx *Tx) slice(list *userList, after *Position, size, limit int) (found []FoundUser, edge *Position, err error) {
	if edge, err = tx.edge(list, after, size); err != nil {
		return nil, nil, err
	}
	lanes := slices.Concat(list.walked(), list.gathered)
	for i, l := range lanes {
		// Erased comes last and apart, so that the index alone answers for a row that fails.
		lanes[i].span = gorm.Expr("? AND ? AND CASE WHEN ? THEN (SELECT NOT erased FROM mintmark_users e WHERE e.id = u.id) ELSE false END",
			l.span, list.between(after, edge), l.test)
	}
	ids := tx.among(gorm.Expr("SELECT id FROM (? LIMIT ?) matched", tx.merged(list.order, lanes), limit))
	found, err = all[FoundUser](tx, "SELECT * FROM ? found ORDER BY "+list.by(), ids)
	for i := range found {
		found[i].Position = list.position(&found[i].User)
	}
	return found, edge, err
}

func (tx *Tx) edge(list *userList, after *Position, size int) (*Position, error) {
	lanes := list.walked()
	if len(lanes) == 0 {
		return nil, nil
	}
	for i := range lanes {
		lanes[i].span = and(lanes[i].span, list.between(after, nil))
	}
	last, err := one[User](tx, "? LIMIT 1 OFFSET ?", tx.merged(list.order, lanes), size-1)
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return new(list.position(last)), nil
}

// gatherSmall stops walking each branch that has a pool of at most size ids.
func (tx *Tx) gatherSmall(list *userList, size int) error {
	var left []route
	for _, r := range list.routes {
		smallest, fewest := -1, size+1
		for i, pool := range r.pools {
			n, err := scalar[int](tx, "SELECT count(*) FROM (? LIMIT ?) pool", pool, fewest)
			if err != nil {
				return err
			}
			if n < fewest {
				smallest, fewest = i, n
			}
		}
		if smallest < 0 {
			left = append(left, r)
		} else {
			list.gathered = append(list.gathered, lane{tx.among(gorm.Expr("SELECT user_id FROM (?) pool", r.pools[smallest])), and(), r.whole})
		}
	}
	list.routes = left
	return nil
}

// among is a table of the users whose ids a query selects. The limit, which is never reached, keeps what is asked of
// that table from choosing another index.
func (tx *Tx) among(ids fragment) fragment {
	in := "IN (?)"
	if tx.store.isPostgres() {
		in = "= ANY (ARRAY(?))"
	}
	return gorm.Expr("(SELECT * FROM mintmark_users WHERE id "+in+" LIMIT 2147483647)", ids)
}

// merged selects the spans of some lanes in order. Both databases then read each lane only as far as a limit needs.
func (tx *Tx) merged(o order, lanes []lane) fragment {
	each := "SELECT " + o.columns() + " FROM ? u WHERE ?"
	if tx.store.isPostgres() && len(lanes) > 1 {
		each = "(" + each + " ORDER BY " + o.by() + ")"
	}
	selects := make([]fragment, len(lanes))
	for i, l := range lanes {
		selects[i] = gorm.Expr(each, l.from, l.span)
	}
	return gorm.Expr("? ORDER BY "+o.by(), joined("UNION ALL", selects))
}
