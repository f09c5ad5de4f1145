// Package console has the pages under /admin, for staff.
package console

import (
	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const (
	overviewPath = pages.ConsolePath
	usersPath    = "/admin/users"
	groupsPath   = "/admin/groups"
	clientsPath  = "/admin/clients"
	allOrgsPath  = "/admin/organizations"
	auditPath    = "/admin/audit"
	webhooksPath = "/admin/webhooks"
	keysPath     = "/admin/keys"
	configPath   = "/admin/config"
)

// staff is the admin API's operations, which check the rank themselves.
func staff(v *pages.Visit) admin.Actor { return v.Admin.As(v.Me.UserID, v.Me.Subject.Role) }

// Staff is SignedIn for the console.
func Staff(action pages.Action) pages.Action {
	return pages.SignedIn(func(v *pages.Visit) error {
		if err := staff(v).Require(role.Moderator); err != nil {
			return err
		}
		caller.From(v.Ctx).AsStaff = true
		return action(v)
	})
}

func renderConsole[Data any](v *pages.Visit, here, name, title string, data Data) error {
	p := pages.Panel{Area: "Admin", Here: here, Other: pages.Tab{Label: "Your account", Path: pages.AccountPath}}
	for _, t := range []struct{ label, path, least string }{
		{"Overview", overviewPath, role.Moderator}, {"Users", usersPath, role.Moderator}, {"Groups", groupsPath, role.Moderator},
		{"Organizations", allOrgsPath, role.Admin}, {"Clients", clientsPath, role.Admin}, {"Webhooks", webhooksPath, role.Admin},
		{"Audit log", auditPath, role.Admin}, {"Signing keys", keysPath, role.Operator}, {"Configuration", configPath, role.Admin},
	} {
		if role.AtLeast(v.Me.Subject.Role, t.least) {
			p.Tabs = append(p.Tabs, pages.Tab{Label: t.label, Path: t.path})
		}
	}
	return pages.RenderPanel(v, p, "console/"+name, title, data)
}

func Configuration(v *pages.Visit) error {
	settings, err := staff(v).Settings()
	if err != nil {
		return err
	}
	return renderConsole(v, configPath, "config", "Configuration", settings)
}
