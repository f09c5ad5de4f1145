package admin

import (
	"context"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

func (a Actor) Organizations(ctx context.Context, r paging.Request) (*paging.List[*org.Organization], error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	return paging.Fetch(r, a.Store.Read(ctx).Organizations, func(o *storage.Organization) (*org.Organization, storage.Position) {
		return a.Orgs.Describe(o, ""), storage.Position{At: o.CreatedAt, ID: o.ID}
	})
}

// SetPlan removes nobody when the plan has fewer seats. Tokens carry the new plan from their next refresh.
func (a Actor) SetPlan(ctx context.Context, orgID, plan string) (changed *org.Organization, err error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	if plans := a.Config().PlanNames(); !slices.Contains(plans, plan) {
		return nil, fault.Invalid("plan", "must be one of "+strings.Join(plans, ", "))
	}
	err = a.asAdmin(ctx, func(tx *storage.Tx) error {
		o, err := tx.LockOrganization(orgID)
		if err != nil {
			return err
		}
		details := audit.Details{"org_id": orgID, "from": o.Plan, "to": plan}
		o.Plan = plan
		changed = a.Orgs.Describe(o, "")
		if err := tx.UpdateOrganization(o); err != nil {
			return err
		}
		return a.Audit.Record(tx, audit.PlanChanged, "", details)
	})
	return changed, err
}
