package session

import (
	"context"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// refusedTarget answers invalid_target only while the session is good for something other than the resource that a refresh
// named. Otherwise the refresh is refused as one without resource is, because only that makes a client sign in again.
func (s *Service) refusedTarget(tx *storage.Tx, r Refresh, row *storage.Session, refusal error) error {
	if unmet := client.UnmetIn(refusal); unmet != nil && unmet.OnlyResource && len(r.Resources) > 0 {
		refusal = fault.New(fault.InvalidTarget, unmet.Refusal().Detail)
	}
	if !fault.Is(refusal, fault.InvalidTarget) {
		return refusal
	}
	subject, err := tx.Subject(row)
	if err != nil {
		return err
	}
	try := func(resources string) error {
		live := &storage.LiveSession{Session: *row, Subject: *subject}
		return s.admit(&token.Grant{Client: r.Client, Scope: row.Scope, Resources: resources, Audience: row.Audience, Session: live}, false)
	}
	unnamed := try(row.Resources)
	if unnamed == nil {
		return refusal
	}
	for _, resource := range client.Nameable(s.Config(), r.Client, row.Scope, row.Resources) {
		if try(resource) == nil {
			return refusal
		}
	}
	return unnamed
}

// refusedRefresh ends the session that a rule has refused.
func (s *Service) refusedRefresh(ctx context.Context, unmet *client.Unmet) error {
	err := s.Store.Write(ctx, func(tx *storage.Tx) error {
		if _, err := tx.LockUser(unmet.UserID); err != nil {
			return err
		}
		n, err := s.End(tx, storage.SessionFilter{UserID: unmet.UserID, ID: unmet.SessionID})
		if err != nil {
			return err
		}
		return s.recordDisallowed(tx, unmet.UserID, unmet.SessionID, n)
	})
	if err != nil && !errors.Is(err, storage.ErrNotFound) {
		return err
	}
	return unmet.Refusal()
}
