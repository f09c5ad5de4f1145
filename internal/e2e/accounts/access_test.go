package accounts

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// Who may use a route.
const (
	anyone    = "anyone"
	openID    = "a token with the openid scope"
	addressed = "a token for the audience in the query" // the package verifiers has its table
	signedIn  = "signed in"
	member    = "member"
	orgAdmin  = "organization admin"
	moderator = "MODERATOR"
	admin     = "ADMIN"
	operator  = "OPERATOR"
)

// access has a row for every route that answers in JSON.
var access = map[string]string{
	"GET /healthz": anyone,
	"GET /readyz":  anyone,

	"GET /api/v1/doctor": anyone, // it wants proof of the master key, and has its own test

	"GET /.well-known/openid-configuration":       anyone,
	"GET /.well-known/oauth-authorization-server": anyone,
	"GET /.well-known/jwks.json":                  anyone,
	"POST /oauth/token":                           anyone,
	"POST /oauth/introspect":                      anyone, // these four authenticate in their own ways, and have their own tests
	"POST /oauth/revoke":                          anyone,
	"POST /oauth/device":                          anyone,
	"POST /oauth/par":                             anyone,
	"POST /oauth/register":                        anyone,
	"POST /oauth/userinfo":                        anyone,
	"GET /oauth/revocations":                      anyone,
	"GET /oauth/userinfo":                         openID,
	"GET /oauth/check":                            addressed,

	"POST /api/v1/auth/register":                 anyone,
	"POST /api/v1/auth/signup":                   anyone,
	"POST /api/v1/auth/login":                    anyone,
	"POST /api/v1/auth/code/send":                anyone,
	"POST /api/v1/auth/code/verify":              anyone,
	"POST /api/v1/auth/refresh":                  anyone,
	"POST /api/v1/auth/logout":                   anyone,
	"POST /api/v1/auth/change-email/confirm":     anyone,
	"POST /api/v1/auth/password/forgot":          anyone,
	"POST /api/v1/auth/password/reset":           anyone,
	"GET /api/v1/auth/verify/confirm":            anyone,
	"POST /api/v1/auth/verify/confirm":           anyone,
	"POST /api/v1/auth/oauth/:provider/callback": anyone,
	"POST /api/v1/auth/oauth/:provider/token":    anyone,
	"GET /api/v1/auth/oauth/providers":           anyone,
	"GET /api/v1/auth/oauth/:provider/start":     anyone,
	"GET /api/v1/auth/oauth/:provider/callback":  anyone,
	"POST /api/v1/auth/oauth/link":               signedIn,
	"POST /api/v1/auth/oauth/unlink":             signedIn,
	"GET /api/v1/auth/consents":                  signedIn,
	"DELETE /api/v1/auth/consents/:client_id":    signedIn,
	"POST /api/v1/auth/logout-all":               signedIn,
	"GET /api/v1/auth/me":                        signedIn,
	"PATCH /api/v1/auth/me":                      signedIn,
	"DELETE /api/v1/auth/me":                     signedIn,
	"GET /api/v1/auth/me/export":                 signedIn,
	"GET /api/v1/auth/sessions":                  signedIn,
	"DELETE /api/v1/auth/sessions/:id":           signedIn,
	"POST /api/v1/auth/reauthenticate":           signedIn,
	"PUT /api/v1/auth/change-password":           signedIn,
	"POST /api/v1/auth/change-email":             signedIn,
	"POST /api/v1/auth/verify/send":              signedIn,

	"POST /api/v1/auth/mfa/verify":               anyone,
	"POST /api/v1/auth/passkeys/login/begin":     anyone,
	"POST /api/v1/auth/passkeys/login/finish":    anyone,
	"POST /api/v1/auth/mfa/totp":                 signedIn,
	"DELETE /api/v1/auth/mfa/totp":               signedIn,
	"POST /api/v1/auth/mfa/totp/confirm":         signedIn,
	"POST /api/v1/auth/mfa/recovery-codes":       signedIn,
	"POST /api/v1/auth/passkeys/register/begin":  signedIn,
	"POST /api/v1/auth/passkeys/register/finish": signedIn,
	"GET /api/v1/auth/passkeys":                  signedIn,
	"PATCH /api/v1/auth/passkeys/:id":            signedIn,
	"DELETE /api/v1/auth/passkeys/:id":           signedIn,

	"GET /api/v1/orgs":                                   signedIn,
	"POST /api/v1/orgs":                                  signedIn,
	"POST /api/v1/orgs/invitations/accept":               signedIn,
	"GET /api/v1/orgs/:id":                               member,
	"GET /api/v1/orgs/:id/members":                       member,
	"PATCH /api/v1/orgs/:id":                             orgAdmin,
	"DELETE /api/v1/orgs/:id":                            orgAdmin,
	"PATCH /api/v1/orgs/:id/members/:user_id":            orgAdmin,
	"DELETE /api/v1/orgs/:id/members/:user_id":           orgAdmin,
	"GET /api/v1/orgs/:id/invitations":                   orgAdmin,
	"POST /api/v1/orgs/:id/invitations":                  orgAdmin,
	"DELETE /api/v1/orgs/:id/invitations/:invitation_id": orgAdmin,

	"GET /api/v1/admin/users":                             moderator,
	"GET /api/v1/admin/users/:id":                         moderator,
	"POST /api/v1/admin/users/:id/ban":                    moderator,
	"DELETE /api/v1/admin/users/:id/ban":                  moderator,
	"POST /api/v1/admin/users":                            admin,
	"PATCH /api/v1/admin/users/:id":                       admin,
	"DELETE /api/v1/admin/users/:id":                      admin,
	"GET /api/v1/admin/users/:id/sessions":                admin,
	"DELETE /api/v1/admin/users/:id/sessions":             admin,
	"POST /api/v1/admin/users/:id/unlock":                 admin,
	"DELETE /api/v1/admin/users/:id/mfa":                  admin,
	"GET /api/v1/admin/users/:id/passkeys":                admin,
	"DELETE /api/v1/admin/users/:id/passkeys/:passkey_id": admin,
	"GET /api/v1/admin/orgs":                              admin,
	"PATCH /api/v1/admin/orgs/:id":                        admin,
	"GET /api/v1/admin/audit":                             admin,
	"GET /api/v1/admin/audit.csv":                         admin,
	"GET /api/v1/admin/keys":                              operator,
	"POST /api/v1/admin/keys/rotate":                      operator,
	"DELETE /api/v1/admin/keys/:id":                       operator,

	"POST /api/v1/admin/users/:id/password-reset": admin,
	"GET /api/v1/admin/invitations":               admin,
	"POST /api/v1/admin/invitations":              admin,
	"DELETE /api/v1/admin/invitations/:id":        admin,

	"GET /api/v1/admin/groups":                         moderator,
	"GET /api/v1/admin/groups/:id":                     moderator,
	"GET /api/v1/admin/groups/:id/members":             moderator,
	"POST /api/v1/admin/groups":                        admin,
	"PATCH /api/v1/admin/groups/:id":                   admin,
	"DELETE /api/v1/admin/groups/:id":                  admin,
	"PUT /api/v1/admin/groups/:id/members/:user_id":    admin,
	"DELETE /api/v1/admin/groups/:id/members/:user_id": admin,
	"GET /api/v1/admin/clients":                        admin,
	"POST /api/v1/admin/clients":                       admin,
	"GET /api/v1/admin/clients/:id":                    admin,
	"PATCH /api/v1/admin/clients/:id":                  admin,
	"DELETE /api/v1/admin/clients/:id":                 admin,
	"POST /api/v1/admin/clients/:id/secret":            admin,

	"POST /api/v1/admin/orgs":                                  admin,
	"GET /api/v1/admin/orgs/:id":                               admin,
	"DELETE /api/v1/admin/orgs/:id":                            admin,
	"GET /api/v1/admin/orgs/:id/members":                       admin,
	"POST /api/v1/admin/orgs/:id/members":                      admin,
	"PATCH /api/v1/admin/orgs/:id/members/:user_id":            admin,
	"DELETE /api/v1/admin/orgs/:id/members/:user_id":           admin,
	"GET /api/v1/admin/orgs/:id/invitations":                   admin,
	"POST /api/v1/admin/orgs/:id/invitations":                  admin,
	"DELETE /api/v1/admin/orgs/:id/invitations/:invitation_id": admin,
	"GET /api/v1/admin/users/:id/orgs":                         admin,

	"GET /api/v1/admin/webhooks":           admin,
	"POST /api/v1/admin/webhooks/:id/test": admin,
}

