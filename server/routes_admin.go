package server

import (
	"github.com/mintmark/mintmark/server/internal/admin"
	"github.com/mintmark/mintmark/server/internal/pages/console"
)

func (s *Server) addAdminAPI() {
	staff := admin.Staff(s.app)
	d := s.apiDoor("/api/v1/admin")
	d.add("GET", "/users", staff(admin.ListUsers))
	d.add("POST", "/users", staff(admin.CreateUser))
	d.add("GET", "/users/:id", staff(admin.GetUser))
	d.add("PATCH", "/users/:id", staff(admin.UpdateUser))
	d.add("DELETE", "/users/:id", staff(admin.DeleteUser))
	d.add("POST", "/users/:id/ban", staff(admin.Ban))
	d.add("DELETE", "/users/:id/ban", staff(admin.Unban))
	d.add("GET", "/users/:id/sessions", staff(admin.ListSessions))
	d.add("DELETE", "/users/:id/sessions", staff(admin.EndSessions))
	d.add("POST", "/users/:id/unlock", staff(admin.Unlock))
	d.add("DELETE", "/users/:id/mfa", staff(admin.ResetMFA))
	d.add("GET", "/users/:id/passkeys", staff(admin.ListPasskeys))
	d.add("DELETE", "/users/:id/passkeys/:passkey_id", staff(admin.RemovePasskey))
	d.add("GET", "/orgs", staff(admin.ListOrgs))
	d.add("PATCH", "/orgs/:id", staff(admin.SetPlan))
	d.add("GET", "/audit", staff(admin.ListEvents))
	d.add("GET", "/keys", staff(admin.ListKeys))
	d.add("POST", "/keys/rotate", staff(admin.RotateKeys))
	d.add("DELETE", "/keys/:id", staff(admin.RevokeKey))
}

func (s *Server) addConsole() {
	d := door{server: s, prefix: "/admin", fail: s.pages.WriteError, admit: console.Staff}
	d.page("", console.Overview)
	d.page("/users", console.Users)
	d.page("/users/:id", console.User)
	d.action("/users/:id/role", console.User, console.SetRole)
	d.action("/users/:id/suspend", console.User, console.Suspend)
	d.action("/users/:id/reactivate", console.User, console.Reactivate)
	d.action("/users/:id/ban", console.User, console.Ban)
	d.action("/users/:id/unban", console.User, console.Unban)
	d.action("/users/:id/unlock", console.User, console.Unlock)
	d.action("/users/:id/logout", console.User, console.EndSessions)
	d.action("/users/:id/mfa", console.User, console.ResetMFA)
	d.action("/users/:id/passkeys", console.User, console.RemoveUserPasskey)
	d.action("/users/:id/delete", console.User, console.DeleteUser)
	d.form("/organizations", console.AllOrganizations, console.SetPlan)
	d.page("/audit", console.AuditLog)
	d.form("/keys", console.Keys, console.RotateKeys)
	d.action("/keys/revoke", console.Keys, console.RevokeKey)
	d.page("/config", console.Configuration)
}
