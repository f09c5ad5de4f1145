package account

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// An invite_token is from an organization, or from staff. The second kind has no organization, and its role is the user's own.

// PreviewInvitation reads either kind without using it up, and tells whether its address has an account. Staff's is of no use then.
func (s *Service) PreviewInvitation(ctx context.Context, inviteToken string) (offer *org.Offer, hasAccount bool, err error) {
	tx := s.Store.Read(ctx)
	if offer, err = s.staffOffer(tx, inviteToken); errors.Is(err, storage.ErrNotFound) {
		return s.Orgs.Preview(ctx, inviteToken)
	} else if err != nil {
		return nil, false, err
	}
	if err := s.checkMode(false, true); err != nil {
		return nil, false, err
	}
	return offer, false, RequireFreeAddress(tx, offer.Email)
}

// takeOffer uses up either kind.
func (s *Service) takeOffer(tx *storage.Tx, inviteToken string) (*org.Offer, error) {
	offer, err := s.staffOffer(tx, inviteToken)
	if err == nil {
		_, err = tx.TakeUserInvitation(offer.ID)
	}
	if errors.Is(err, storage.ErrNotFound) {
		return s.Orgs.TakeOffer(tx, inviteToken)
	}
	return offer, err
}

// staffOffer fails with storage.ErrNotFound for a token that is not one of staff's, or is void.
func (s *Service) staffOffer(tx *storage.Tx, inviteToken string) (*org.Offer, error) {
	i, err := tx.UserInvitationByToken(secret.Digest(strings.TrimSpace(inviteToken)))
	if err != nil {
		return nil, err
	}
	if s.Now() >= i.ExpiresAt {
		return nil, fault.Say(fault.InvitationExpired, "error.invitation_expired")
	}
	// Losing rank deletes one's invitations, but not through a change of config, nor on a replica of release 1.
	if may, err := s.Orgs.StaffOver(tx, i.InvitedBy, i.Role); !may {
		return nil, cmp.Or(err, storage.ErrNotFound)
	}
	return &org.Offer{Invitation: &storage.Invitation{ID: i.ID, Email: i.Email, Role: i.Role, InvitedBy: i.InvitedBy}}, nil
}

// RequireFreeAddress refuses one that has an account.
func RequireFreeAddress(tx *storage.Tx, email string) error {
	_, err := tx.UserByLogin(email)
	switch {
	case err == nil:
		return taken(storage.ErrEmailTaken)
	case errors.Is(err, storage.ErrNotFound):
		return nil
	}
	return err
}

// dropInvitation comes before an address goes to an account. Staff's invitation gives that account nothing, since it may be
// a stranger's, and must not come back to life when the account is deleted.
func (s *Service) dropInvitation(tx *storage.Tx, email string) error {
	i, err := tx.TakeUserInvitationTo(email, s.Now())
	if errors.Is(err, storage.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	if who := caller.From(tx.Context()); who.AsStaff { // or an ADMIN could take the place of someone invited above them
		if may, err := s.Orgs.StaffOver(tx, who.ActorID, i.Role); !may {
			return cmp.Or(err, ErrInvitedAbove(i))
		}
	}
	return s.Audit.Record(tx, audit.UserInvitationWithdrawn, "", audit.Details{"email": i.Email, "reason": "account_exists"})
}

// ErrInvitedAbove refuses staff who could not have sent an invitation, and would do away with it.
func ErrInvitedAbove(i *storage.UserInvitation) error {
	return fault.New(fault.Forbidden, "This address is invited as "+i.Role+". You can replace or withdraw only invitations to roles below your own.")
}
