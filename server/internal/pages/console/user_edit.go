package console

import (
	"cmp"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// editable is the page's user, if the viewer may change them. It spares the viewer a form or a question that can only fail.
func editable(v *pages.Visit) (*admin.User, error) {
	if err := staff(v).Require(role.Admin); err != nil {
		return nil, err
	}
	user, err := staff(v).User(v.Ctx, userID(v))
	if err != nil {
		return nil, err
	}
	return user, staff(v).MayActOn(user.Role)
}

func EditUser(v *pages.Visit) error {
	user, err := editable(v)
	if err != nil {
		return err
	}
	return renderConsole(v, userPath(v), "user_edit", "Edit "+loginName(user), struct {
		*admin.User
		Metadata string
		// Overtaken says that the metadata changed under a form that is being shown again.
		Overtaken bool
	}{user, prettyMetadata(user), v.Form.Has("seen") && v.Form.Get("seen") != user.MetadataVersion()})
}

func SaveName(v *pages.Visit) error {
	return updateUser(v, "The name is saved.", admin.Change{Name: new(v.Form.Get("name"))})
}

func CorrectAddress(v *pages.Visit) error {
	user, err := editable(v)
	if err != nil {
		return err
	}
	email, err := input.Email(v.Form.Get("email"))
	if err != nil {
		return fault.Reject("email", err)
	}
	if email == *cmp.Or(user.Email, new("")) {
		return fault.Invalid("email", "is their address already")
	}
	verified, notice := v.Form.Has("email_verified"), "The address is changed."
	if !verified && v.Config().VerifiesAddresses() {
		notice = mailed(v, "The address is changed, and a link to verify it is on its way.")
	}
	text := loginName(user) + " gets the address " + email + ". Whoever reads that mailbox can take the account over, so be sure of the spelling and of who is asking."
	if user.Email != nil {
		text += " The old address is told, and its links stop working."
	}
	afresh := v.Form.Has("remove_credentials")
	if afresh {
		text += " Their password, second factor, passkeys and linked accounts are removed, and they are signed out everywhere. Send a reset afterwards."
	}
	return v.Ask(pages.Question{Title: "Change the address?", Text: text, Button: "Change address", Back: userPath(v) + "/edit"}, func() error {
		return updateUser(v, notice, admin.Change{Email: &email, EmailVerified: &verified, RemoveCredentials: afresh})
	})
}

// MarkVerified vouches only for the address that the page showed.
func MarkVerified(v *pages.Visit) error {
	user, err := editable(v)
	if err != nil {
		return err
	}
	if user.Email == nil || *user.Email != v.Form.Get("address") {
		return fault.New(fault.Forbidden, "The address has changed since you opened this page. Check it again.")
	}
	return askAbout(v, "Mark the address as verified?", "Apps will trust that %s belongs to whoever has this account. Anyone can sign up with any address.", "Mark as verified", func() error {
		return updateUser(v, "The address is verified.", admin.Change{EmailVerified: new(true)})
	})
}

func SendReset(v *pages.Visit) error {
	user, err := editable(v)
	if err != nil {
		return err
	}
	text := "%s gets a link to choose a new password. Nothing changes until it is used."
	if !user.EmailVerified {
		text += " The address is not verified, so check it: whoever reads that mailbox gets the account. If it never had a verified address, its passkeys and linked accounts may then be removed."
	}
	return askAbout(v, "Send a password reset?", text, "Send the link", func() error {
		return v.Done(userPath(v), mailed(v, "The link is on its way."), staff(v).SendReset(v.Ctx, user.ID))
	})
}
