package pages

import (
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/base/role"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// addUsers adds older users, from old1@example.com on.
func addUsers(c *Client, n int) {
	c.DB.Exec(c.T, fmt.Sprintf(`WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d)
		INSERT INTO mintmark_users (id, email, username, name, name_key, avatar_url, role, password_hash, credential_epoch, email_verified, proof_asked,
			suspended, banned_at, banned_until, banned_by, ban_reason, app_metadata, created_at, last_login_at, password_changed_at, mfa_enabled)
		SELECT 'old' || i, 'old' || i || '@example.com', '', 'Person ' || i, 'person ' || i, '', 'USER', '', 0, true, false,
			i %% 9 = 0, CASE WHEN i %% 13 = 0 THEN 1 ELSE 0 END, 0, '', '', '', 1577836800000 + i, 0, 0, i %% 4 = 0 FROM n`, n))
}

func TestTheUserTable(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		p.Register("root").Staff("mod", role.Moderator)
		addUsers(p.Client, 80)
		rows := func(r *Response) int { return strings.Count(r.Body, `<th scope="row"`) }
		p.SignedIn("root").Open("/admin/users").Says(`href="/admin/users/new">Create user`).Says(`href="/admin/invitations">Invitations`)
		v := p.SignedIn("mod")
		if r := v.Open("/admin/users"); strings.Contains(r.Body, "Create user") || strings.Contains(r.Body, "Clear") {
			t.Errorf("%s\noffers too much", r)
		}
		Equal(t, rows(v.Press("Filter", F{"q": "old", "role": "user", "mfa": "false"})), 50)
		Equal(t, rows(v.Press("Next page").Says(`value="old"`).Says(`<option selected>USER`).Says(`value="false" selected`)), 10)
		Equal(t, rows(v.Press("First page").Says(`value="old"`)), 50)
		Equal(t, rows(v.Press("Filter", F{"status": "banned", "mfa": "true"}).Says("old52@example.com")), 1)
		Equal(t, rows(v.Press("Filter", F{"group": "nobody"}).Want(400).Says("must be the name or id of a group").Says(`value="nobody"`)), 0)
		Equal(t, rows(v.Press("Clear filters").Says("root@example.com")), 50)
	})
}

// hurried is a clock that, when told to, gains a second each time that it is read.
type hurried struct {
	*clock.Manual
	on atomic.Bool
}

func (h *hurried) Now() time.Time {
	if h.on.Load() {
		h.Advance(time.Second)
	}
	return h.Manual.Now()
}

func TestTheTablesInChromium(t *testing.T) {
	t.Parallel()
	tab, hurry := NewBrowser(t), &hurried{}
	s := Start(t, Setup{DB: SQLite.Ready(t), Opened: func(a *app.App) { hurry.Manual, a.Clock = a.Clock.(*clock.Manual), hurry }})
	root := s.Register("root")
	addUsers(s.Client, 8)
	root.Staff("mod", role.Moderator)
	const firefox = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0"
	long := s.Verified("long", J{"name": strings.Repeat("Wolfeschlegelsteinhausen ", 4)})
	long.AddPasskey(s.SecurityKey(true)).Want(201)
	long.EnableTOTP(s.Clock.Now())
	s.DB.Exec(t, "UPDATE mintmark_users SET email = '"+strings.Repeat("w", 64)+"@"+strings.Repeat("department.", 15)+"example.com' WHERE id = '"+long.ID+"'")
	for _, name := range []string{"engineering", "support", "night shift"} {
		root.Do("PUT", Admin+"/groups/"+root.Post(Admin+"/groups", J{"name": name}).Str("id")+"/members/"+long.ID, nil).Want(200)
	}
	s.TryLogin("mod", "a wrong password", Header("User-Agent", firefox))
	root.Post(Admin+"/users/old7/ban", J{"reason": strings.Repeat("Sent the same advertisement to everybody. ", 3)}).Want(200)
	root.Do("DELETE", Admin+"/users/old6", nil).Want(200)

	tab.Open(s.Issuer+"/admin/users").Type("Email", "root@example.com").Type("Password", Password).Enter().Sees("TOTP, Passkey").Inspect("console user table")
	fits := `[document.querySelector(".scroll")].map(e => e.scrollWidth <= e.clientWidth)`
	tab.Eval(fits).Has("0", true)
	tab.Type("Group", "nobody").Enter().Sees("must be the name or id").Inspect("console user table refused")
	tab.Open(s.Issuer+"/admin/audit?since=2020-01-01").Sees("login.failed").Inspect("console audit table").Eval(fits).Has("0", true)
	tab.Eval(`[document.body.innerText.includes("Mozilla")]`).Has("0", false)
	tab.Open(s.Issuer + "/admin/audit?type=login.failed&until=2999-01-01T10:00:00Z").Sees("login.failed").Eval(`document.querySelector("summary").click()`)
	tab.Sees("Firefox on Windows").Sees(firefox).Inspect("console audit table opened").Eval(`[until.value]`).Has("0", "2999-01-01T10:00:00Z")

	t.Log("filters that run out of time say so, and go on from there")
	s.DB.Exec(t, "DELETE FROM mintmark_users WHERE id LIKE 'old%'")
	addUsers(s.Client, 1100)
	s.DB.Exec(t, "UPDATE mintmark_users SET suspended = false, mfa_enabled = false, banned_at = 1, banned_until = CASE id WHEN 'old1' THEN 0 ELSE 2 END WHERE id LIKE 'old%'")
	hurry.on.Store(true)
	tab.Open(s.Issuer + "/admin/users?status=banned").Sees("only some of the users")
	hurry.on.Store(false)
	tab.Inspect("console user table unfinished").Press("Next page").Sees("old1@example.com")
}
