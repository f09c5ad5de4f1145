package console

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// typedUser is the id of the user whose address, username or id an ADMIN typed into a field.
func typedUser(v *pages.Visit, field string) (string, error) {
	if err := staff(v).Require(role.Admin); err != nil {
		return "", err
	}
	id, err := staff(v).Resolve(v.Ctx, v.Form.Get(field))
	return id, inField(field, "is not the address, username or id of any user", err)
}

func AddOrgMember(v *pages.Visit) error {
	id, err := typedUser(v, "user")
	if err != nil {
		return err
	}
	_, err = staff(v).AddToOrganization(v.Ctx, v.Param("id"), id, v.Form.Get("user_role"))
	if fault.Is(err, fault.ValidationFailed) && fault.From(err).Fields[0].Field == "user_id" {
		return fault.Invalid("user", "is already a member")
	}
	return v.Done(orgPath(v.Param("id")), "The user is a member.", err)
}

// amongMembers is the page of members that a row's form was on.
func amongMembers(v *pages.Visit) string {
	return pages.WithQuery(orgPath(v.Param("id")), "cursor", v.Form.Get("cursor"))
}

// ChangeOrgMember serves both buttons of a member's row.
func ChangeOrgMember(v *pages.Visit) error {
	if v.Form.Get("do") == "remove" {
		return removeOrgMember(v)
	}
	_, err := staff(v).SetOrganizationRole(v.Ctx, v.Param("id"), v.Form.Get("user_id"), v.Form.Get("member_role"))
	return v.Done(amongMembers(v), "The role is changed.", err)
}

func removeOrgMember(v *pages.Visit) error {
	o, err := staff(v).Organization(v.Ctx, v.Param("id"))
	if err != nil {
		return err
	}
	user, err := staff(v).User(v.Ctx, v.Form.Get("user_id"))
	if err != nil {
		return err
	}
	q := pages.Question{
		Title: "Remove this member?", Text: loginName(user) + " leaves " + o.Name + ", and is signed out of the apps that use it.",
		Button: "Remove member", Back: orgPath(o.ID),
	}
	if o.UserCount == 1 {
		q.Text, q.Button = loginName(user)+" is the only member, so "+o.Name+" is deleted too. To keep it, add another admin first.", "Remove and delete"
	}
	return v.Ask(q, func() error {
		deleted, err := staff(v).RemoveFromOrganization(v.Ctx, o.ID, user.ID)
		if deleted {
			return v.Done(allOrgsPath, "The organization is deleted with its last member.", err)
		}
		return v.Done(amongMembers(v), "The member is removed.", err)
	})
}

func InviteToOrg(v *pages.Visit) error {
	_, err := staff(v).InviteToOrganization(v.Ctx, v.Param("id"), v.Form.Get("email"), v.Form.Get("role"))
	return v.Done(orgPath(v.Param("id")), mailed(v, "The invitation is on its way."), err)
}

func WithdrawOrgInvitation(v *pages.Visit) error {
	return v.Done(orgPath(v.Param("id")), "The invitation is withdrawn.", staff(v).WithdrawOrganizationInvitation(v.Ctx, v.Param("id"), v.Form.Get("id")))
}
