package apps

import (
	"regexp"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// setting finds the quoted value that the product's side of a recipe gives to a name.
func setting(t *testing.T, block, name string) string {
	t.Helper()
	found := regexp.MustCompile(regexp.QuoteMeta(name) + `"? ?[:=] "([^"]+)"`).FindStringSubmatch(block)
	if found == nil {
		t.Fatalf("%s\ndoes not set %s", block, name)
	}
	return found[1]
}

// userAndAdmin returns the claims of bob's and of ada's access token. They ask for openid alone, which the recipes' claims do not depend on.
func userAndAdmin(t *testing.T, p *Process, r recipe) (user, admin *Response) {
	t.Helper()
	ada, bob, client := member(p, "ada"), member(p, "bob"), r.clients()[0]
	p.CLI("", "users", "set-role", ada.Email, "ADMIN")
	access := func(name, id string) *Response {
		answer := tokens(t, p, name, client, "openid")
		Claims(t, answer.Str("id_token")).Has("aud", client.ID) // which the product's audience check refuses
		return Claims(t, answer.Str("access_token")).Has("sub", id)
	}
	return access("bob", bob.ID), access("ada", ada.ID)
}

func TestTheHasuraRecipesTokens(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := recipeFor(t, "Hasura")
		p := r.serve(e)
		hasura := r.with(issuer, p.Issuer).block("sh", 0)
		Equal(t, setting(t, hasura, "jwk_url"), p.Get("/.well-known/openid-configuration").Str("jwks_uri"))
		user, admin := userAndAdmin(t, p, r)
		for claims, roles := range map[*Response][]any{user: {"USER"}, admin: {"ADMIN", "MODERATOR", "USER"}} {
			claims.Has("iss", setting(t, hasura, "issuer"), "aud", setting(t, hasura, "audience"))
			Equal[any](t, claims.JSON.(map[string]any)["https://hasura.io/jwt/claims"], map[string]any{
				"x-hasura-user-id": claims.Str("sub"), "x-hasura-default-role": "USER", "x-hasura-allowed-roles": roles,
			})
		}
	})
}

func TestThePostgRESTRecipesTokens(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := recipeFor(t, "PostgREST")
		user, admin := userAndAdmin(t, r.serve(e), r)
		for claims, roles := range map[*Response][]string{user: {"USER"}, admin: {"ADMIN", "MODERATOR", "USER"}} {
			claims.Has("aud", setting(t, r.block("ini", 0), "jwt-aud"), "role", "member", "roles", roles)
		}
		if e == PostgreSQL {
			Equal(t, visibleTasks(t, r, user, admin), []int{1, 2})
		}
	})
}

// visibleTasks gives each user a task, applies the recipe's SQL, and counts what each sees when their claims are set as PostgREST sets them.
func visibleTasks(t *testing.T, r recipe, users ...*Response) (counts []int) {
	t.Helper()
	tx, err := PostgreSQL.Empty(t).SQL(t).BeginTx(t.Context(), nil)
	Check(t, err)
	defer func() { Check(t, tx.Rollback()) }() // roles belong to the server, which tests share
	exec := func(statement string, args ...any) {
		_, err := tx.Exec(statement, args...)
		Check(t, err)
	}
	exec("CREATE ROLE authenticator NOINHERIT; CREATE TABLE tasks (owner text)")
	for _, claims := range users {
		exec("INSERT INTO tasks VALUES ($1)", claims.Str("sub"))
	}
	exec(r.block("sql", 0))
	exec("SET LOCAL SESSION AUTHORIZATION authenticator")
	for _, claims := range users {
		exec("SELECT set_config('role', $1, true), set_config('request.jwt.claims', $2, true)", claims.Str("role"), claims.Body)
		var n int
		Check(t, tx.QueryRow("SELECT count(*) FROM tasks").Scan(&n))
		counts = append(counts, n)
	}
	return counts
}