// jsonRoutes leaves out pages and files.
func jsonRoutes(s *Server) []string {
	json := regexp.MustCompile(`^(GET|POST|PUT|PATCH|DELETE) /(api/|oauth/|\.well-known/|healthz|readyz)`)
	page := regexp.MustCompile(` /oauth/(authorize|logout)$`)
	return slices.DeleteFunc(slices.Clone(s.Routes), func(route string) bool { return !json.MatchString(route) || page.MatchString(route) })
}

func TestEveryAPIRouteIsInOpenAPI(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t)})
	s.Get("/openapi.yaml").Want(200).Says("openapi: ")
	var described []string
	for path, item := range OpenAPI().Paths.Map() {
		for method, op := range item.Operations() {
			route := method + " " + strings.NewReplacer("{", ":", "}", "").Replace(path)
			described = append(described, route)
			if needsToken := op.Security != nil && len(*op.Security) == 1; needsToken == (access[route] == anyone) {
				t.Errorf("%s is for %s, which its security does not say", route, access[route])
			}
		}
	}
	Equal(t, slices.Sorted(slices.Values(described)), slices.Sorted(slices.Values(jsonRoutes(s))))
}

// A caller is a token with the levels of access that it has.
type accessCaller struct {
	token  string
	levels []string
}

// accessWorld is an organization, a user to act on, and one of every kind of caller.
func accessWorld(s *Server, root *Session, n int) (callers map[string]accessCaller, ids *strings.Replacer) {
	name := func(who string) string { return fmt.Sprint(who, n) }
	owner := s.Verified(name("owner"), J{"organization_name": "Acme"})
	target := owner.Recruit(name("target"), "member")
	invitation := owner.Post(owner.Org()+"/invitations", J{"email": name("guest") + "@example.com"}).Str("id")
	callers = map[string]accessCaller{
		"anonymous":            {},
		"third-party client":   {s.PasswordGrant("root", F{"scope": "openid"}, Basic("partner", OddSecret)).Want(200).Str("access_token"), []string{openID}},
		"machine client":       {MachineToken(s.Client, "reports"), nil},
		"admin client":         {MachineToken(s.Client, "mintmark:admin"), []string{moderator, admin}},
		"USER":                 {s.Verified(name("user")).Access, []string{signedIn}},
		"another organization": {s.Verified(name("rival"), J{"organization_name": "Rival"}).Access, []string{signedIn}},
		"viewer":               {owner.Recruit(name("viewer"), "viewer").Access, []string{signedIn, member}},
		"member":               {owner.Recruit(name("member"), "member").Access, []string{signedIn, member}},
		"organization admin":   {owner.Recruit(name("orgadmin"), "admin").Access, []string{signedIn, member, orgAdmin}},
		"MODERATOR":            {root.Staff(name("moderator"), moderator).Access, []string{signedIn, moderator}},
		"ADMIN":                {root.Staff(name("admin"), admin).Access, []string{signedIn, moderator, admin}},
		"OPERATOR":             {root.Staff(name("operator"), operator).Access, []string{signedIn, moderator, admin, operator}},
	}
	return callers, strings.NewReplacer("/orgs/:id", "/orgs/"+owner.Claims().Str("org_id"), "/users/:id", "/users/"+target.ID,
		"/groups/:id", "/groups/"+root.Post(Admin+"/groups", J{"name": name("group")}).Want(201).Str("id"),
		"/clients/:id", "/clients/"+root.Post(Admin+"/clients", J{"confidential": true}).Want(201).Str("id"),
		"/webhooks/:id", "/webhooks/crm", ":user_id", target.ID, ":invitation_id", invitation)
}

