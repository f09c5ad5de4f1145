// Package owndata gives users a file of all that Mintmark holds about them. It has no secret, nothing of other
// people, and nothing that the account pages keep from users.
package owndata

import (
	"context"
	"io"

	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/passkey"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Accounts  *account.Service
	Authorize *authorize.Service
	Passkeys  *passkey.Service
	Sessions  *session.Service
	Limits    *limit.Service
	Audit     *audit.Service
}

// FileName is what to save the file as.
func (s *Service) FileName() string {
	return "account-data-" + s.Now().UTC().Format("2006-01-02") + ".json"
}

// Write needs a recent login, because the file tells a thief where the user has been. It holds one page of rows at a
// time, and no transaction. A refusal comes before the first byte, and after any failure the JSON is left unclosed.
func (s *Service) Write(ctx context.Context, me *storage.LiveSession, w io.Writer) error {
	user, err := s.begin(ctx, me)
	if err != nil {
		return err
	}
	tx, d := s.Store.Read(ctx), &document{w: w}
	field(d, "issuer", s.Config().Issuer)
	field(d, "exported_at", s.Now())
	if err := s.writeAccount(d, tx, user); err != nil {
		return err
	}
	list(d, "organizations", func(r paging.Request) (*paging.List[membership], error) { return memberships(tx, user.ID, r) })
	list(d, "invitations", func(r paging.Request) (*paging.List[invitation], error) { return s.invitations(tx, user, r) })
	list(d, "passkeys", func(r paging.Request) (*paging.List[*passkey.Passkey], error) {
		return s.Passkeys.List(ctx, user.ID, r)
	})
	list(d, "sessions", func(r paging.Request) (*paging.List[session.Device], error) {
		return s.Sessions.List(ctx, user.ID, me.ID, r)
	})
	list(d, "consents", func(r paging.Request) (*paging.List[authorize.Consent], error) {
		return s.Authorize.Consents(ctx, user.ID, r)
	})
	list(d, "activity", func(r paging.Request) (*paging.List[event], error) { return s.activity(ctx, user.ID, r) })
	if d.err != nil {
		return d.err
	}
	// Had the user been deleted meanwhile, the lists would have come to an early end without an error.
	if _, err := tx.User(user.ID); err != nil {
		return err
	}
	return d.close()
}

// begin records the download before any of it is sent.
func (s *Service) begin(ctx context.Context, me *storage.LiveSession) (user *storage.User, err error) {
	if err := s.Sessions.RequireRecent(me); err != nil {
		return nil, err
	}
	if err := s.Limits.Take(ctx, limit.OwnData, me.UserID); err != nil {
		return nil, err
	}
	err = s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, locked *storage.User) error {
		user = locked
		return s.Audit.Record(tx, audit.DataExported, user.ID, audit.Details{"sid": me.ID})
	})
	return user, err
}
