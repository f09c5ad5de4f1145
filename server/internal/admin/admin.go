// Package admin serves the admin API, under /api/v1/admin. The operations check the caller's rank themselves.
package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// Handler serves a member of staff.
type Handler func(echo.Context, admin.Actor) error

// Staff returns the guard for the routes. The rank is the account's present one, not the token's.
func Staff(a *app.App) func(Handler) echo.HandlerFunc {
	return func(next Handler) echo.HandlerFunc {
		return func(c echo.Context) error {
			p, err := a.Sessions.AuthenticateAPI(httpx.Ctx(c), httpx.AccessToken(c))
			if err != nil {
				return err
			}
			rank := ""
			if p.Session != nil {
				rank = p.Session.Subject.Role
			} else if p.IsAdminClient() {
				rank = role.Admin
			}
			actor := a.Admin.As(p.Claims.Subject, rank)
			if err := actor.Require(role.Moderator); err != nil {
				return err
			}
			if p.Session != nil {
				if owed := client.OwesFactor(a.Config(), p.Session); owed != nil {
					return owed.Refusal()
				}
			}
			caller.From(httpx.Ctx(c)).AsStaff = true
			return next(c, actor)
		}
	}
}

func ListUsers(c echo.Context, a admin.Actor) error {
	filter := admin.UserFilter{Query: c.QueryParam("q"), Status: c.QueryParam("status"), Role: c.QueryParam("role"), Group: c.QueryParam("group"), MFA: c.QueryParam("mfa")}
	list, err := a.Users(httpx.Ctx(c), filter, httpx.Page(c))
	return httpx.OK(c, list, err)
}

func CreateUser(c echo.Context, a admin.Actor) error {
	creation, err := httpx.Decode[account.Creation](c)
	if err != nil {
		return err
	}
	user, err := a.CreateUser(httpx.Ctx(c), *creation)
	return httpx.Reply(c, http.StatusCreated, user, err)
}

func GetUser(c echo.Context, a admin.Actor) error {
	user, err := a.User(httpx.Ctx(c), c.Param("id"))
	return httpx.OK(c, user, err)
}

func UpdateUser(c echo.Context, a admin.Actor) error {
	change, err := httpx.Decode[admin.Change](c)
	if err != nil {
		return err
	}
	user, err := a.UpdateUser(httpx.Ctx(c), c.Param("id"), *change)
	return httpx.OK(c, user, err)
}

func DeleteUser(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The user has been deleted.", a.DeleteUser(httpx.Ctx(c), c.Param("id")))
}

func Ban(c echo.Context, a admin.Actor) error {
	body, err := httpx.Decode[struct {
		Reason string `json:"reason"`
		Until  string `json:"until"`
	}](c)
	if err != nil {
		return err
	}
	user, err := a.BanUser(httpx.Ctx(c), c.Param("id"), body.Reason, body.Until)
	return httpx.OK(c, user, err)
}

func Unban(c echo.Context, a admin.Actor) error {
	user, err := a.UnbanUser(httpx.Ctx(c), c.Param("id"))
	return httpx.OK(c, user, err)
}

func ListSessions(c echo.Context, a admin.Actor) error {
	list, err := a.UserSessions(httpx.Ctx(c), c.Param("id"), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func EndSessions(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The user's sessions have ended.", a.Logout(httpx.Ctx(c), c.Param("id")))
}

func Unlock(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The user is unlocked.", a.Unlock(httpx.Ctx(c), c.Param("id")))
}

func SendReset(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "A link to choose a new password has been queued for the user.", a.SendReset(httpx.Ctx(c), c.Param("id")))
}

func ResetMFA(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The user has no second factor now.", a.ResetMFA(httpx.Ctx(c), c.Param("id")))
}

func ListPasskeys(c echo.Context, a admin.Actor) error {
	list, err := a.UserPasskeys(httpx.Ctx(c), c.Param("id"), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func RemovePasskey(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The passkey has been removed.", a.RemovePasskey(httpx.Ctx(c), c.Param("id"), c.Param("passkey_id")))
}

func ListKeys(c echo.Context, a admin.Actor) error {
	list, err := a.KeyPage(httpx.Ctx(c), httpx.Page(c))
	return httpx.OK(c, list, err)
}

// urgency is the body of a rotation.
type urgency struct {
	Now bool `json:"now"`
}

func RotateKeys(c echo.Context, a admin.Actor) error {
	body, err := httpx.Decode[urgency](c)
	if err != nil {
		return err
	}
	rotation, err := a.RotateKeys(httpx.Ctx(c), body.Now)
	return httpx.OK(c, rotation, err)
}

func RevokeKey(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The key is revoked.", a.RevokeKey(httpx.Ctx(c), c.Param("id")))
}
