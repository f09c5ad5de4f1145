package pages

import (
	"net/url"

	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/directory/org"
)

const orgsPath = "/account/organizations"

func (v *Visit) orgID() string { return v.c.Param("id") }

func (v *Visit) orgPath() string { return orgsPath + "/" + url.PathEscape(v.orgID()) }

func Organizations(v *Visit) error {
	list, err := v.Orgs.List(v.ctx, v.me.UserID, v.listPage())
	if err != nil {
		return err
	}
	return renderAccount(v, orgsPath, "organizations", "Organizations", list)
}

func CreateOrganization(v *Visit) error {
	created, err := v.Orgs.Create(v.ctx, v.me, v.form.Get("name"))
	if err != nil {
		return err
	}
	return v.done(orgsPath+"/"+created.ID, "The organization is created.", nil)
}

func Organization(v *Visit) (err error) {
	data := struct {
		*org.Organization
		Me      string
		Roles   []string
		Members *paging.List[*org.Member]
		// Invitations is nil for all but admins.
		Invitations *paging.List[*org.Invitation]
	}{Me: v.me.UserID, Roles: org.Roles()}
	if data.Organization, err = v.Orgs.Get(v.ctx, v.orgID(), v.me.UserID); err != nil {
		return err
	}
	if data.Members, err = v.Orgs.Members(v.ctx, v.orgID(), v.me.UserID, v.listPage()); err != nil {
		return err
	}
	if data.Role == org.RoleAdmin {
		if data.Invitations, err = v.Orgs.Invitations(v.ctx, v.orgID(), v.me.UserID, paging.Request{Limit: "25", Cursor: v.c.QueryParam("invitations")}); err != nil {
			return err
		}
	}
	return renderAccount(v, v.orgPath(), "organization", data.Name, data)
}

func RenameOrganization(v *Visit) error {
	_, err := v.Orgs.Rename(v.ctx, v.orgID(), v.me.UserID, v.form.Get("name"))
	return v.done(v.orgPath(), "The organization is renamed.", err)
}

func DeleteOrganization(v *Visit) error {
	return v.ask(question{"Delete this organization?", "This cannot be undone. Its members are signed out of the apps that use it.", "Delete organization", v.orgPath()}, func() error {
		return v.done(orgsPath, "The organization is deleted.", v.Orgs.Delete(v.ctx, v.orgID(), v.me.UserID))
	})
}

// ChangeMember serves both buttons of a member's row, and leaving.
func ChangeMember(v *Visit) error {
	member := v.form.Get("user_id")
	if v.form.Get("do") != "remove" {
		_, err := v.Orgs.SetRole(v.ctx, v.orgID(), v.me.UserID, member, v.form.Get("member_role"))
		return v.done(v.orgPath(), "The role is changed.", err)
	}
	q, back, notice := question{"Remove this member?", v.form.Get("login") + " loses access at once, and needs a new invitation to come back.", "Remove member", v.orgPath()}, v.orgPath(), "The member is removed."
	if member == v.me.UserID {
		q, back, notice = question{"Leave this organization?", "You need a new invitation to come back. If you are its only member, it is deleted.", "Leave", v.orgPath()}, orgsPath, "You have left the organization."
	}
	return v.ask(q, func() error { return v.done(back, notice, v.Orgs.Remove(v.ctx, v.orgID(), v.me.UserID, member)) })
}

// ChangeInvitation withdraws the invitation that the form names, or else sends one.
func ChangeInvitation(v *Visit) error {
	if v.form.Has("withdraw") {
		return v.done(v.orgPath(), "The invitation is withdrawn.", v.Orgs.Withdraw(v.ctx, v.orgID(), v.me.UserID, v.form.Get("withdraw")))
	}
	_, err := v.Orgs.Invite(v.ctx, v.me, v.orgID(), v.form.Get("email"), v.form.Get("role"))
	return v.done(v.orgPath(), "The invitation is on its way.", err)
}
