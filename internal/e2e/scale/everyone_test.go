package scale

import (
	"os"
	"strconv"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

func TestLogoutAllBesideAServer(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		const copies = 5000
		shop := newShop(t)
		p := Run(t, Setup{DB: e.Ready(t), YAML: shop.yaml})
		root, ada, bob := p.Register("root"), p.Register("ada"), p.Verified("bob")
		browser, app := browserOf(p.Client, "ada"), bob.EnableTOTP(time.Now())
		child, challenge := shopSession(browser), p.TryLogin("bob", Password).Str("mfa_token")
		code := browser.Open(shopAuthorize)
		copySession(p.Client, ada, "own", copies)

		Equal(t, p.CLI("", "users", "logout", "--all"), "Every user is signed out everywhere.\n")
		Equal(t, p.DB.Count(t, "mintmark_sessions"), 0)
		root.Dead()
		ada.Dead()
		works(p.Client, child, false)
		Equal(t, signedIn(browser), false)
		redeem(p.Client, code).Fails(400, "invalid_grant")
		p.Post(Auth+"/mfa/verify", J{"mfa_token": challenge, "code": app.Recovery[0]}).Want(401)
		p.Post(Auth+"/verify/confirm", J{"token": p.LastMail(ada.Email, "Verify").Token()}).Want(200)
		inFeed(p.Client, copies+4)
		shop.hears(t, 1)
		p.Login("root").Get(Admin+"/audit?type=session.ended_all").Has("items.*.actor_id", []string{"cli"}, "items.0.details.users", "all")

		ada = p.Login("ada")
		p.CLIFails("takes no USER", "users", "logout", "--all", ada.Email)
		p.CLIFails("usage: mintmark users logout {USER | --all}", "users", "logout")
		ada.Alive()
	})
}

func TestLogoutAllRevokesTokensThatABackupKnowsNothingOf(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		ada := p.Register("ada").Rotate()
		p.Stop(os.Interrupt)
		// The row as a backup from an hour ago has it.
		p.DB.Exec(t, "UPDATE mintmark_sessions SET generation = 0, access_until = "+strconv.FormatInt(time.Now().Add(-time.Hour).UnixMilli(), 10))
		p.CLI("", "users", "logout", "--all")
		p.Start()
		ada.Dead()
		Verdict(t, p.Verifier(), ada.Access, verify.ErrRevoked)
		Equal(t, inFeed(p.Client, 1)[sid(ada)] >= int64(ada.Claims().Int("exp")), true)
	})
}

func TestAnInterruptedLogoutAllHolds(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		ada := p.Register("ada")
		release := holdDrain(p.Client)
		p.CLIFails("run the command again", "users", "logout", "--all")
		ada.Dead()
		later := p.Login("ada")
		release()
		comesTo(p.Client, "mintmark_endings", 0)
		inFeed(p.Client, 1)
		later.Alive()
	})
}
