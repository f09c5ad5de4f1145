package storage_test

import (
	"regexp"
	"sync"
	"testing"

	"github.com/mintmark/mintmark/internal/app"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// The rotation itself does not pass through GORM, so whatever is seen here would be a second trip.
func TestARefreshAsksNothingBesideItsRotation(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		var statements sync.Map
		s := Start(t, Setup{DB: e.Ready(t), Opened: func(a *app.App) { a.Store.Watch(func(sql string) { statements.Store(sql, true) }) },
			YAML: "resources: [{id: api, allow: {groups: [team]}, scopes: {read: {allow: {role: ADMIN}}}}]"})
		root := s.Register("root", J{"organization_name": "Acme"})
		root.Do("PUT", Admin+"/groups/"+root.Post(Admin+"/groups", J{"name": "team"}).Str("id")+"/members/"+root.ID, nil).Want(200)
		as := Basic("wiki", root.Post(Admin+"/clients", J{
			"id": "wiki", "confidential": true, "grants": []string{"password", "refresh_token", "client_credentials"}, "audiences": []string{"api"}, "scopes": []string{"read"},
			"allow": J{"groups": []string{"team"}}, "claims": J{"tenant": "{org_slug}"},
		}).Str("secret"))
		token := s.PasswordGrant("root", F{"scope": "openid groups read"}, as).Want(200).Str("refresh_token")

		statements.Clear()
		Claims(t, s.RefreshGrant(token, nil, as).Want(200).Str("access_token")).Has("groups", []string{"team"}, "tenant", "acme", "scope", "openid groups read")
		s.Post("/oauth/token", F{"grant_type": "client_credentials"}, as).Want(200)
		about := regexp.MustCompile(`mintmark_(clients|group|users|organizations|passkeys)|mintmark_sessions (s|SET)`)
		for sql := range statements.Range {
			if about.MatchString(sql.(string)) {
				t.Error(sql)
			}
		}
	})
}
