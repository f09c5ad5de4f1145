package org

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

const invitationTTL = 7 * 24 * time.Hour

// Invitation is an invitation as the API shows it. Its token goes to the invited address alone.
type Invitation struct {
	ID        string       `json:"id"`
	Email     string       `json:"email"`
	Role      string       `json:"role"`
	InvitedBy string       `json:"invited_by"`
	CreatedAt storage.Time `json:"created_at"`
	ExpiresAt storage.Time `json:"expires_at"`
}

func describeInvitation(i *storage.Invitation) (*Invitation, storage.Position) {
	return &Invitation{i.ID, i.Email, i.Role, i.InvitedBy, i.CreatedAt, i.ExpiresAt}, storage.Position{At: i.CreatedAt, ID: i.ID}
}

func (s *Service) Invitations(ctx context.Context, orgID, userID string, r paging.Request) (*paging.List[*Invitation], error) {
	tx := s.Store.Read(ctx)
	if _, err := affiliation(tx, orgID, userID, true); err != nil {
		return nil, err
	}
	return s.InvitationsOf(tx, orgID, r)
}

// InvitationsOf is Invitations for a reader who has been let in.
func (s *Service) InvitationsOf(tx *storage.Tx, orgID string, r paging.Request) (*paging.List[*Invitation], error) {
	return paging.Fetch(r, func(p storage.Page) ([]storage.Invitation, error) { return tx.Invitations(orgID, s.Now(), p) }, describeInvitation)
}

// Invite is SendInvitation for an admin of the organization.
func (s *Service) Invite(ctx context.Context, me *storage.LiveSession, orgID, email, role string) (sent *Invitation, err error) {
	if err := s.Mail.Request(ctx); err != nil {
		return nil, err
	}
	err = s.change(ctx, orgID, me.UserID, true, func(tx *storage.Tx, o *storage.Affiliation) error {
		if err := verification.RequireVerified(s.Config(), me); err != nil {
			return err
		}
		sent, err = s.SendInvitation(tx, &o.Organization, Sender{me.UserID, cmp.Or(me.Subject.Email, me.Subject.Username)}, email, role)
		return err
	})
	return sent, err
}

// Sender is who invites, with the name that the mail gives them. Staff have none.
type Sender struct{ ID, Name string }

// SendInvitation mails a link to a locked organization, after Mail.Request, and voids any earlier one to the same address.
func (s *Service) SendInvitation(tx *storage.Tx, o *storage.Organization, from Sender, email, role string) (*Invitation, error) {
	token, now := secret.New(), s.Now()
	i := &storage.Invitation{ID: uuid.NewString(), TokenHash: secret.Digest(token), OrgID: o.ID, InvitedBy: from.ID, CreatedAt: now, ExpiresAt: now.Add(invitationTTL)}
	if err := checkInvitee(tx, o, i, email, role); err != nil {
		return nil, err
	}
	if err := s.checkSeat(o); err != nil {
		return nil, err
	}
	if err := tx.ReplaceInvitation(i); err != nil {
		return nil, err
	}
	if err := s.Mail.Send(tx, s.Mail.Invitation(i.Email, from.Name, o, i.Role, token, invitationTTL)); err != nil {
		return nil, err
	}
	sent, _ := describeInvitation(i)
	return sent, s.Audit.Record(tx, audit.InvitationSent, "", audit.Details{"org_id": o.ID, "email": i.Email, "role": i.Role})
}

func checkInvitee(tx *storage.Tx, o *storage.Organization, i *storage.Invitation, email, role string) (err error) {
	var bad fault.Fields
	i.Email, err = input.Email(email)
	bad.Check("email", err)
	i.Role, err = newcomersRole(o, role)
	bad.Check("role", err)
	if err := bad.Err(); err != nil {
		return err
	}
	user, err := tx.UserByLogin(i.Email)
	if err == nil {
		if _, err = tx.Member(i.OrgID, user.ID); err == nil {
			return fault.Reject("email", words.Problem("invalid.member_already"))
		}
	}
	if errors.Is(err, storage.ErrNotFound) {
		return nil
	}
	return err
}

func (s *Service) checkSeat(o *storage.Organization) error {
	if seats := s.Config().Plan(o.Plan).MaxUsers; seats > 0 && o.UserCount >= seats {
		return fault.Say(fault.UserLimitReached, "error.seats_used", "count", seats)
	}
	return nil
}

