package org

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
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
	if c.Name != nil && *c.Name == "" && c.Plan != nil { // null, which release 1 ignored
		c.Name = nil
	}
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
	if name == "" {
		return nil, fault.Invalid("name", "is required")
	}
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
