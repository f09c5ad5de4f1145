package accounts

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestFilteringUsers(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root := p.Register("root")
		users := map[string]*Session{"mod": root.Staff("mod", moderator)}
		for _, name := range strings.Fields("both lapsed paused app key weak stranded twice") {
			users[name] = p.Verified(name)
		}
		for _, name := range []string{"both", "lapsed"} {
			root.Post(UserPath(users[name])+"/ban", J{"reason": "spam", "until": "2999-01-01T00:00:00Z"}).Want(200)
		}
		p.DB.Exec(t, "UPDATE mintmark_users SET banned_until = 5 WHERE email = 'lapsed@example.com'")
		for _, name := range []string{"both", "paused"} {
			root.Do("PATCH", UserPath(users[name]), J{"is_active": false}).Want(200)
		}
		for name, verifies := range map[string]bool{"key": true, "weak": false, "stranded": true, "twice": true} {
			users[name].AddPasskey(p.SecurityKey(verifies)).Want(201)
		}
		p.DB.Exec(t, "UPDATE mintmark_passkeys SET relying_party = 'old.example.com' WHERE user_id = '"+users["stranded"].ID+"'")
		users["app"].EnableTOTP(time.Now())
		users["twice"].EnableTOTP(time.Now())
		team := root.Post(Admin+"/groups", J{"name": "Équipe"}).Str("id")
		for _, name := range []string{"mod", "both", "key"} {
			root.Do("PUT", Admin+"/groups/"+team+"/members/"+users[name].ID, nil).Want(200)
		}

		everyone := root.Get(Admin + "/users").At("items.*.email").([]any)
		for query, names := range map[string]string{
			"status=banned": "both", "status=Suspended": "paused", "status=active": "root mod lapsed app key weak stranded twice",
			"role=moderator": "mod", "role=ADMIN": "", "mfa=true": "app key twice", "mfa=false": "root mod both lapsed paused weak stranded",
			"group=%C3%A9quipe": "mod both key", "group=" + team + "&mfa=false&role=USER": "both", "group=" + team + "&status=suspended": "",
			"q=ed%40&status=suspended": "paused", "q=KEY&mfa=true": "key", "q=key&mfa=false": "", "q=" + users["app"].ID + "&role=USER": "app",
			"q=weak&status=&role=&group=&mfa=": "weak",
		} {
			var want, got []any
			for _, email := range everyone {
				if strings.Contains(" "+names+" ", " "+strings.TrimSuffix(email.(string), "@example.com")+" ") {
					want = append(want, email)
				}
			}
			for cursor, more := "", true; more; more = cursor != "" {
				page := users["mod"].Get(Admin + "/users?limit=2&cursor=" + cursor + "&" + query).Want(200)
				got, cursor = append(got, page.At("items.*.email").([]any)...), page.Str("next_cursor")
			}
			t.Log(query)
			Equal(t, got, want)
		}
		for name, factors := range map[string][]string{"app": {"totp"}, "key": {"passkey"}, "twice": {"totp", "passkey"}, "weak": {}, "stranded": {}} {
			root.Get(UserPath(users[name])).Has("second_factors", factors)
			root.Get(Admin+"/users?q="+name).Has("items.0.second_factors", factors)
		}

		root.Get(Admin+"/users?status=locked&role=king&group=nobody&mfa=1").Invalid("status", "role", "group", "mfa").Says("must be active, suspended or banned")
		root.Get(Admin + "/users?status=active&cursor=nonsense").Invalid("cursor")
		root.Do("DELETE", Admin+"/groups/"+team, nil).Want(200)
		root.Get(Admin + "/users?group=" + team).Invalid("group")
	})
}
