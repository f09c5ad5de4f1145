package oauth

import (
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAnApprovalIsForTheUserWhomItsPageNamed(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		s.Register("root")
		s.Register("bob")
		device := s.Post("/oauth/device", F{"client_id": "tv"})
		for _, address := range []string{device.Str("verification_uri_complete"), "/oauth/authorize?" + AuthorizeForm(AsShop).Encode()} {
			v := s.SignedIn("bob")
			v.Open(address).Says("Signed in as bob@")
			otherTab := *v
			otherTab.Open("/login")
			otherTab.SignIn("root")
			v.Press("Allow").Want(200).Says("Signed in as root@")
		}
		Equal(t, s.DB.Count(t, "mintmark_consents"), 0)
	})
}

func TestAThirdPartyAloneEndsOnlyItsOwnSession(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		s.Register("ada")
		v := s.SignedIn("ada")
		sibling := s.Session(TokensFor(t, v))
		Authorize(v, AsShop)
		shop := RedeemAsShop(s.Client, CodeOf(t, v.Press("Allow"))).Want(200)
		logout(s.Visitor(), F{"id_token_hint": shop.Str("id_token")}).Want(200)
		s.Get("/oauth/userinfo", Bearer(shop.Str("access_token"))).Want(401)
		sibling.Alive()
		logout(v, F{"id_token_hint": RedeemAsShop(s.Client, CodeOf(t, Authorize(v, AsShop))).Str("id_token")}).Says("You are signed out")
		sibling.Dead()
	})
}

func TestASquattersConsentGoesWithTheClaim(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		s.Register("victim")
		v := s.SignedIn("victim")
		Authorize(v, AsShop)
		CodeOf(t, v.Press("Allow"))
		ResetPassword(s.Client, "victim@example.com")
		Equal(t, s.DB.Count(t, "mintmark_consents"), 0)
	})
}

func TestUsersWrongPasswordsDoNotShutTheirBackendOut(t *testing.T) {
	Each(t, ClientsYAML+"limits: {failures: [2/m]}\n", func(t *testing.T, s *Server) {
		s.Register("ada")
		backend := Basic("partner", OddSecret)
		tokens := s.PasswordGrant("ada", nil, backend).Want(200)
		for _, status := range []int{400, 400, 429} {
			s.PasswordGrant("ada", F{"password": "not the password"}, backend).Want(status)
		}
		s.RefreshGrant(tokens.Str("refresh_token"), nil, backend).Want(200)
	})
}

func TestWhatIssuersSayOfAddressesAndLogins(t *testing.T) {
	t.Parallel()
	up := NewUpstream(t)
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: OpenIDYAML + "providers:\n" +
		up.Provider("okta", "oidc", ", allowed_domains: [example.com]") + up.Provider("microsoft", "microsoft", ", allowed_domains: [example.com]")})
	okta := Account{Claims: J{"sub": "1", "email": "ada@example.com"}}
	SignInAt(s.Client, up, "okta", okta).Fails(403, "access_denied")
	okta.UserInfo = J{"email": "ada@example.com", "email_verified": true}
	SignInAt(s.Client, up, "okta", okta).Want(200)
	SignInAt(s.Client, up, "microsoft", Account{Claims: J{"sub": "2", "email": "bob@example.com", "xms_edov": "1"}}).Want(200)

	okta.Claims["auth_time"] = time.Now().Add(-24 * time.Hour).Unix()
	up.Next(okta)
	CodeOf(t, Authorize(s.Visitor(), F{"provider": "okta"}))
	SentBack(t, Authorize(s.Visitor(), F{"provider": "okta", "max_age": "0"}), "provider_error")
	Equal(t, up.LastQuery().Get("max_age"), "600")
}

func TestAProviderSignUpKeepsItsOrganization(t *testing.T) {
	EachFederated(t, OpenIDYAML+"signup: {require_organization: true}\n", func(t *testing.T, f Federated) {
		v := f.Visitor()
		v.Open("/register?invite_token=" + f.Verified("owner", J{"organization_name": "Acme"}).Invite("guest", "member"))
		f.Google.Next(Person("1", "someone", true))
		v.Press("Continue with Google").Want(400)
		f.Google.Next(Person("2", "guest", true))
		v.Press("Continue with Google").Says("guest@example.com")
		Equal(t, f.DB.Count(t, "mintmark_memberships"), 2)

		v = f.Visitor()
		f.Google.Next(Person("3", "founder", true))
		Authorize(v, F{"provider": "google"}).Says("Organization")
		CodeOf(t, v.Press("Continue with Google", F{"organization_name": "Rival"}))
	})
}
