package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

func ListOrgs(c echo.Context, a admin.Actor) error {
	list, err := a.Organizations(httpx.Ctx(c), c.QueryParam("q"), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func ListUserOrgs(c echo.Context, a admin.Actor) error {
	list, err := a.UserOrganizations(httpx.Ctx(c), c.Param("id"), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func CreateOrg(c echo.Context, a admin.Actor) error {
	draft, err := httpx.Decode[admin.OrganizationDraft](c)
	if err != nil {
		return err
	}
	created, err := a.CreateOrganization(httpx.Ctx(c), *draft)
	return httpx.Reply(c, http.StatusCreated, created, err)
}

func GetOrg(c echo.Context, a admin.Actor) error {
	found, err := a.Organization(httpx.Ctx(c), c.Param("id"))
	return httpx.OK(c, found, err)
}

func UpdateOrg(c echo.Context, a admin.Actor) error {
	change, err := httpx.Decode[org.Change](c)
	if err != nil {
		return err
	}
	changed, err := a.UpdateOrganization(httpx.Ctx(c), c.Param("id"), *change)
	return httpx.OK(c, changed, err)
}

func DeleteOrg(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The organization has been deleted.", a.DeleteOrganization(httpx.Ctx(c), c.Param("id")))
}

func ListOrgMembers(c echo.Context, a admin.Actor) error {
	list, err := a.OrganizationMembers(httpx.Ctx(c), c.Param("id"), httpx.Page(c))
	return httpx.OK(c, list, err)
}

type orgRoleBody struct {
	Role string `json:"role"`
}

func AddOrgMember(c echo.Context, a admin.Actor) error {
	body, err := httpx.Decode[struct {
		orgRoleBody
		UserID string `json:"user_id"`
	}](c)
	if err != nil {
		return err
	}
	added, err := a.AddToOrganization(httpx.Ctx(c), c.Param("id"), body.UserID, body.Role)
	return httpx.Reply(c, http.StatusCreated, added, err)
}

func SetOrgRole(c echo.Context, a admin.Actor) error {
	body, err := httpx.Decode[orgRoleBody](c)
	if err != nil {
		return err
	}
	changed, err := a.SetOrganizationRole(httpx.Ctx(c), c.Param("id"), c.Param("user_id"), body.Role)
	return httpx.OK(c, changed, err)
}

func RemoveOrgMember(c echo.Context, a admin.Actor) error {
	deleted, err := a.RemoveFromOrganization(httpx.Ctx(c), c.Param("id"), c.Param("user_id"))
	if deleted {
		return httpx.Done(c, "The organization has been deleted with its last member.", err)
	}
	return httpx.Done(c, "The member has been removed.", err)
}

func ListOrgInvitations(c echo.Context, a admin.Actor) error {
	list, err := a.OrganizationInvitations(httpx.Ctx(c), c.Param("id"), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func InviteToOrg(c echo.Context, a admin.Actor) error {
	body, err := httpx.Decode[struct {
		orgRoleBody
		Email string `json:"email"`
	}](c)
	if err != nil {
		return err
	}
	sent, err := a.InviteToOrganization(httpx.Ctx(c), c.Param("id"), body.Email, body.Role)
	return httpx.Reply(c, http.StatusCreated, sent, err)
}

func WithdrawOrgInvitation(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The invitation has been withdrawn.", a.WithdrawOrganizationInvitation(httpx.Ctx(c), c.Param("id"), c.Param("invitation_id")))
}
