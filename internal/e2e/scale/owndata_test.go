package scale

import (
	"errors"
	"io"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestTheDataOfAUserWithManyRows(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		const events = 1000
		root, eve := p.Register("root"), p.Register("eve")
		addOrganizations(p.Client, eve.ID, overABatch)
		copySession(p.Client, eve, "own", overABatch)
		// They are all of one moment, so only their ids keep the pages apart.
		p.DB.Exec(t, numbers(events)+`INSERT INTO mintmark_events (id, type, at, actor_id, user_id, ip, user_agent, details)
			SELECT 'event' || i, 'login.failed', (SELECT min(at) FROM mintmark_events), '', '`+eve.ID+`', '192.0.2.1', 'agent ' || i, '{}' FROM n`)
		file := eve.Get(Auth + "/me/export").Want(200).Says(`"agent 1"`)
		Equal(t, []int{file.Len("organizations"), file.Len("sessions"), file.Len("activity")},
			[]int{overABatch, overABatch + 1, p.DB.Count(t, "mintmark_events WHERE user_id = '"+eve.ID+"'")})
		Equal(t, root.Get(Admin+"/users/"+eve.ID+"/orgs?limit=200").Len("items"), 200)

		if p.DB.URL != "" { // only SQLite stores a value that cannot be read back
			return
		}
		p.DB.Exec(t, "UPDATE mintmark_events SET at = at - 0.5 WHERE id = 'event1'")
		if r, err := p.Try("GET", Auth+"/me/export", nil, Bearer(eve.Access)); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Fatalf("a failure near the end gave %v, %v; want a broken download", r, err)
		}
		p.Logs("Scan error")
	})
}

func TestFindingAnOldOrganizationAmongMany(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root := p.Register("root")
		p.DB.Exec(t, numbers(10_001)+`INSERT INTO mintmark_organizations (id, name, slug, plan, user_count, created_at)
			SELECT 'id' || i, 'Firm ' || i, 'slug-' || i, 'free', 0, i FROM n`)
		root.Do("PATCH", Admin+"/orgs/id1", J{"name": "Oldest Mill"}).Want(200)
		for query, want := range map[string][]string{"oldest+m": {"id1"}, "id1": {"id1"}, "slug-10001": {"id10001"}, "irm+9999": {"id9999"}, "mill": {}} {
			root.Get(Admin+"/orgs?q="+query).Has("items.*.id", want)
		}
	})
}
