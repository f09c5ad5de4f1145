package strangers

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// The MCP SDKs name their resource in every refresh, and open the browser again only after invalid_grant.
func TestARefreshThatCanReachNothingIsAnInvalidGrant(t *testing.T) {
	EachBinary(t, twoOpenYAML, func(t *testing.T, p *Process) {
		p.Register("root")
		_, v := browser(p.Client, "ada")
		a, toOrders, toFiles := register(p.Client), F{"resource": orders}, F{"resource": files}
		forOrders, forFiles := a.signIn(v), a.signIn(v, toFiles)
		v.Open("/oauth/authorize?" + a.query(F{"prompt": "consent"}) + "&" + toFiles.Encode()).Want(200)
		forBoth := a.redeem(allow(v)).Want(200)

		p.Reload(strings.Replace(twoOpenYAML, "name: Orders", "name: Orders\n    allow: {role: ADMIN}", 1))
		a.refresh(forOrders, toOrders).Fails(400, "invalid_grant")
		Equal(t, active(p.Client, forOrders), false)
		a.refresh(forBoth, toOrders).Fails(400, "invalid_target")
		a.refresh(forBoth, toFiles).Want(200)
		a.refresh(forFiles, toOrders).Fails(400, "invalid_target")

		t.Log("so is one whose resource is no longer open")
		p.Reload(strings.Replace(twoOpenYAML, "name: Files, open: true", "name: Files", 1))
		a.refresh(forFiles, toFiles).Fails(400, "invalid_grant").Says("no longer open")
		a.refresh(forOrders, toOrders).Fails(400, "invalid_grant")
		p.Reload(twoOpenYAML)
		a.refresh(forFiles, toFiles).Want(200)
	})
}
