package group

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// Member is a member as the API shows them.
type Member struct {
	UserID   string       `json:"user_id"`
	Email    string       `json:"email,omitempty"`
	Username string       `json:"username,omitempty"`
	Name     string       `json:"name"`
	Role     string       `json:"role"`
	JoinedAt storage.Time `json:"joined_at"`
}

// Members lists a group's members, last added first.
func Members(tx *storage.Tx, groupID string, r paging.Request) (*paging.List[Member], error) {
	return paging.Fetch(r,
		func(p storage.Page) ([]storage.GroupUser, error) { return tx.GroupMembers(groupID, p) },
		func(m *storage.GroupUser) (Member, storage.Position) {
			return Member{m.UserID, m.Email, m.Username, m.Name, m.Role, m.CreatedAt}, storage.Position{At: m.CreatedAt, ID: m.UserID}
		})
}

// Add puts a locked user in a locked group, unless they are in it. Their tokens show it from the next refresh.
func (s *Service) Add(tx *storage.Tx, g *storage.Group, userID string) error {
	have, err := tx.UserGroups(userID)
	if err != nil {
		return err
	}
	size := len(g.Name)
	for _, other := range have {
		if other.ID == g.ID {
			return nil
		}
		size += len(other.Name)
	}
	if size > input.MaxGroupBytes {
		return fault.Invalid("groups", "would have names of more than 2 KiB together, which is too much for a token; remove the user from another group first")
	}
	if err := tx.InsertGroupMember(&storage.GroupMember{UserID: userID, GroupID: g.ID, CreatedAt: s.Now()}); err != nil {
		return err
	}
	return s.record(tx, audit.GroupMemberAdded, userID, g)
}

// Remove takes a locked user out of a locked group, if they are in it. Any of their tokens may show it, so all their sessions end.
func (s *Service) Remove(tx *storage.Tx, g *storage.Group, userID string) error {
	if was, err := tx.DeleteGroupMember(g.ID, userID); !was || err != nil {
		return err
	}
	if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: userID}); err != nil {
		return err
	}
	return s.record(tx, audit.GroupMemberRemoved, userID, g)
}
