package strangers

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAStrangerStaysInItsOrganization(t *testing.T) {
	Each(t, openYAML, func(t *testing.T, s *Server) {
		ada, v := browser(s.Client, "ada")
		home := ada.Post(Orgs, J{"name": "Home"}).Want(201).Str("id")
		a := register(s.Client)
		tokens := a.signIn(v)
		work := ada.Post(Orgs, J{"name": "Work"}).Want(201).Str("id")
		s.Advance(1e9)
		s.RefreshGrant(ada.Refresh, F{"organization_id": home}).Want(200)

		s.Advance(1e9)
		a.refresh(tokens, F{"organization_id": work}).Fails(400, "invalid_request").Says("organization_id")
		Equal(t, s.DB.Count(t, "mintmark_sessions WHERE generation > 0 AND client_id = '"+a.id+"'"), 0)
		Claims(t, a.refresh(tokens).Want(200).Str("access_token")).Has("org_id", home)
		s.Login("ada").Claims().Has("org_id", home)
	})
}