func TestEveryProtectedRouteAsEveryCaller(t *testing.T) {
	webhook := "\nwebhooks: [{id: crm, url: 'http://" + FreeAddr() + "', secret: whsec_" + strings.Repeat("k", 32) + ", events: [webhook.test]}]"
	Each(t, ClientsYAML+webhook, func(t *testing.T, s *Server) {
		root := s.Register("root")
		callers, ids := accessWorld(s, root, 0)
		for n, route := range jsonRoutes(s) {
			level, listed := access[route]
			if !listed {
				t.Errorf("%s has no row in the access table", route)
			}
			if !listed || level == anyone || level == addressed {
				continue
			}
			method, pattern, _ := strings.Cut(route, " ")
			// Those who must be refused go first, while there is still something to refuse them.
			for _, allowed := range []bool{false, true} {
				for name, c := range callers {
					if slices.Contains(c.levels, level) == allowed {
						checkAccess(t, s.Do(method, ids.Replace(pattern), nil, Bearer(c.token)), name, level, c)
					}
				}
			}
			if ends := method == "DELETE" || strings.HasSuffix(route, "logout-all"); ends {
				callers, ids = accessWorld(s, root, n)
			}
		}
	})
}

func checkAccess(t *testing.T, r *Response, name, level string, c accessCaller) {
	t.Helper()
	want := "forbidden"
	switch {
	case slices.Contains(c.levels, level):
		// What is being deleted may be gone already, and a body is never sent.
		if r.Status >= 300 && r.Code() != "validation_failed" && (r.Code() != "not_found" || r.Request.Method != http.MethodDelete) {
			t.Errorf("as %s, %s; want to be let in", name, r)
		}
		return
	case level == openID && c.token != "":
		want = "insufficient_scope"
	case c.levels == nil, name == "third-party client":
		want = "invalid_token"
	case (level == member || level == orgAdmin) && slices.Contains(c.levels, signedIn) && !slices.Contains(c.levels, member):
		want = "not_found"
	}
	if r.Code() != want {
		t.Errorf("as %s, %s; want %s", name, r, want)
	}
}
