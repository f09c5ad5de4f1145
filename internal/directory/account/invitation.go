package account

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/issuing/token"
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
	rank, err := s.rankOf(tx, i.InvitedBy)
	if err != nil {
		return nil, err
	}
	if !role.AtLeast(rank, role.Admin) || !role.Outranks(rank, i.Role) {
		return nil, storage.ErrNotFound
	}
	return &org.Offer{Invitation: &storage.Invitation{ID: i.ID, Email: i.Email, Role: i.Role, InvitedBy: i.InvitedBy}}, nil
}

// rankOf is empty for a user who is barred, and for a client that is not staff.
func (s *Service) rankOf(tx *storage.Tx, actorID string) (string, error) {
	if id, isClient := strings.CutPrefix(actorID, token.MachinePrefix); isClient {
		if c := s.Config().Client(id); c != nil && slices.Contains(c.Scopes, config.ScopeAdmin) {
			return role.Admin, nil
		}
		return "", nil
	}
	user, err := tx.User(actorID)
	if err != nil {
		return "", err
	}
	if user.Suspended || user.Banned(s.Now()) {
		return "", nil
	}
	return user.Role, nil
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
	return s.Audit.Record(tx, audit.UserInvitationWithdrawn, "", audit.Details{"email": i.Email, "reason": "account_exists"})
}
