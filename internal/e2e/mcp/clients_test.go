package mcp

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

var public = registration{AuthMethod: "none"}

func TestEachSDKConnectsRefreshesAndIsCutOff(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		host := NewSite(t)
		document := host.URL + "/client.json"
		host.Serve(document, J{"client_id": document, "client_name": clientName, "redirect_uris": []string{redirectURI}})
		shared := open(t, e, threeLines, host.TrustedBy(Setup{}).Env...)
		for name, c := range map[string]settings{
			"go":           {},
			"go-public":    {App: public},
			"ts2":          {Package: "client"},
			"ts2-public":   {Package: "client", App: public},
			"ts2-dpop":     {Package: "client", App: public, DPoP: true},
			"ts2-document": {Package: "client", Document: document},
			"ts1":          {Package: "sdk"},
			"ts1-public":   {Package: "sdk", App: public},
			"ts1-document": {Package: "sdk", Document: document},
		} {
			t.Run(name, func(t *testing.T) {
				s := site{shared.For(t), shared.url}
				ada, app := s.user(name), s.agent(t, c)
				me := app.call("whoami", note{}, ada.approve).outputs(t)[0]
				Equal(t, me.User, ada.ID)
				Equal(t, ada.approvals, 1)
				Equal(t, me.Client == document, c.Document != "")
				refreshTogether(t, app, me)
				withdraw(t, app, ada, me.Client)
			})
		}
	})
}

// The SDK's proofs come from code that shares nothing with the checker of the issuer and the verifier.
func TestAListedClientUsesBoundTokens(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		s := open(t, e, threeLines+`clients:
  - {id: agent, name: `+clientName+`, require_dpop: true, redirect_uris: ["`+redirectURI+`"], audiences: ["`+exampleURL+`"]}
`)
		ada, app := s.user("ada"), s.agent(t, settings{Package: "client", Listed: "agent", DPoP: true})
		me := app.call("whoami", note{}, ada.approve).outputs(t)[0]
		Equal(t, me.Client, "agent")
		refreshTogether(t, app, me)
		withdraw(t, app, ada, me.Client)
	})
}

func refreshTogether(t *testing.T, app agent, me output) {
	t.Helper()
	round := func() []refresh {
		t.Helper()
		app.relaunch(3)
		o := app.call("whoami", note{}, nil)
		Equal(t, o.outputs(t), []output{me, me, me})
		Equal(t, len(o.Refreshes), 3)
		return o.Refreshes
	}
	first := round()
	Equal(t, first, slices.Repeat([]refresh{{Sent: first[0].Sent}}, 3))
	// Whichever of them won, each goes on from the token that it was given.
	for _, again := range round() {
		if again.Error != "" || again.Sent == first[0].Sent {
			t.Fatalf("after refreshing with %q, a caller got %+v", first[0].Sent, again)
		}
	}
}

func withdraw(t *testing.T, app agent, ada *user, clientID string) {
	t.Helper()
	var refreshes []refresh
	refused := func() bool {
		o := app.call("whoami", note{}, nil)
		refreshes = append(refreshes, o.Refreshes...)
		for _, a := range o.Answers {
			Equal(t, a.Error, "")
		}
		return !slices.ContainsFunc(o.Answers, func(a answer) bool { return !a.SignIn })
	}
	began := time.Now()
	ada.Do(http.MethodDelete, Auth+"/consents/"+url.QueryEscape(clientID), nil).Want(200)
	Eventually(t, "every caller is sent to sign in again", refused)
	t.Logf("all three callers were refused %s after the withdrawal was sent", time.Since(began).Round(time.Millisecond))

	// The TypeScript SDK has tried its refresh token by now. Go's does when the access token expires.
	app.relaunch(3)
	if !refused() || len(refreshes) < 3 || slices.ContainsFunc(refreshes, func(r refresh) bool { return r.Error != "invalid_grant" }) {
		t.Fatalf("the refreshes after the withdrawal were %+v; want invalid_grant for each caller", refreshes)
	}
	ada.Alive()
}

// Version 1 of the TypeScript SDK is absent: it answers the 403 with a refresh, which cannot add a scope.
func TestAnSDKComesBackForAnotherScope(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		s := open(t, e, exampleConfig(t))
		for name, c := range map[string]settings{"go": {App: public}, "ts2": {Package: "client", App: public}} {
			ada, app := s.user(name), s.agent(t, c)
			scopes := func() []string { return strings.Fields(app.call("whoami", note{}, nil).outputs(t)[0].Scope) }
			Equal(t, app.call("read_note", note{}, ada.approve).outputs(t)[0].Text, "") // not the other user's
			Equal(t, slices.Contains(scopes(), "notes.write"), false)

			app.call("write_note", note{name}, ada.approve).outputs(t)
			Equal(t, app.call("read_note", note{}, nil).outputs(t)[0].Text, name)
			Equal(t, ada.approvals, 2)
		}
	})
}
