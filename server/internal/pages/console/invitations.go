package console

import (
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const invitationsPath = "/admin/invitations"

type invitationsPage struct {
	*paging.List[*org.Invitation]
	// Names has the inviters who are users, by id.
	Names  map[string]string
	Roles  []string
	Closed bool
	actor  admin.Actor
}

// MayChange is for an invitation to this role.
func (p invitationsPage) MayChange(role string) bool { return p.actor.Outranks(role) }

func UserInvitations(v *pages.Visit) (err error) {
	p := invitationsPage{Roles: grantable(staff(v)), Closed: v.Config().Signup.Mode == config.SignupClosed, actor: staff(v)}
	if p.List, err = p.actor.UserInvitations(v.Ctx, v.ListPage()); err != nil {
		return err
	}
	var sendings []audit.Event
	for _, i := range p.Items {
		sendings = append(sendings, audit.Event{ActorID: i.InvitedBy})
	}
	if p.Names, err = p.actor.Names(v.Ctx, sendings); err != nil {
		return err
	}
	return renderConsole(v, usersPath, "invitations", "Invitations", p) // under the tab Users
}

// InviteUser also sends one again.
func InviteUser(v *pages.Visit) error {
	sent, err := staff(v).InviteUser(v.Ctx, admin.Invitee{Email: v.Form.Get("email"), Role: v.Form.Get("role"), Locale: v.Form.Get("locale")})
	if err != nil {
		return err
	}
	return v.Done(invitationsPath, mailed(v, "The invitation to "+sent.Email+" is on its way."), nil)
}

func WithdrawUserInvitation(v *pages.Visit) error {
	if err := staff(v).Require(role.Admin); err != nil {
		return err
	}
	return v.Ask(pages.Question{
		Title: "Withdraw this invitation?", Text: "The link that was mailed to " + v.Form.Get("address") + " stops working.",
		Button: "Withdraw invitation", Back: invitationsPath,
	}, func() error {
		return v.Done(invitationsPath, "The invitation is withdrawn.", staff(v).WithdrawUserInvitation(v.Ctx, v.Form.Get("id")))
	})
}
