package access

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

func TestTheVerifiersGuardsReadRealTokens(t *testing.T) {
	const yaml = `clients: [{id: app, grants: [password, refresh_token], claims: {"https://example.com/teams": "{groups}"}}]`
	EachBinary(t, yaml, func(t *testing.T, p *Process) {
		root := p.Register("root")
		ada := newUser(p.Client, root, "ada")
		api := p.Verifier().Middleware(verify.RequireGroup("staff")(verify.RequireMFA()(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			teams, _ := verify.CustomClaim[[]string](verify.FromContext(r.Context()), "https://example.com/teams")
			fmt.Fprint(w, teams)
		}))))
		call := func(token string) *httptest.ResponseRecorder {
			w, r := httptest.NewRecorder(), httptest.NewRequestWithContext(t.Context(), "GET", "/", nil)
			r.Header.Set("Authorization", "Bearer "+token)
			api.ServeHTTP(w, r)
			return w
		}
		Equal(t, call(ada.Access).Code, 403)

		newGroup(root, "staff", ada)
		ada = p.Login("ada")
		stepUp := call(ada.Access)
		Equal(t, stepUp.Code, 401)
		WantText(t, stepUp.Header().Get("WWW-Authenticate"), `error="insufficient_user_authentication"`, `acr_values="mfa"`)

		code := ada.EnableTOTP(time.Now()).Recovery[0]
		Equal(t, call(p.LoginWithCode("ada", code).Want(200).Str("access_token")).Body.String(), "[staff]")
	})
}
