package compat

import (
	"fmt"
	"net/http"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// shareFeatures has each replica honour the groups, clients and bound sessions that the other made. Release 1 has none.
func (u *upgrade) shareFeatures(t *testing.T) {
	keeper := newCaller(t, u.old).register("keeper", nil)
	u.new.CLI("", "users", "set-role", keeper.ID, "operator")
	asKeeper := Bearer(newCaller(t, u.old).login("keeper").Access)
	for i, pair := range [][2]*Process{{u.old, u.new}, {u.new, u.old}} {
		here, there, name := newCaller(t, pair[0]), newCaller(t, pair[1]), fmt.Sprint("member", i)
		user, group := here.register(name, nil), here.post(Admin+"/groups", J{"name": name}, asKeeper).Want(http.StatusCreated)
		membership := here.Issuer + Admin + "/groups/" + group.Str("id") + "/members/" + user.ID
		here.Do(http.MethodPut, membership, nil, asKeeper).Want(http.StatusOK)

		key := NewClientKey(t, "ES256")
		bound := here.Session(here.post(Auth+"/login", credentials(name), key.Proves()).Want(http.StatusOK))
		there.tryRefresh(bound, "").Fails(http.StatusBadRequest, "invalid_dpop_proof")
		there.post("/oauth/token", F{"grant_type": "refresh_token", "refresh_token": bound.Refresh}, key.Proves()).Want(http.StatusOK)

		settings := J{"id": name, "confidential": true, "grants": []string{"password"}, "allow": J{"groups": []string{name}}, "claims": J{"teams": "{groups}"}}
		secret := here.post(Admin+"/clients", settings, asKeeper).Want(http.StatusCreated).Str("secret")
		signIn := func() *Response {
			return there.post("/oauth/token", F{"grant_type": "password", "username": user.Email, "password": Password}, Basic(name, secret))
		}
		Eventually(t, "the other replica has the client", func() bool { return signIn().Code() != "invalid_client" })
		there.Session(signIn()).Claims().Has("teams", []string{name})

		agent := here.post("/oauth/register", AgentMetadata()).Want(http.StatusCreated).Str("client_id")
		there.post("/oauth/par", AuthorizeForm(F{"client_id": agent, "scope": "notes"})).Want(http.StatusCreated)

		here.Do(http.MethodDelete, membership, nil, asKeeper).Want(http.StatusOK)
		signIn().Fails(http.StatusBadRequest, "invalid_grant")
		there.dead(user)
	}
	u.hook.HearsAll(u.db, "user.created worker0@example.com", "group.member_added member0@example.com", "group.member_added member1@example.com")
}
