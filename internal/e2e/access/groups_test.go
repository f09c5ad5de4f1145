package access

import (
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

func TestManagingGroups(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root, ada := p.Register("root"), p.Register("ada", J{"name": "Ada"})
		created := root.Post(Admin+"/groups", J{"name": " Équipe ", "description": "Paris"}).Want(201).Has("name", "Équipe", "description", "Paris", "member_count", 0)
		team := groups + "/" + created.Str("id")
		for _, same := range []string{"Équipe", "éQUIPE", "E\u0301quipe"} {
			root.Post(groups, J{"name": same}).Fails(409, "name_taken").Has("errors.0.field", "name")
		}
		for _, bad := range []string{"", " ", "a,b", "two\nlines", "two\u2028lines", "\u202eadmins", strings.Repeat("é", 129)} {
			root.Post(groups, J{"name": bad}).Invalid("name")
		}
		root.Post(groups, J{"name": "a,b", "description": strings.Repeat("x", 501)}).Invalid("name", "description")
		root.Do("PATCH", team, J{"name": "Other", "description": "lost"}).Invalid("name")
		root.Do("PATCH", team, J{"name": "Équipe", "description": "Lyon"}).Want(200).Has("description", "Lyon")

		for range 2 {
			root.Do("PUT", team+"/members/"+ada.ID, nil).Want(200)
		}
		ada.Alive()
		root.Do("PUT", team+"/members/nobody", nil).Fails(404, "not_found")
		root.Do("PUT", groups+"/none/members/"+ada.ID, nil).Fails(404, "not_found")
		root.Get(groups+"/none/members").Fails(404, "not_found")
		root.Get(team+"/members").Has("items.*.user_id", []string{ada.ID}, "items.0.email", ada.Email, "items.0.name", "Ada")
		root.Get(Admin+"/users?q=ada").Has("items.0.groups", []string{"Équipe"})

		newGroup(root, "b")
		newGroup(root, "A", root)
		first := root.Get(groups+"?limit=2").Has("items.*.name", []string{"A", "b"}, "items.*.member_count", []int{1, 0})
		root.Get(groups+"?cursor="+first.Str("next_cursor")).Has("items.*.name", []string{"Équipe"}, "next_cursor", nil)

		root.Do("DELETE", team+"/members/"+ada.ID, nil).Want(200)
		ada.Dead()
		ada = p.Login("ada")
		root.Do("DELETE", team+"/members/"+ada.ID, nil).Want(200)
		ada.Alive() // she lost nothing

		root.Do("PUT", team+"/members/"+ada.ID, nil).Want(200)
		root.Do("DELETE", UserPath(ada), nil).Want(200)
		root.Get(team).Has("member_count", 0)
		root.Do("DELETE", team, nil).Want(200)
		root.Do("DELETE", team, nil).Fails(404, "not_found")
		var events []string
		for _, e := range root.Get(Admin + "/audit").At("items").([]any) {
			if e := e.(map[string]any); e["details"].(map[string]any)["name"] == "Équipe" {
				events = append(events, e["type"].(string))
			}
		}
		Equal(t, strings.Join(events, " "), "group.deleted group.member_added group.member_removed group.member_added group.updated group.created")
	})
}

func TestAUsersGroupsFitInAToken(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Register("ada")
		var paths []string
		for i := range 20 {
			paths = append(paths, newGroup(root, fmt.Sprintf("%02d%s", i, strings.Repeat("&", 126))))
		}
		counts, _ := AtOnce(20, func(i int) *Response { return root.Do("PUT", paths[i]+"/members/"+ada.ID, nil) })
		Equal(t, counts, map[string]int{"200": 16, "400 validation_failed": 4})
		if ada.Rotate(); ada.Claims().Len("groups") != 16 || len(ada.Access) > 4<<10 {
			t.Fatalf("the token has %d groups in %d bytes", ada.Claims().Len("groups"), len(ada.Access))
		}
	})
}

func TestTheRankRuleHoldsForGroups(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Register("ada")
		admin, peer := root.Staff("admin", "ADMIN"), root.Staff("peer", "ADMIN")
		team, staff := newGroup(admin, "team", ada), newGroup(root, "staff", root, peer)
		for _, target := range []*Session{admin, peer, root} {
			admin.Do("PUT", team+"/members/"+target.ID, nil).Fails(403, "forbidden")
			admin.Do("DELETE", staff+"/members/"+target.ID, nil).Fails(403, "forbidden")
		}
		admin.Do("DELETE", staff, nil).Fails(403, "forbidden")
		s.Do("DELETE", staff, nil, Bearer(MachineToken(s.Client, "mintmark:admin"))).Fails(403, "forbidden")
		peer.Alive()
		admin.Do("DELETE", team, nil).Want(200)
		ada.Dead()
		root.Do("DELETE", staff, nil).Want(200)
		root.Dead()
		admin.Alive()
	})
}

func TestLosingAGroupReachesAVerifier(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root, v := p.Register("root"), p.Verifier()
		ada := p.Register("ada")
		WantText(t, p.CLI("", "groups", "create", "Staff", "--description", "Everyone here"), "Created the group Staff")
		p.CLIFails("already exists", "groups", "create", "staff")
		p.CLIFails("no such group", "groups", "add", "nobody", "ada@example.com")
		p.CLIFails("no such user", "groups", "add", "staff", "nobody")
		path := groups + "/" + Parse(t, p.CLI("", "groups", "list", "--json")).Str("items.0.id")
		for _, way := range []struct {
			name string
			lose func()
		}{
			{"removed through the API", func() { root.Do("DELETE", path+"/members/"+ada.ID, nil).Want(200) }},
			{"removed by a command", func() { p.CLI("", "groups", "remove", "STAFF", ada.ID) }},
			{"the group is deleted by a command", func() { p.CLI("", "groups", "delete", "staff") }},
		} {
			p.CLI("", "groups", "add", "staff", "ada@example.com")
			WantText(t, p.CLI("", "groups", "list"), "Staff  1", "Everyone here")
			ada = p.Login("ada")
			Verdict(t, v, ada.Access, nil)
			way.lose()
			lost := time.Now()
			Verdict(t, v, ada.Access, verify.ErrRevoked)
			t.Logf("%s: refused %v after the answer", way.name, time.Since(lost))
			p.Login("ada").Claims().Has("groups", nil)
		}
		Equal(t, p.DB.Count(t, "mintmark_groups")+p.DB.Count(t, "mintmark_group_members")+p.DB.Count(t, "mintmark_endings"), 0)
	})
}

// Whichever comes first, no token with the group may outlive it.
func TestSigningInWhileAGroupIsLost(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root, ada, v := s.Register("root"), s.Register("ada"), s.Verifier()
		for round := range 10 {
			path := newGroup(root, "team", ada)
			_, all := AtOnce(9, func(i int) *Response {
				if i == 4 {
					return root.Do("DELETE", path+[]string{"", "/members/" + ada.ID}[round%2], nil)
				}
				return s.TryLogin("ada", Password)
			})
			for _, r := range all {
				if token := r.Want(200).Str("access_token"); token != "" && Claims(t, token).Len("groups") > 0 {
					s.Session(r).Dead()
					Verdict(t, v, token, verify.ErrRevoked)
				}
			}
			root.Do("DELETE", path, nil)
		}
	})
}
