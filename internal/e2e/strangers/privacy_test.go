package strangers

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAStrangerLearnsNoUsernameOrGroupUnasked(t *testing.T) {
	EachBinary(t, twoOpenYAML, func(t *testing.T, p *Process) {
		p.Register("ada", J{"username": "lovelace"})
		a, v := register(p.Client), p.SignedIn("ada")
		tokens, named := a.signIn(v), a.signIn(v, F{"scope": "profile"})
		Claims(t, tokens.Str("access_token")).Has("username", nil)
		Claims(t, named.Str("access_token")).Has("username", "lovelace")
		unredeemed := a.authorize(v)
		v.Open("/oauth/authorize?" + a.query() + "&" + F{"resource": files}.Encode()).Want(200)
		forBoth := a.redeem(allow(v)).Want(200)

		const group = "merger-talks"
		p.Reload(strings.Replace(twoOpenYAML, "name: Orders", "name: Orders\n    allow: {groups: ["+group+"]}", 1))
		a.authorize(v).Want(403).Says(group) // to the user
		back := v.Press("Back to the app")
		SentBack(t, back, "access_denied")
		for _, told := range []string{
			back.Location().Query().Get("error_description"),
			a.redeem(unredeemed).Fails(400, "invalid_grant").Body,
			a.refresh(tokens).Fails(400, "invalid_grant").Body,
			a.refresh(forBoth, F{"resource": orders}).Fails(400, "invalid_target").Body,
		} {
			if strings.Contains(told, group) || !strings.Contains(told, "may use Orders") {
				t.Errorf("the client is told %s", told)
			}
		}
	})
}
