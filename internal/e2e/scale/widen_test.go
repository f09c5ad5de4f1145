package scale

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAnAdminAddsAnAudienceToAClientWithManyConsents(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		const users, api = 600, "https://api.example.com"
		root := p.Register("root")
		admin := root.Staff("admin", "ADMIN")
		admin.Post(Admin+"/clients", J{"id": "wiki"}).Want(201)
		copyUser(p.Client, root, users)
		p.DB.Exec(t, numbers(users)+"INSERT INTO mintmark_consents (user_id, client_id, scope, created_at) SELECT 'member' || i, 'wiki', 'email', i FROM n")

		admin.Do("PATCH", Admin+"/clients/wiki", J{"audiences": []string{api}}).Want(200).Has("audiences", []string{api})
		admin.Get(Admin+"/clients/wiki").Has("audiences", []string{api})
		Equal(t, p.DB.Count(t, "mintmark_consents")+p.DB.Count(t, "mintmark_endings"), 0)
		Equal(t, p.DB.Count(t, "mintmark_events WHERE type = 'client.updated'"), 1)
	})
}
