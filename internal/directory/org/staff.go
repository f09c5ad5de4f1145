package org

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// What only staff do to an organization. directory/admin checks their rank.

// Find lists every organization, newest first, or searches them.
func (s *Service) Find(tx *storage.Tx, query string, r paging.Request) (*paging.List[*Organization], error) {
	query, err := input.Line(query, input.MaxName)
	if err != nil {
		return nil, fault.Invalid("q", err.Error())
	}
	find := tx.Organizations
	if query != "" {
		find = func(p storage.Page) ([]storage.Organization, error) {
			return tx.SearchOrganizations(query, cmp.Or(slug(query), query), p)
		}
	}
	return paging.Fetch(r, find, func(o *storage.Organization) (*Organization, storage.Position) {
		return s.Describe(o, ""), storage.Position{At: o.CreatedAt, ID: o.ID}
	})
}

// Change leaves alone whatever is nil.
type Change struct {
	Name *string `json:"name"`
	Plan *string `json:"plan"`
}

// applied returns an organization as it would be after a change, which must change something.
func (s *Service) applied(o storage.Organization, c Change) (_ *storage.Organization, err error) {
	var bad fault.Fields
	if c.Name != nil {
		o.Name, err = input.RequiredLine(*c.Name, input.MaxName)
		bad.Check("name", err)
	}
	if c.Plan != nil || c.Name == nil {
		o.Plan = *cmp.Or(c.Plan, new(""))
		if plans := s.Config().PlanNames(); !slices.Contains(plans, o.Plan) {
			bad.Add("plan", "must be one of "+strings.Join(plans, ", "))
		}
	}
	return &o, bad.Err()
}

// Establish creates an organization with no member. Its founder is recorded as one that no user is, so it counts
// towards nobody's organizations.max_per_user: one with none would be put down to its first admin.
func (s *Service) Establish(tx *storage.Tx, staffID, name, plan string) (*storage.Organization, error) {
	o, err := s.applied(storage.Organization{FoundedBy: "staff:" + staffID}, Change{&name, new(cmp.Or(plan, s.Config().DefaultPlan))})
	if err != nil {
		return nil, err
	}
	return o, s.insert(tx, o, "")
}

// Update changes a locked organization. A plan with fewer seats removes nobody, and tokens carry it from their next refresh.
func (s *Service) Update(tx *storage.Tx, o *storage.Organization, c Change) error {
	next, err := s.applied(*o, c)
	if err != nil {
		return err
	}
	if next.Name != o.Name {
		if err := s.setName(tx, o, next.Name); err != nil {
			return err
		}
	}
	if c.Plan == nil {
		return nil
	}
	details := audit.Details{"org_id": o.ID, "from": o.Plan, "to": next.Plan}
	o.Plan = next.Plan
	if err := tx.UpdateOrganization(o); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.PlanChanged, "", details)
}

// checkSender holds an invitation from staff to the rank rule again as it is accepted. Since it was sent, its sender
// may have been demoted, or have taken the address for their own account.
func checkSender(tx *storage.Tx, offer *Offer, user *storage.User) error {
	switch m, err := tx.Member(offer.OrgID, offer.InvitedBy); {
	case err == nil && m.Role == RoleAdmin:
		return nil
	case err != nil && !errors.Is(err, storage.ErrNotFound):
		return err
	}
	rank := role.Admin // that of a client. A deleted user's invitations went with them.
	if sender, err := tx.User(offer.InvitedBy); err == nil {
		rank = sender.Role
	} else if !errors.Is(err, storage.ErrNotFound) {
		return err
	}
	if !role.AtLeast(rank, role.Admin) || !role.Outranks(rank, user.Role) {
		return invalidInvitation(storage.ErrNotFound)
	}
	return nil
}
