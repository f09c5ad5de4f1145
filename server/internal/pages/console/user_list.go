package console

import (
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/server/internal/pages"
)

func Users(v *pages.Visit) error {
	actor, typed := staff(v), v.Form.Get
	list, err := actor.Users(v.Ctx, admin.UserFilter{Query: typed("q"), Status: typed("status"), Role: typed("role"), Group: typed("group"), MFA: typed("mfa")}, tablePage(v))
	users, err := newTable(v, usersPath, []string{"q", "status", "role", "group", "mfa"}, list, err)
	if err != nil {
		return err
	}
	groups, err := actor.GroupNames(v.Ctx)
	if err != nil {
		return err
	}
	return renderConsole(v, usersPath, "users", "Users", struct {
		table[*admin.User]
		Statuses, Roles, Groups []string
		MayCreate               bool
		// Unfinished says that the filters ran out of time before the page was full.
		Unfinished bool
	}{users, admin.Statuses(), role.All(), groups, actor.Require(role.Admin) == nil, users.Next != nil && len(users.Items) < tableRows})
}
