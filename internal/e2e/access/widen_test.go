package access

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAnAdminCannotWidenWhatUsersApproved(t *testing.T) {
	const added, loopback = "https://app.example.com/cb2", "http://127.0.0.1/cb"
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root := p.Register("root")
		admin, v, wiki := root.Staff("admin", "ADMIN"), p.SignedIn("root"), F{"client_id": "wiki"}
		admin.Post(clients, J{"id": "wiki", "redirect_uris": []string{AppURI, loopback}, "audiences": []string{files}}).Want(201)
		patch := func(by *Session, field string, values ...string) {
			t.Helper()
			by.Do("PATCH", clients+"/wiki", J{field: values}).Want(200).Has(field, values)
		}
		silently := func(uri string) *Response { return Authorize(v, wiki, F{"prompt": "none", "redirect_uri": uri}) }
		approve := func() *Response {
			t.Helper()
			Authorize(v, wiki).Want(200).Says("will be able to")
			return Redeem(p.Client, CodeOf(t, v.Press("Allow")), wiki).Want(200)
		}
		refresh := func(tokens *Response, more ...F) *Response {
			return p.RefreshGrant(tokens.Str("refresh_token"), Merged(append(more, wiki)...))
		}
		tokens := approve()

		t.Log("a consent is for one redirect URI, whatever its port on loopback")
		patch(admin, "redirect_uris", AppURI, loopback, added)
		SentBack(t, silently(added), "consent_required")
		CodeOf(t, silently(AppURI))
		tokens = refresh(tokens).Want(200)
		Authorize(v, wiki, F{"redirect_uri": "http://127.0.0.1:4000/cb"}).Want(200)
		_, action, values := v.Fill("Allow")
		CodeOf(t, v.Post(action, values))
		CodeOf(t, v.Get("/oauth/authorize?"+AuthorizeForm(wiki, F{"prompt": "none", "redirect_uri": "http://127.0.0.1:4001/cb"}).Encode()))

		t.Log("an audience from an OPERATOR, another order, or one fewer, ends nothing")
		patch(root, "audiences", files, orders)
		patch(admin, "audiences", orders, files)
		tokens = refresh(tokens, F{"resource": orders}).Want(200)
		patch(admin, "audiences", files)
		tokens = refresh(tokens).Want(200)

		t.Log("one from an ADMIN ends sessions, codes and consents")
		code := CodeOf(t, silently(AppURI))
		patch(admin, "audiences", files, orders)
		Equal(t, p.DB.Count(t, "mintmark_consents"), 0)
		root.Get(Admin+"/audit?type=client.updated").Has("items.0.details.sessions_ended", "true", "items.1.details.sessions_ended", nil)
		refresh(tokens, F{"resource": orders}).Fails(400, "invalid_grant")
		p.Get("/oauth/userinfo", Bearer(tokens.Str("access_token"))).Fails(401, "invalid_token")
		SentBack(t, silently(AppURI), "consent_required")
		refresh(approve(), F{"resource": orders}).Want(200)
		Redeem(p.Client, code, wiki).Fails(400, "invalid_grant")

		t.Log("a consent that comes after a redirect URI was added does not cover it either")
		SentBack(t, silently(added), "consent_required")
	})
}
