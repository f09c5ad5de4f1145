package pages

import (
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/platform/audit"
)

const (
	overviewPath = "/admin"
	usersPath    = "/admin/users"
	allOrgsPath  = "/admin/organizations"
	auditPath    = "/admin/audit"
	keysPath     = "/admin/keys"
	configPath   = "/admin/config"
)

func (v *Visit) isStaff() bool { return v.me != nil && role.AtLeast(v.me.Subject.Role, role.Moderator) }

// staff is the admin API's operations, which check the rank themselves.
func (v *Visit) staff() admin.Actor { return v.Admin.As(v.me.UserID, v.me.Subject.Role) }

// Staff is SignedIn for the console.
func Staff(action Action) Action {
	return SignedIn(func(v *Visit) error {
		if err := v.staff().Require(role.Moderator); err != nil {
			return err
		}
		return action(v)
	})
}

func renderConsole[Data any](v *Visit, here, name, title string, data Data) error {
	p := panel{Area: "Admin", Here: here, Other: tab{Label: "Your account", Path: profilePath}}
	for _, t := range []struct{ label, path, least string }{
		{"Overview", overviewPath, role.Moderator}, {"Users", usersPath, role.Moderator}, {"Organizations", allOrgsPath, role.Admin},
		{"Audit log", auditPath, role.Admin}, {"Signing keys", keysPath, role.Operator}, {"Configuration", configPath, role.Admin},
	} {
		if role.AtLeast(v.me.Subject.Role, t.least) {
			p.Tabs = append(p.Tabs, tab{Label: t.label, Path: t.path})
		}
	}
	return renderPanel(v, p, "console/"+name, title, data)
}

func AllOrganizations(v *Visit) error {
	list, err := v.staff().Organizations(v.ctx, v.listPage())
	if err != nil {
		return err
	}
	return renderConsole(v, allOrgsPath, "organizations", "Organizations", struct {
		*paging.List[*org.Organization]
		Names []string
		Plans map[string]*config.Plan
	}{list, v.Config().PlanNames(), v.Config().Plans})
}

func SetPlan(v *Visit) error {
	_, err := v.staff().SetPlan(v.ctx, v.form.Get("id"), v.form.Get("plan"))
	return v.done(withQuery(allOrgsPath, "cursor", v.form.Get("cursor")), "The plan is changed. Tokens carry it from their next refresh.", err)
}

// AuditLog takes the user as an id, address or username. The id of a deleted user works too.
func AuditLog(v *Visit) error {
	filter := audit.Filter{UserID: strings.TrimSpace(v.form.Get("user")), Type: v.form.Get("type"), Since: v.form.Get("since")}
	if id, err := v.staff().Resolve(v.ctx, filter.UserID); err == nil {
		filter.UserID = id
	}
	list, err := v.staff().Events(v.ctx, filter, v.listPage())
	if fault.Is(err, fault.ValidationFailed) {
		v.failure, list = fault.From(err), &paging.List[audit.Event]{}
	} else if err != nil {
		return err
	}
	names, err := v.staff().Names(v.ctx, list.Items)
	if err != nil {
		return err
	}
	return renderConsole(v, auditPath, "audit", "Audit log", struct {
		*paging.List[audit.Event]
		Names map[string]string
		Types []audit.Type
	}{list, names, audit.Types()})
}

func Configuration(v *Visit) error {
	settings, err := v.staff().Settings()
	if err != nil {
		return err
	}
	return renderConsole(v, configPath, "config", "Configuration", settings)
}
