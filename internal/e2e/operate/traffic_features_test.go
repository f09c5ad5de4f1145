package operate

import (
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// serveOnStaff puts a user in the group, and uses a client that only its members may. It reports whether the user
// was then taken out again, which ends all their sessions.
func (tr *traffic) serveOnStaff(s *Session, leaves bool) (left bool) {
	membership := func(method string) bool {
		return tr.succeeds(func(c *Client) (*Response, error) {
			return c.Try(method, tr.grace.Member(s.ID), nil, Bearer(tr.keeper.Access))
		}) != nil
	}
	if !membership("PUT") {
		return false
	}
	note(tr, &tr.told, "group.member_added "+s.Email)
	tokens := tr.succeeds(func(c *Client) (*Response, error) {
		return c.Try("POST", "/oauth/token", Merged(tr.desk, F{"grant_type": "password", "username": s.Email, "password": Password, "scope": "groups"}))
	})
	if tokens == nil {
		return false
	}
	held, list := Hold(tokens, tr.desk, StaffClaims(s.ID)), &tr.held
	tr.refresh(held, held)
	if left = leaves && membership("DELETE"); left {
		list = &tr.ended
	}
	note(tr, list, held)
	return left
}

// succeeds fails the test, and returns nil, unless the answer is 200.
func (tr *traffic) succeeds(try func(*Client) (*Response, error)) *Response {
	r := tr.retry(try)
	if r.Status != 200 {
		tr.t.Errorf("a client was refused: %s", r)
		return nil
	}
	return r
}

func (tr *traffic) refresh(sessions ...*Held) {
	for _, held := range sessions {
		tr.succeeds(func(c *Client) (*Response, error) { return held.Try(c, time.Now()) })
	}
}

// refusesChanges asserts that what cannot be stored is an outage. Any other refusal would have a client drop what it holds.
func (tr *traffic) refusesChanges(p *Process, s *Session) {
	counts, _ := AtOnce(4, func(i int) *Response {
		return []func() *Response{
			func() *Response { return tr.keeper.Do("PUT", tr.grace.Member(s.ID), nil) },
			func() *Response { return tr.keeper.Post(Admin+"/clients/desk/secret", J{"now": true}) },
			func() *Response { return p.Post("/oauth/register", AgentMetadata()) },
			func() *Response { return p.PasswordGrant("grace", tr.desk) },
		}[i]()
	})
	Equal(tr.t, counts, map[string]int{"503 temporarily_unavailable": 2, "503 unavailable": 2})
}

func (tr *traffic) checkFeatures() {
	tr.t.Helper()
	last := tr.servers[len(tr.servers)-1].Client
	for _, held := range tr.held {
		held.Alive(last, time.Now())
	}
	for _, held := range tr.ended {
		held.Dead(last, time.Now())
	}
	tr.grace.Works(last, time.Now())
	tr.hook.HearsAll(last.DB, tr.told...)
}
