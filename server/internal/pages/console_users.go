package pages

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
	"github.com/mintmark/mintmark/storage"
)

func (v *Visit) userID() string { return v.c.Param("id") }

func (v *Visit) userPath() string { return usersPath + "/" + url.PathEscape(v.userID()) }

func Users(v *Visit) error {
	list, err := v.staff().Users(v.ctx, v.form.Get("q"), v.listPage())
	if err != nil {
		return err
	}
	return renderConsole(v, usersPath, "users", "Users", list)
}

// userPage offers only what the viewer may do. The operations check again.
type userPage struct {
	*admin.User
	LockedUntil storage.Time
	// Passkeys and Sessions are nil for a moderator.
	Passkeys          *paging.List[*passkey.Passkey]
	Sessions          *paging.List[session.Device]
	MayBan, MayManage bool
	Roles             []string
}

func User(v *Visit) (err error) {
	var p userPage
	actor := v.staff()
	if p.User, err = actor.User(v.ctx, v.userID()); err != nil {
		return err
	}
	if p.LockedUntil, err = actor.LockedUntil(v.ctx, p.ID); err != nil {
		return err
	}
	if p.MayBan = actor.Outranks(p.Role); actor.Require(role.Admin) == nil {
		p.MayManage, p.Roles = p.MayBan, slices.DeleteFunc(role.All(), func(r string) bool { return !actor.Outranks(r) })
		if p.Passkeys, err = actor.UserPasskeys(v.ctx, p.ID, paging.Request{}); err != nil {
			return err
		}
		if p.Sessions, err = actor.UserSessions(v.ctx, p.ID, v.listPage()); err != nil {
			return err
		}
	}
	return renderConsole(v, v.userPath(), "user", *cmp.Or(p.Email, p.Username, &p.ID), p)
}

// askAbout is ask for a change to the page's user, whose login name stands for %s in the text.
func (v *Visit) askAbout(title, text, button string, action func() error) error {
	user, err := v.staff().User(v.ctx, v.userID())
	if err != nil {
		return err
	}
	return v.ask(question{title, strings.Replace(text, "%s", *cmp.Or(user.Email, user.Username, &user.ID), 1), button, v.userPath()}, action)
}

func (v *Visit) updateUser(notice string, change admin.Change) error {
	_, err := v.staff().UpdateUser(v.ctx, v.userID(), change)
	return v.done(v.userPath(), notice, err)
}

func SetRole(v *Visit) error {
	wanted := v.form.Get("role")
	return v.askAbout("Change the role?", "%s becomes "+wanted+". A demotion signs them out.", "Change role", func() error {
		return v.updateUser("The role is changed.", admin.Change{Role: &wanted})
	})
}

func Suspend(v *Visit) error {
	return v.askAbout("Suspend this user?", "%s is signed out, and cannot sign in until reactivated.", "Suspend", func() error {
		return v.updateUser("The user is suspended.", admin.Change{IsActive: new(false)})
	})
}

func Reactivate(v *Visit) error {
	return v.updateUser("The user is reactivated.", admin.Change{IsActive: new(true)})
}

func Ban(v *Visit) error {
	return v.askAbout("Ban this user?", "%s is signed out, and cannot sign in while the ban lasts.", "Ban", func() error {
		_, err := v.staff().BanUser(v.ctx, v.userID(), v.form.Get("reason"), v.form.Get("until"))
		return v.done(v.userPath(), "The user is banned.", err)
	})
}

func Unban(v *Visit) error {
	_, err := v.staff().UnbanUser(v.ctx, v.userID())
	return v.done(v.userPath(), "The ban is lifted.", err)
}

func Unlock(v *Visit) error {
	return v.done(v.userPath(), "The user is unlocked.", v.staff().Unlock(v.ctx, v.userID()))
}

func EndSessions(v *Visit) error {
	return v.askAbout("Sign this user out?", "%s is signed out of every device and app.", "Sign out everywhere", func() error {
		return v.done(v.userPath(), "The user is signed out everywhere.", v.staff().Logout(v.ctx, v.userID()))
	})
}

func ResetMFA(v *Visit) error {
	return v.askAbout("Reset the second factor?", "%s can then sign in without a code. Be sure of who is asking. They are told by mail.", "Reset second factor", func() error {
		return v.done(v.userPath(), "The second factor is removed.", v.staff().ResetMFA(v.ctx, v.userID()))
	})
}

func RemoveUserPasskey(v *Visit) error {
	return v.askAbout("Remove this passkey?", "%s can no longer sign in with it, and is told by mail.", "Remove passkey", func() error {
		return v.done(v.userPath(), "The passkey is removed.", v.staff().RemovePasskey(v.ctx, v.userID(), v.form.Get("id")))
	})
}

func DeleteUser(v *Visit) error {
	return v.askAbout("Delete this user?", "%s is deleted for good. This cannot be undone.", "Delete user", func() error {
		return v.done(usersPath, "The user is deleted.", v.staff().DeleteUser(v.ctx, v.userID()))
	})
}
