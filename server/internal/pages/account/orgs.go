package account

import (
	"net/url"

	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const orgsPath = "/account/organizations"

func orgID(v *pages.Visit) string { return v.Param("id") }

func orgPath(v *pages.Visit) string { return orgsPath + "/" + url.PathEscape(orgID(v)) }

func Organizations(v *pages.Visit) error {
	list, err := v.Orgs.List(v.Ctx, v.Me.UserID, v.ListPage())
	if err != nil {
		return err
	}
	return renderAccount(v, orgsPath, "organizations", v.T("organizations.title"), list)
}

func CreateOrganization(v *pages.Visit) error {
	created, err := v.Orgs.Create(v.Ctx, v.Me, v.Form.Get("name"))
	if err != nil {
		return err
	}
	return v.Done(orgsPath+"/"+created.ID, v.T("organizations.created"), nil)
}

func Organization(v *pages.Visit) (err error) {
	data := struct {
		*org.Organization
		Me      string
		Roles   []string
		Members *paging.List[*org.Member]
		// Invitations is nil for all but admins.
		Invitations *paging.List[*org.Invitation]
	}{Me: v.Me.UserID, Roles: org.Roles()}
	if data.Organization, err = v.Orgs.Get(v.Ctx, orgID(v), v.Me.UserID); err != nil {
		return err
	}
	if data.Members, err = v.Orgs.Members(v.Ctx, orgID(v), v.Me.UserID, v.ListPage()); err != nil {
		return err
	}
	if data.Role == org.RoleAdmin {
		if data.Invitations, err = v.Orgs.Invitations(v.Ctx, orgID(v), v.Me.UserID, paging.Request{Limit: "25", Cursor: v.Query("invitations")}); err != nil {
			return err
		}
	}
	return renderAccount(v, orgPath(v), "organization", data.Name, data)
}

func RenameOrganization(v *pages.Visit) error {
	_, err := v.Orgs.Rename(v.Ctx, orgID(v), v.Me.UserID, v.Form.Get("name"))
	return v.Done(orgPath(v), v.T("organization.renamed"), err)
}

func DeleteOrganization(v *pages.Visit) error {
	return v.Ask(pages.Question{
		Title: v.T("organization.delete_title"), Text: v.T("organization.delete_text"),
		Button: v.T("organization.delete"), Back: orgPath(v),
	}, func() error {
		return v.Done(orgsPath, v.T("organization.deleted"), v.Orgs.Delete(v.Ctx, orgID(v), v.Me.UserID))
	})
}

// ChangeMember serves both buttons of a member's row, and leaving.
func ChangeMember(v *pages.Visit) error {
	member := v.Form.Get("user_id")
	if v.Form.Get("do") != "remove" {
		_, err := v.Orgs.SetRole(v.Ctx, orgID(v), v.Me.UserID, member, v.Form.Get("member_role"))
		return v.Done(orgPath(v), v.T("organization.role_changed"), err)
	}
	q, back, notice := pages.Question{
		Title: v.T("organization.remove_title"), Text: v.T("organization.remove_text", "member", v.Form.Get("login")),
		Button: v.T("organization.remove_confirm"), Back: orgPath(v),
	}, orgPath(v), v.T("organization.removed")
	if member == v.Me.UserID {
		q, back, notice = pages.Question{
			Title: v.T("organization.leave_title"), Text: v.T("organization.leave_text"),
			Button: v.T("organization.leave"), Back: orgPath(v),
		}, orgsPath, v.T("organization.left")
	}
	return v.Ask(q, func() error { return v.Done(back, notice, v.Orgs.Remove(v.Ctx, orgID(v), v.Me.UserID, member)) })
}

// ChangeInvitation withdraws the invitation that the form names, or else sends one.
func ChangeInvitation(v *pages.Visit) error {
	if v.Form.Has("withdraw") {
		return v.Done(orgPath(v), v.T("organization.withdrawn"), v.Orgs.Withdraw(v.Ctx, orgID(v), v.Me.UserID, v.Form.Get("withdraw")))
	}
	_, err := v.Orgs.Invite(v.Ctx, v.Me, orgID(v), v.Form.Get("email"), v.Form.Get("role"))
	return v.Done(orgPath(v), v.T("organization.invited"), err)
}
