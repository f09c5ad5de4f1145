package scale

import (
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

// tick keeps two requests out of the same millisecond.
func tick() { time.Sleep(2 * time.Millisecond) }

func TestPastTheCapTheSessionUnusedForLongestEnds(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		shop := newShop(t)
		p := Run(t, Setup{DB: e.Ready(t), YAML: shop.yaml, Env: []string{"MINTMARK_SESSIONS_MAX_PER_USER=4"}})
		root, first := p.Register("root"), p.Register("ada")
		browser := browserOf(p.Client, "ada")
		idle, second := shopSession(browser), p.Login("ada")
		tick()
		first.Rotate()

		// The browser's own sign-in is older than the idle session, but it is in use.
		child := shopSession(browser)
		works(p.Client, idle, false)
		shop.hears(t, 1)
		root.Get(Admin+"/audit?type=session.ended").Has("items.*.details.sid", []string{sid(idle)}, "items.0.details.reason", "max_per_user")
		tick()
		third := p.Login("ada")
		second.Dead()
		Verdict(t, p.Verifier(), second.Access, verify.ErrRevoked)
		Equal(t, signedIn(browser), true)
		works(p.Client, child, true)
		tick()
		first.Alive()
		third.Alive()

		// A browser session goes only after its children.
		p.Login("ada")
		works(p.Client, child, false)
		Equal(t, signedIn(browser), true)
		p.Login("ada")
		Equal(t, signedIn(browser), false)
		Equal(t, first.Get(Auth+"/sessions").Len("items"), 4)
		root.Alive()
	})
}

func TestACapOfOneSparesTheBrowserThatIsAuthorizing(t *testing.T) {
	Each(t, newShop(t).yaml+"sessions: {max_per_user: 1}", func(t *testing.T, s *Server) {
		first := s.Register("ada")
		browser := browserOf(s.Client, "ada")
		first.Dead()
		old, child := shopSession(browser), shopSession(browser)
		works(s.Client, old, false)
		works(s.Client, child, true)
		Equal(t, signedIn(browser), true)
		s.Login("ada").Alive()
		works(s.Client, child, false)
		Equal(t, signedIn(browser), false)
	})
}

func TestSessionsThatHaveEndedUseUpNoCap(t *testing.T) {
	Each(t, "sessions: {max_per_user: 200}", func(t *testing.T, s *Server) {
		ada := s.Register("ada")
		copySession(s.Client, ada, "own", overABatch)
		holdDrain(s.Client)
		ada.Do("PUT", Auth+"/change-password", J{"current_password": Password, "new_password": "another teapot 42"}).Want(200)
		s.TryLogin("ada", "another teapot 42").Want(200)
		ada.Alive()
	})
}

func TestAUserFarOverTheCapIsBroughtDownToIt(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		const limit, copies = 10_000, 22_000
		busy, idle := p.Register("ada"), p.Login("ada")
		copySession(p.Client, idle, "own", copies)
		tick()
		busy.Rotate()
		latest := p.Login("ada")
		comesTo(p.Client, "mintmark_sessions", limit)
		idle.Dead()
		inFeed(p.Client, copies+3-limit)
		began := time.Now()
		p.Login("ada").Alive()
		t.Log("a sign-in at the cap took", time.Since(began))
		Equal(t, p.DB.Count(t, "mintmark_sessions"), limit)
		busy.Alive()
		latest.Alive()
	})
}

func TestCapsOfZeroAreUnlimited(t *testing.T) {
	Each(t, "sessions: {max_per_user: 0}\norganizations: {max_per_user: 0}", func(t *testing.T, s *Server) {
		ada := s.Verified("ada")
		s.Login("ada").Post(Orgs, J{"name": "Acme"}).Want(201)
		ada.Alive()
	})
}

func TestCapOnOrganizations(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		p := Run(t, Setup{DB: e.Ready(t), Env: []string{"MINTMARK_ORGANIZATIONS_MAX_PER_USER=2"}})
		found := func(s *Session) *Response { return s.Post(Orgs, J{"name": "Another"}) }
		ada := p.Verified("ada", J{"organization_name": "Acme"})
		counts, _ := AtOnce(6, func(int) *Response { return found(ada) })
		Equal(t, counts, map[string]int{"201": 1, "403 forbidden": 5})

		// What others give a user costs that user nothing, and gives the founder nothing back.
		bob := ada.Recruit("bob", "admin")
		ada.Do("DELETE", ada.Org()+"/members/"+ada.ID, nil).Want(200)
		ada = p.Login("ada")
		found(ada).Fails(403, "forbidden").Says("Delete one")
		found(bob).Want(201)
		found(bob).Want(201)
		found(bob).Fails(403, "forbidden")
		bob.Do("DELETE", bob.Org(), nil).Want(200)
		found(ada).Want(201)

		// Organizations from before the cap count for their first member, and all stay.
		eve, cy := p.Verified("eve"), p.Verified("cy")
		addOrganizations(p.Client, eve.ID, 3)
		addMember(p.Client, "org1", cy.ID, "admin")
		addMember(p.Client, "org2", cy.ID, "admin")
		found(eve).Fails(403, "forbidden")
		Equal(t, eve.Get(Orgs).Len("items"), 3)
		found(cy).Want(201)
	})
}
