package apps

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/mintmark/mintmark/internal/config"
	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// load reads the recipe's config as that of an issuer in production. It connects to nothing.
func (r recipe) load() *config.Config {
	r.t.Helper()
	file := filepath.Join(r.t.TempDir(), "config.yaml")
	Check(r.t, os.WriteFile(file, []byte(r.block("yaml", 0)), 0o600))
	cfg, err := config.Load(config.Options{File: file, Environ: append(r.environ(), "MINTMARK_ISSUER="+issuer, "MINTMARK_EMAIL_SMTP_URL=smtp://mail.example.com:587")})
	Check(r.t, err)
	return cfg
}

// clients are those that the recipe lists.
func (r recipe) clients() (listed []config.Client) {
	r.t.Helper()
	for _, client := range r.load().Clients {
		if client.ID != "app" {
			listed = append(listed, client)
		}
	}
	if len(listed) == 0 {
		r.t.Fatal("the recipe's first block of YAML lists no client")
	}
	return listed
}

func credentials(client config.Client) F {
	return F{"client_id": client.ID, "client_secret": client.Secret}
}

// tokens runs the code flow. It follows no redirect, because nothing of the test's listens at the client's URI.
func tokens(t *testing.T, p *Process, name string, client config.Client, scope string) *Response {
	t.Helper()
	v, as := p.SignedIn(name), F{"client_id": client.ID, "redirect_uri": client.RedirectURIs[0]}
	v.Page = v.Get("/oauth/authorize?" + AuthorizeForm(as, F{"scope": scope}).Encode())
	if !client.SkipConsent {
		_, action, values := v.Fill("Allow")
		v.Page = v.Post(action, values, Header("Origin", p.Issuer))
	}
	return Redeem(p.Client, CodeOf(t, v.Page), as, credentials(client)).Want(200)
}

func TestEveryRecipeIsAValidConfig(t *testing.T) {
	t.Parallel()
	all := sections(t)
	Equal(t, slices.Sorted(maps.Keys(all)), []string{
		"Apache", "Argo CD", "Auth.js", "Express", "Gitea", "Grafana", "Hasura", "Kubernetes", "PostgREST", "oauth2-proxy",
	})
	for heading, text := range all {
		t.Run(heading, func(t *testing.T) {
			r := recipe{t, text}
			Equal(t, r.load().Warnings, nil)
			for _, client := range r.clients() {
				if slices.Contains(client.Scopes, "groups") || slices.Contains(client.Scopes, "roles") {
					t.Errorf("%s lists groups or roles under scopes, which takes them from the other recipes", client.ID)
				}
			}
		})
	}
}

func TestEveryRecipesClientLearnsGroupsAndRoles(t *testing.T) {
	for heading := range sections(t) {
		t.Run(heading, func(t *testing.T) {
			EachEngine(t, func(t *testing.T, e Engine) {
				r := recipeFor(t, heading)
				p := r.serve(e)
				createGroups(p, "staff")
				ada := member(p, "ada", "staff")
				p.CLI("", "users", "set-role", ada.Email, "ADMIN")
				for _, client := range r.clients() {
					first := tokens(t, p, "ada", client, "openid profile email groups roles")
					for _, answer := range []*Response{first, p.RefreshGrant(first.Str("refresh_token"), credentials(client)).Want(200)} {
						JOSEHeader(t, answer.Str("id_token")).Has("alg", "ES256")
						Claims(t, answer.Str("id_token")).Has("aud", client.ID, "email", ada.Email, "email_verified", true,
							"groups", []string{"staff"}, "roles", []string{"ADMIN", "MODERATOR", "USER"})
					}
				}
			})
		})
	}
}
