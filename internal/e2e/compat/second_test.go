package compat

import (
	"fmt"
	"net/url"
	"os"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/app"
	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

// second is what databases hold from release 2 on. None of it expires, because the guard's clock starts at the recording's end.
type second struct {
	Grace *Equipped
	// Document's client has a metadata document, whose host is long gone.
	Document *Held
	// OldSecret is the wiki's before a rotation, and EarlierToken one that its session has replaced.
	OldSecret, EarlierToken   string
	BlockedClient, Invitation string
	// Ended are sessions whose rows are still to be deleted: a deleted user's, and one of a deleted group's member.
	// Later is one that this member began afterwards.
	Ended []tokens
	Later tokens
}

type tokens struct{ Access, Refresh string }

func (k tokens) at(c *Client) *Session {
	return c.Session(Parse(c.T, fmt.Sprintf(`{"access_token": %q, "refresh_token": %q}`, k.Access, k.Refresh)))
}

// writeSecond goes through the real binary, and leaves it stopped.
func writeSecond(t *testing.T, setup Setup) *second {
	hook := NewHook(t)
	hook.Down.Store(true)
	features := OpenResourceYAML + hook.YAML()
	setup.YAML += features
	p := Run(t, setup)
	d := &second{Grace: Equip(p)}
	wiki, keeper := d.Grace.Wiki, p.Login("keeper")
	d.OldSecret, d.EarlierToken = wiki.Form["client_secret"], wiki.Refresh
	wiki.Form["client_secret"] = keeper.Post(Admin+"/clients/wiki/secret", nil).Want(200).Str("secret")
	for _, held := range append(d.Grace.Sessions(), wiki) {
		held.Alive(p.Client, time.Now())
	}
	d.BlockedClient = p.Post("/oauth/register", AgentMetadata()).Want(201).Str("client_id")
	p.CLI("", "clients", "block", d.BlockedClient)
	p.Login("grace").Do("PATCH", Auth+"/me", J{"locale": "en-GB"}).Want(200)
	keeper.Post(Admin+"/invitations", J{"email": "recruit@example.com", "role": "MODERATOR"}).Want(201)
	d.Invitation = p.LastMail("recruit@example.com", "invited").Token()
	p.Register("locked")
	for range 5 {
		p.TryLogin("locked", "a wrong password")
	}

	release := HoldDrain(t, setup.DB)
	d.leaveEndings(p, keeper)
	Equal(t, p.Stop(os.Interrupt), 0)

	setup.YAML = features // only an issuer on loopback fetches from there
	d.Document = approveDocument(t, setup)
	release()
	Equal(t, setup.DB.Count(t, WaitingHooks) > 0, true)
	return d
}

func (d *second) leaveEndings(p *Process, keeper *Session) {
	crowd := func(name string) *Session {
		oldest := p.Register(name) // the newest are deleted first
		for range 260 {
			p.Login(name)
		}
		d.Ended = append(d.Ended, tokens{oldest.Access, oldest.Refresh})
		return oldest
	}
	keeper.Do("DELETE", UserPath(crowd("leaver")), nil).Want(200)
	group := Admin + "/groups/" + keeper.Post(Admin+"/groups", J{"name": "interns"}).Want(201).Str("id")
	keeper.Do("PUT", group+"/members/"+crowd("intern").ID, nil).Want(200)
	keeper.Do("DELETE", group, nil).Want(200)
	later := p.Login("intern")
	d.Later = tokens{later.Access, later.Refresh}
}

func approveDocument(t *testing.T, setup Setup) *Held {
	site, document := NewSite(t), AgentMetadata()
	id := site.URL + "/agent.json"
	document["client_id"] = id
	site.Serve(id, document, "Cache-Control", "max-age=86400") // so the guard's server has no cause to fetch it
	p := Run(t, site.TrustedBy(setup))
	defer p.Stop(os.Interrupt)
	return Approve(p.SignedIn("grace"), id)
}

// prepare returns the settings that the database was made under, and the check to run on their server.
func (d *second) prepare(t *testing.T, setup Setup) (Setup, func(*Server)) {
	hook := NewHook(t)
	setup.YAML += OpenResourceYAML + hook.YAML()
	var release func()
	setup.Opened = func(*app.App) { release = HoldDrain(t, setup.DB) }
	return setup, func(s *Server) {
		d.clientsWork(s)
		s.Login("grace").Me().Has("locale", "en-GB")
		s.Register("recruit", J{"invite_token": d.Invitation}).Me().Has("role", "MODERATOR", "email_verified", true)
		s.TryLogin("locked", Password).Fails(429, "account_locked")
		d.endingsFinish(s, release)

		s.Clock.Advance(5 * time.Minute) // the longest that a delivery is put off
		Eventually(t, "the waiting webhooks are delivered", func() bool { return s.DB.Count(t, WaitingHooks) == 0 })
		hook.Hears(s.DB, "user.created grace@example.com", "group.member_added grace@example.com", "user.created leaver@example.com")
	}
}

func (d *second) clientsWork(s *Server) {
	wiki, keeper, now := d.Grace.Wiki, s.Login("keeper"), s.Clock.Now()
	s.RefreshGrant(d.EarlierToken, wiki.Form).Want(200).Has("refresh_token", wiki.Refresh)
	s.PasswordGrant("grace", Merged(wiki.Form, F{"client_secret": d.OldSecret})).Want(200)
	repeated := Merged(wiki.Form, F{"scope": "openid groups unheard-of"}) // as at its sign-in, which left the last one out
	wiki.Refresh = s.RefreshGrant(wiki.Refresh, repeated).Want(200).Has("scope", "openid groups").Str("refresh_token")
	d.Grace.Works(s.Client, now)
	d.Document.Alive(s.Client, now)
	keeper.Get(Admin+"/clients/"+url.PathEscape(d.Document.Form["client_id"])).Has("source", "document", "name", "Agent")
	s.Post("/oauth/par", AuthorizeForm(F{"client_id": d.BlockedClient})).Fails(401, "invalid_client").Says("blocked")
	keeper.Get(Admin+"/groups").Has("items.*.name", []string{"staff"}, "items.0.description", "On the payroll", "items.0.member_count", 1)
}

func (d *second) endingsFinish(s *Server, release func()) {
	Equal(s.T, len(d.Ended), 2)
	for _, k := range d.Ended {
		ended := k.at(s.Client)
		Equal(s.T, s.DB.Count(s.T, "mintmark_sessions WHERE id = '"+ended.Claims().Str("sid")+"'"), 1)
		ended.Dead()
	}
	later := d.Later.at(s.Client)
	later.Alive()
	s.TryLogin("leaver", Password).Fails(401, "invalid_credentials")

	release()
	Eventually(s.T, "the endings are drained", func() bool { return s.DB.Count(s.T, "mintmark_endings") == 0 })
	follower := s.Verifier(func(c *verify.Config) { c.Now = s.Clock.Now })
	for _, k := range d.Ended {
		Verdict(s.T, follower, k.Access, verify.ErrRevoked)
	}
	later.Alive()
	Equal(s.T, []int{s.DB.Count(s.T, "mintmark_users WHERE erased"), s.DB.Count(s.T, "mintmark_groups")}, []int{0, 1})
}
