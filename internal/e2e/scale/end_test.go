package scale

import (
	"cmp"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// overABatch is a number of rows that no one transaction ends.
const overABatch = 600

func TestBanOfAUserWith200000Sessions(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		own, shops := Size(199_500), Size(500)
		shop := newShop(t)
		p := Run(t, Setup{DB: e.Ready(t), YAML: shop.yaml})
		root, eve, bob := p.Register("root"), p.Register("eve"), p.Register("bob")
		p.Register("cy")
		browser := browserOf(p.Client, "eve")
		child := shopSession(browser)
		p.Stop(os.Interrupt)
		copySession(p.Client, eve, "own", own)
		copySession(p.Client, child, "shop", shops)
		p.Start()

		stop, began := bystander(p.Client, bob), time.Now()
		root.Post(Admin+"/users/"+eve.ID+"/ban", J{"reason": "flood"}).Want(200)
		t.Log("the ban took", time.Since(began))
		eve.Dead()
		works(p.Client, child, false)
		Equal(t, signedIn(browser), false)
		p.CLI("", "users", "ban", "cy@example.com") // a writer in another process
		comesTo(p.Client, "mintmark_sessions WHERE user_id = '"+eve.ID+"'", 0)
		t.Log("the last session went after", time.Since(began))
		stop()
		inFeed(p.Client, own+shops+3)
		shop.hears(t, shops+1)
	})
}

// crowd is a user in an organization with more sessions than a batch, both of the app and of the shop.
type crowd struct {
	*Server
	root, boss, eve, child *Session
	browser                *Visitor
}

func TestEveryWayOfEndingSessionsHoldsBeforeTheirRowsAreGone(t *testing.T) {
	const newPassword = "another teapot 42"
	user := func(c *crowd) string { return Admin + "/users/" + c.eve.ID }
	member := func(c *crowd) string { return c.boss.Org() + "/members/" + c.eve.ID }
	for name, way := range map[string]struct {
		end func(*crowd)
		// Which of eve's sessions are left.
		own, browser bool
		password     string
	}{
		"ban": {end: func(c *crowd) {
			c.root.Post(user(c)+"/ban", J{"reason": "flood"}).Want(200)
			c.root.Do("DELETE", user(c)+"/ban", nil).Want(200)
		}},
		"suspension": {end: func(c *crowd) {
			c.root.Do("PATCH", user(c), J{"is_active": false}).Want(200)
			c.root.Do("PATCH", user(c), J{"is_active": true}).Want(200)
		}},
		"demotion": {end: func(c *crowd) {
			c.root.Do("PATCH", user(c), J{"role": "ADMIN"}).Want(200)
			c.root.Do("PATCH", user(c), J{"role": "USER"}).Want(200)
		}},
		"logout-all": {end: func(c *crowd) {
			c.eve.Post(Auth+"/logout-all", nil).Want(200)
			c.root.Get(Admin+"/audit?type=session.ended_all").Has("items.*.details.sessions", []string{strconv.Itoa(2*overABatch + 3)})
		}},
		"password reset": {password: newPassword, end: func(c *crowd) {
			c.Post(Auth+"/password/forgot", J{"email": c.eve.Email}).Want(200)
			c.Post(Auth+"/password/reset", J{"token": c.LastMail(c.eve.Email, "Reset").Token(), "new_password": newPassword}).Want(200)
		}},
		"removal from an organization": {browser: true, end: func(c *crowd) { c.boss.Do("DELETE", member(c), nil).Want(200) }},
		"demotion in an organization":  {browser: true, end: func(c *crowd) { c.boss.Do("PATCH", member(c), J{"role": "viewer"}).Want(200) }},
		"withdrawing consent":          {own: true, browser: true, end: func(c *crowd) { c.eve.Do("DELETE", Auth+"/consents/shop", nil).Want(200) }},
		"browser logout": {own: true, end: func(c *crowd) {
			c.browser.Open("/oauth/logout")
			c.browser.Press("Sign out").Says("You are signed out")
		}},
	} {
		t.Run(name, func(t *testing.T) {
			EachEngine(t, func(t *testing.T, e Engine) {
				c := newCrowd(t, e)
				release := holdDrain(c.Client)
				way.end(c)
				later := c.Session(c.TryLogin("eve", cmp.Or(way.password, Password)).Want(200)) // in the same millisecond
				revoked := overABatch + 1
				if !way.own {
					revoked *= 2
				}
				check := func() {
					works(c.Client, c.child, false)
					Equal(t, signedIn(c.browser), way.browser)
					if way.own {
						c.eve.Alive()
					} else {
						c.eve.Dead()
						Equal(t, slices.Contains(later.Get(Auth+"/sessions").At("items.*.client_id").([]any), any("shop")), false)
					}
					later.Alive()
					c.boss.Alive()
				}
				Equal(t, c.DB.Count(t, "mintmark_sessions WHERE client_id = 'shop'") > 0, true)
				check()
				release()
				comesTo(c.Client, "mintmark_endings", 0)
				check()
				Equal(t, c.DB.Count(t, "mintmark_sessions WHERE client_id = 'shop'"), 0)
				inFeed(c.Client, revoked)
			})
		})
	}
}

func newCrowd(t *testing.T, e Engine) *crowd {
	c := &crowd{Server: Start(t, Setup{DB: e.Ready(t), YAML: "clients: [{id: app}, {id: shop, secret: shop secret, redirect_uris: [https://shop.example.com/cb]}]"})}
	c.root, c.boss = c.Register("root"), c.Verified("boss", J{"organization_name": "Acme"})
	c.eve = c.boss.Recruit("eve", "member")
	c.browser = browserOf(c.Client, "eve")
	c.child = shopSession(c.browser)
	copySession(c.Client, c.eve, "own", overABatch)
	copySession(c.Client, c.child, "shop", overABatch)
	return c
}

func TestPasswordChangeKeepsOnlyItsOwnOfManySessions(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		c := newCrowd(t, e)
		release := holdDrain(c.Client)
		c.eve.Do("PUT", Auth+"/change-password", J{"current_password": Password, "new_password": "another teapot 42"}).Want(200)
		works(c.Client, c.child, false)
		c.eve.Get(Auth+"/sessions").Has("items.*.id", []string{sid(c.eve)})
		c.eve.Alive()
		release()
		comesTo(c.Client, "mintmark_sessions WHERE user_id = '"+c.eve.ID+"'", 1)
		c.eve.Alive()
	})
}

func TestAServerFinishesABanFromTheCommandLine(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		p.Register("root")
		eve := p.Register("eve")
		p.Stop(os.Kill)
		copySession(p.Client, eve, "own", overABatch)
		p.CLI("", "users", "ban", eve.Email)
		p.Start()
		eve.Dead()
		inFeed(p.Client, overABatch+1)
	})
}
