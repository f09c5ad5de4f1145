package console

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/passkey"
	"github.com/mintmark/mintmark/server/internal/pages"
	"github.com/mintmark/mintmark/storage"
)

func userID(v *pages.Visit) string { return v.Param("id") }

func userPath(v *pages.Visit) string { return usersPath + "/" + url.PathEscape(userID(v)) }

func loginName(u *admin.User) string { return *cmp.Or(u.Email, u.Username, &u.ID) }

// userPage offers only what the viewer may do. The operations check again.
type userPage struct {
	*admin.User
	LockedUntil storage.Time
	// Passkeys and Sessions are nil for a moderator.
	Passkeys          *paging.List[*passkey.Passkey]
	Sessions          *paging.List[session.Device]
	MayBan, MayManage bool
	Roles             []string
	// Offered are the groups that the field suggests: the first page of them, less the user's.
	Offered []string

	Organizations *affiliations
}

func User(v *pages.Visit) (err error) {
	var p userPage
	actor := staff(v)
	if p.User, err = actor.User(v.Ctx, userID(v)); err != nil {
		return err
	}
	if p.LockedUntil, err = actor.LockedUntil(v.Ctx, p.ID); err != nil {
		return err
	}
	if p.MayBan = actor.Outranks(p.Role); actor.Require(role.Admin) == nil {
		p.MayManage, p.Roles = p.MayBan, grantable(actor)
		if p.Passkeys, err = actor.UserPasskeys(v.Ctx, p.ID, paging.Request{}); err != nil {
			return err
		}
		if p.Sessions, err = actor.UserSessions(v.Ctx, p.ID, v.ListPage()); err != nil {
			return err
		}
	}
	if p.MayManage {
		if p.Offered, err = actor.GroupNames(v.Ctx); err != nil {
			return err
		}
		p.Offered = slices.DeleteFunc(p.Offered, func(name string) bool { return slices.Contains(p.Groups, name) })
	}
	if p.Organizations, err = organizationsOf(v, p.ID); err != nil {
		return err
	}
	return renderConsole(v, userPath(v), "user", loginName(p.User), p)
}

// askAbout is ask for a change to the page's user, whose login name stands for %s in the text.
func askAbout(v *pages.Visit, title, text, button string, action func() error) error {
	user, err := staff(v).User(v.Ctx, userID(v))
	if err != nil {
		return err
	}
	return v.Ask(pages.Question{
		Title: title, Text: strings.Replace(text, "%s", loginName(user), 1),
		Button: button, Back: userPath(v),
	}, action)
}

func updateUser(v *pages.Visit, notice string, change admin.Change) error {
	_, err := staff(v).UpdateUser(v.Ctx, userID(v), change)
	return v.Done(userPath(v), notice, err)
}

func SetRole(v *pages.Visit) error {
	wanted := v.Form.Get("role")
	return askAbout(v, "Change the role?", "%s becomes "+wanted+". A demotion signs them out.", "Change role", func() error {
		return updateUser(v, "The role is changed.", admin.Change{Role: &wanted})
	})
}

func Suspend(v *pages.Visit) error {
	return askAbout(v, "Suspend this user?", "%s is signed out, and cannot sign in until reactivated.", "Suspend", func() error {
		return updateUser(v, "The user is suspended.", admin.Change{IsActive: new(false)})
	})
}

func Reactivate(v *pages.Visit) error {
	return updateUser(v, "The user is reactivated.", admin.Change{IsActive: new(true)})
}

func Ban(v *pages.Visit) error {
	return askAbout(v, "Ban this user?", "%s is signed out, and cannot sign in while the ban lasts.", "Ban", func() error {
		_, err := staff(v).BanUser(v.Ctx, userID(v), v.Form.Get("reason"), v.Form.Get("until"))
		return v.Done(userPath(v), "The user is banned.", err)
	})
}

func Unban(v *pages.Visit) error {
	_, err := staff(v).UnbanUser(v.Ctx, userID(v))
	return v.Done(userPath(v), "The ban is lifted.", err)
}

func Unlock(v *pages.Visit) error {
	return v.Done(userPath(v), "The user is unlocked.", staff(v).Unlock(v.Ctx, userID(v)))
}

func EndSessions(v *pages.Visit) error {
	return askAbout(v, "Sign this user out?", "%s is signed out of every device and app.", "Sign out everywhere", func() error {
		return v.Done(userPath(v), "The user is signed out everywhere.", staff(v).Logout(v.Ctx, userID(v)))
	})
}

func ResetMFA(v *pages.Visit) error {
	return askAbout(v, "Reset the second factor?", "%s can then sign in without a code. Be sure of who is asking. They are told by mail.", "Reset second factor", func() error {
		return v.Done(userPath(v), "The second factor is removed.", staff(v).ResetMFA(v.Ctx, userID(v)))
	})
}

func RemoveUserPasskey(v *pages.Visit) error {
	return askAbout(v, "Remove this passkey?", "%s can no longer sign in with it, and is told by mail.", "Remove passkey", func() error {
		return v.Done(userPath(v), "The passkey is removed.", staff(v).RemovePasskey(v.Ctx, userID(v), v.Form.Get("id")))
	})
}

func DeleteUser(v *pages.Visit) error {
	return askAbout(v, "Delete this user?", "%s is deleted for good. This cannot be undone.", "Delete user", func() error {
		return v.Done(usersPath, "The user is deleted.", staff(v).DeleteUser(v.Ctx, userID(v)))
	})
}