func (s *Service) Withdraw(ctx context.Context, orgID, userID, invitationID string) error {
	return s.change(ctx, orgID, userID, true, func(tx *storage.Tx, _ *storage.Affiliation) error {
		return s.WithdrawInvitation(tx, orgID, invitationID)
	})
}

// WithdrawInvitation is for a locked organization.
func (s *Service) WithdrawInvitation(tx *storage.Tx, orgID, invitationID string) error {
	i, err := tx.TakeInvitation(orgID, invitationID)
	if err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.InvitationWithdrawn, "", audit.Details{"org_id": orgID, "email": i.Email})
}

// Offer is a good invitation with its organization.
type Offer struct {
	*storage.Invitation
	Organization *storage.Organization
}

func invalidInvitation(err error) error {
	if errors.Is(err, storage.ErrNotFound) {
		return fault.Say(fault.InvalidInvitation, "error.invitation_invalid")
	}
	return err
}

// Preview reads an invitation without using it up, and tells whether its address has an account.
func (s *Service) Preview(ctx context.Context, token string) (offer *Offer, hasAccount bool, err error) {
	tx := s.Store.Read(ctx)
	if offer, err = s.offer(tx, token); err != nil {
		return nil, false, err
	}
	if _, err = tx.UserByLogin(offer.Email); errors.Is(err, storage.ErrNotFound) {
		return offer, false, nil
	}
	return offer, true, err
}

func (s *Service) offer(tx *storage.Tx, token string) (*Offer, error) {
	i, err := tx.InvitationByToken(secret.Digest(strings.TrimSpace(token)))
	if err != nil {
		return nil, invalidInvitation(err)
	}
	if s.Now() >= i.ExpiresAt {
		return nil, fault.Say(fault.InvitationExpired, "error.invitation_expired")
	}
	if err := s.checkSender(tx, i, role.User); err != nil { // before anyone fills in a form
		return nil, err
	}
	o, err := tx.Organization(i.OrgID)
	return &Offer{i, o}, invalidInvitation(err)
}

// TakeOffer locks the organization and uses the invitation up.
func (s *Service) TakeOffer(tx *storage.Tx, token string) (*Offer, error) {
	offer, err := s.offer(tx, token)
	if err != nil {
		return nil, err
	}
	if offer.Organization, err = tx.LockOrganization(offer.OrgID); err == nil {
		_, err = tx.TakeInvitation(offer.OrgID, offer.ID)
	}
	return offer, invalidInvitation(err)
}

// For refuses any address but the invited one.
func (o *Offer) For(email string) error {
	if email != o.Email {
		return fault.Say(fault.InvalidInvitation, "error.invitation_other_address")
	}
	return nil
}

// Join gives the user the seat of an offer that has been taken.
func (s *Service) Join(tx *storage.Tx, offer *Offer, user *storage.User) error {
	if err := offer.For(user.Email); err != nil {
		return err
	}
	if _, err := tx.Member(offer.OrgID, user.ID); !errors.Is(err, storage.ErrNotFound) {
		return err // nil for someone who is in already
	}
	if err := s.checkSender(tx, offer.Invitation, user.Role); err != nil {
		return err
	}
	if err := s.checkSeat(offer.Organization); err != nil {
		return err
	}
	return s.add(tx, offer.OrgID, user.ID, offer.Role)
}

// Accept is for a user who already has an account. Having the token verifies their address.
func (s *Service) Accept(ctx context.Context, me *storage.LiveSession, token string) (joined *Organization, err error) {
	if token == "" {
		return nil, fault.Reject("token", words.Problem("invalid.required"))
	}
	err = s.Store.Write(ctx, func(tx *storage.Tx) error {
		offer, err := s.TakeOffer(tx, token)
		if err != nil {
			return err
		}
		user, err := session.LockCaller(tx, me)
		if err != nil {
			return err
		}
		if err := s.Join(tx, offer, user); err != nil {
			return err
		}
		if err := verification.MarkVerified(tx, s.Audit, user, "invitation"); err != nil {
			return err
		}
		joined, err = s.entered(tx, me, offer.OrgID)
		return err
	})
	return joined, err
}
