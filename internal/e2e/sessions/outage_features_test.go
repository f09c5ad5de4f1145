package sessions

import (
	"sync/atomic"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestLostCommitsOfGroupsClientsAndBoundSessions(t *testing.T) {
	t.Parallel()
	db, hook := PostgreSQL.Ready(t), NewHook(t)
	far, network := behind(t, db)
	p := Run(t, Setup{DB: far, YAML: OpenResourceYAML + hook.YAML()})
	sessions, grace := everyKind(p)
	sessions = sessions[len(sessions)-4:] // grace's
	refresh := func(held *Held) func() *Response {
		return func() *Response {
			r, err := held.Try(p.Client, time.Now())
			Check(t, err)
			return r
		}
	}
	// cutAt sends a request until it reaches its commit, since a connection from before the last cut may fail it sooner.
	cutAt := func(commit trap, send func() *Response) {
		var sprung atomic.Bool
		commit.then = func() {
			network.cut()
			sprung.Store(true)
		}
		network.set(commit)
		Eventually(t, "the commit is reached", func() bool {
			send().Want(503)
			return sprung.Load()
		})
		network.move(SharedPostgres(t).Addr)
	}

	t.Log("each session goes on, with its claims, when the answer to its rotation is lost")
	for _, held := range sessions {
		tokens := served(t, refresh(held)).Want(200)
		cutAt(trap{text: handleOf(t, db, tokens)}, refresh(held))
		Equal(t, db.Count(t, sessionOf(t, tokens)+" AND generation = 2"), 1)
		db.Exec(t, "UPDATE mintmark_sessions SET rotated_at = rotated_at - 3600000") // an hour's outage
		served(t, refresh(held)).Want(200)
	}
	Equal(t, events(t, db, "refresh.reused"), 0)

	t.Log("a change and its webhook are committed together, or neither is")
	signIn := func(name string) *Session {
		return p.Session(served(t, func() *Response { return p.TryLogin(name, Password) }))
	}
	keeper, ada := signIn("keeper"), signIn("ada")
	join := func() *Response { return keeper.Do("PUT", grace.Member(ada.ID), nil) }
	for members, arrives := range []bool{false, true} {
		cutAt(trap{text: ada.ID, before: !arrives}, join)
		Equal(t, db.Count(t, "mintmark_group_members WHERE user_id = '"+ada.ID+"'"), members)
		hook.HearsAll(db)
	}
	served(t, join).Want(200)
	hook.HearsAll(db, "group.member_added ada@example.com")
	Equal(t, events(t, db, "group.member_added"), 2) // with grace's

	t.Log("the loss of a group holds, though nobody was told that it was stored")
	cutAt(trap{text: grace.UserID}, func() *Response { return keeper.Do("DELETE", grace.Member(grace.UserID), nil) })
	for _, held := range sessions {
		refused(t, served(t, refresh(held)))
	}
}
