package console

import (
	"net/url"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const planChanged = "The plan is changed. Tokens carry it from their next refresh."

func orgPath(id string) string { return allOrgsPath + "/" + url.PathEscape(id) }

// plans are those of the config. An organization may have one that has left it.
type plans struct {
	PlanNames []string
	Plans     map[string]*config.Plan
}

func plansOf(cfg *config.Config) plans { return plans{cfg.PlanNames(), cfg.Plans} }

func AllOrganizations(v *pages.Visit) error {
	list, err := staff(v).Organizations(v.Ctx, v.Form.Get("q"), v.ListPage())
	if fault.Is(err, fault.ValidationFailed) {
		v.Failure, list = fault.From(err), &paging.List[*org.Organization]{}
	} else if err != nil {
		return err
	}
	return renderConsole(v, allOrgsPath, "organizations", "Organizations", struct {
		*paging.List[*org.Organization]
		plans
	}{list, plansOf(v.Config())})
}

// SetPlan is on the list, and goes back to the same place in it.
func SetPlan(v *pages.Visit) error {
	_, err := staff(v).UpdateOrganization(v.Ctx, v.Form.Get("id"), org.Change{Plan: new(v.Form.Get("plan"))})
	return v.Done(pages.WithQuery(allOrgsPath, "q", v.Form.Get("q"), "cursor", v.Form.Get("cursor")), planChanged, err)
}

func NewOrganization(v *pages.Visit) error {
	if err := staff(v).Require(role.Admin); err != nil {
		return err
	}
	return renderConsole(v, allOrgsPath+"/new", "organization_new", "Create an organization", struct {
		plans
		Default string
	}{plansOf(v.Config()), v.Config().DefaultPlan})
}

func CreateOrganization(v *pages.Visit) (err error) {
	draft := admin.OrganizationDraft{Name: v.Form.Get("name"), Plan: v.Form.Get("plan")}
	if strings.TrimSpace(v.Form.Get("admin")) != "" {
		if draft.AdminID, err = typedUser(v, "admin"); err != nil {
			return err
		}
	}
	created, err := staff(v).CreateOrganization(v.Ctx, draft)
	if err != nil {
		return err
	}
	return v.Done(orgPath(created.ID), "The organization is created.", nil)
}

type organizationPage struct {
	*org.Organization
	plans
	Members     *paging.List[*org.Member]
	Invitations *paging.List[*org.Invitation]
	// Roles are all of them. A newcomer may have one of Offered, and has Usual unless staff choose.
	Roles, Offered []string
	Usual          string
	actor          admin.Actor
}

func (p organizationPage) MayChange(m *org.Member) bool { return p.actor.Outranks(m.Rank) }

func (p organizationPage) Full() bool { return p.UserLimit > 0 && p.UserCount >= p.UserLimit }

func Organization(v *pages.Visit) (err error) {
	p := organizationPage{plans: plansOf(v.Config()), Roles: org.Roles(), Offered: org.Roles(), Usual: org.RoleMember, actor: staff(v)}
	if p.Organization, err = p.actor.Organization(v.Ctx, v.Param("id")); err != nil {
		return err
	}
	if p.Members, err = p.actor.OrganizationMembers(v.Ctx, p.ID, v.ListPage()); err != nil {
		return err
	}
	if p.Invitations, err = p.actor.OrganizationInvitations(v.Ctx, p.ID, secondList(v, "invitations")); err != nil {
		return err
	}
	if p.UserCount == 0 {
		p.Offered, p.Usual = []string{org.RoleAdmin}, org.RoleAdmin
	}
	return renderConsole(v, orgPath(p.ID), "organization", p.Name, p)
}

// secondList is ListPage for a page whose cursor belongs to another list.
func secondList(v *pages.Visit, parameter string) paging.Request {
	return paging.Request{Limit: v.ListPage().Limit, Cursor: v.Query(parameter)}
}

func RenameOrganization(v *pages.Visit) error {
	_, err := staff(v).UpdateOrganization(v.Ctx, v.Param("id"), org.Change{Name: new(v.Form.Get("name"))})
	return v.Done(orgPath(v.Param("id")), "The organization is renamed.", err)
}

// ChangePlan is on an organization's page.
func ChangePlan(v *pages.Visit) error {
	_, err := staff(v).UpdateOrganization(v.Ctx, v.Param("id"), org.Change{Plan: new(v.Form.Get("plan"))})
	return v.Done(orgPath(v.Param("id")), planChanged, err)
}

func DeleteOrganization(v *pages.Visit) error {
	o, err := staff(v).Organization(v.Ctx, v.Param("id"))
	if err != nil {
		return err
	}
	return v.Ask(pages.Question{
		Title: "Delete this organization?", Text: o.Name + " is deleted for good, and its members (" + strconv.Itoa(o.UserCount) + ") are signed out of the apps that use it.",
		Button: "Delete organization", Back: orgPath(o.ID),
	}, func() error {
		return v.Done(allOrgsPath, "The organization is deleted.", staff(v).DeleteOrganization(v.Ctx, o.ID))
	})
}

type affiliations = paging.List[*org.Organization]

// organizationsOf is for a user's page. It is nil for a moderator.
func organizationsOf(v *pages.Visit, userID string) (*affiliations, error) {
	if !isAdmin(v) {
		return nil, nil
	}
	return staff(v).UserOrganizations(v.Ctx, userID, secondList(v, "organizations"))
}
