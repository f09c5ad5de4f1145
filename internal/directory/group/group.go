// Package group keeps the named sets of users that tokens carry and that rules ask about. Who may change them is for
// its callers to decide.
package group

import (
	"errors"
	"strconv"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Sessions *session.Service
	Audit    *audit.Service
}

// maxDescription is in characters.
const maxDescription = 500

// Group is a group as the API shows it.
type Group struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Description string `json:"description"`
	MemberCount int64  `json:"member_count"`
}

// Describe counts the members, so it belongs outside a transaction that writes.
func Describe(tx *storage.Tx, g *storage.Group) (*Group, error) {
	n, err := tx.CountGroupMembers(g.ID)
	return &Group{g.ID, g.Name, g.Description, n}, err
}

// Missing words the error of a search for a group.
func Missing(err error) error {
	if errors.Is(err, storage.ErrNotFound) {
		return fault.New(fault.NotFound, "There is no such group.")
	}
	return err
}

// Draft is a group as it was typed.
type Draft struct {
	Name        string `json:"name"`
	Description string `json:"description"`
}

func (s *Service) Create(tx *storage.Tx, d Draft) (_ *storage.Group, err error) {
	var bad fault.Fields
	g := &storage.Group{ID: uuid.NewString(), CreatedAt: s.Now()}
	g.Name, err = input.GroupName(d.Name)
	bad.Check("name", err)
	g.Description, err = input.Line(d.Description, maxDescription)
	bad.Check("description", err)
	if err := bad.Err(); err != nil {
		return nil, err
	}
	g.NameKey = input.GroupKey(g.Name)
	if err := tx.InsertGroup(g); errors.Is(err, storage.ErrDuplicate) {
		return nil, fault.Taken(fault.NameTaken, "name", "A group with this name already exists.")
	} else if err != nil {
		return nil, err
	}
	return g, s.record(tx, audit.GroupCreated, "", g)
}

// Change leaves alone whatever is nil.
type Change struct {
	// Name may only repeat the present one.
	Name        *string `json:"name"`
	Description *string `json:"description"`
}

// Update changes a locked group.
func (s *Service) Update(tx *storage.Tx, g *storage.Group, c Change) (err error) {
	var bad fault.Fields
	if c.Name != nil && *c.Name != g.Name {
		bad.Add("name", "cannot be changed, because rules and tokens hold it; create another group")
	}
	was := g.Description
	if c.Description != nil {
		g.Description, err = input.Line(*c.Description, maxDescription)
		bad.Check("description", err)
	}
	if err := bad.Err(); err != nil || g.Description == was {
		return err
	}
	if err := tx.UpdateGroup(g); err != nil {
		return err
	}
	return s.record(tx, audit.GroupUpdated, "", g)
}

// Delete takes a locked group from all its members and ends their sessions, at once. Their rows are drained.
func (s *Service) Delete(tx *storage.Tx, g *storage.Group, members int64) error {
	if err := tx.EndGroup(g.ID); err != nil {
		return err
	}
	tx.AfterCommit(s.Sessions.Drain.Wake)
	return s.Audit.Record(tx, audit.GroupDeleted, "", audit.Details{"group_id": g.ID, "name": g.Name, "members": strconv.FormatInt(members, 10)})
}

func (s *Service) record(tx *storage.Tx, what audit.Type, userID string, g *storage.Group) error {
	return s.Audit.Record(tx, what, userID, audit.Details{"group_id": g.ID, "name": g.Name})
}
