package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/directory/group"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

func ListGroups(c echo.Context, a admin.Actor) error {
	list, err := a.ListGroups(httpx.Ctx(c), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func CreateGroup(c echo.Context, a admin.Actor) error {
	draft, err := httpx.Decode[group.Draft](c)
	if err != nil {
		return err
	}
	created, err := a.CreateGroup(httpx.Ctx(c), *draft)
	return httpx.Reply(c, http.StatusCreated, created, err)
}

func GetGroup(c echo.Context, a admin.Actor) error {
	found, err := a.Group(httpx.Ctx(c), c.Param("id"))
	return httpx.OK(c, found, err)
}

func UpdateGroup(c echo.Context, a admin.Actor) error {
	change, err := httpx.Decode[group.Change](c)
	if err != nil {
		return err
	}
	changed, err := a.UpdateGroup(httpx.Ctx(c), c.Param("id"), *change)
	return httpx.OK(c, changed, err)
}

func DeleteGroup(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The group has been deleted, and its members are signed out.", a.DeleteGroup(httpx.Ctx(c), c.Param("id")))
}

func ListGroupMembers(c echo.Context, a admin.Actor) error {
	list, err := a.GroupMembers(httpx.Ctx(c), c.Param("id"), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func AddGroupMember(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The user is in the group.", a.AddToGroup(httpx.Ctx(c), c.Param("id"), c.Param("user_id")))
}

func RemoveGroupMember(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The user is not in the group.", a.RemoveFromGroup(httpx.Ctx(c), c.Param("id"), c.Param("user_id")))
}
