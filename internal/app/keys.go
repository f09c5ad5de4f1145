package app

import (
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

func (a *App) keyPolicy() keys.Policy {
	cfg := a.Config()
	return keys.Policy{RotateEvery: cfg.Keys.RotateEvery, PublishAhead: cfg.Keys.PublishAhead, TokenTTL: cfg.LongestAccessTTL()}
}

func (a *App) recordKeyChange(tx *storage.Tx, c keys.Change) error {
	if err := session.HoldCaller(tx); err != nil {
		return err
	}
	what, details := audit.KeyRevoked, audit.Details{"kid": c.KeyID, "alg": c.Alg}
	switch c.State {
	case keys.Active:
		what, details["replaces"] = audit.KeyRotated, c.Replaces
	case keys.Next:
		what = audit.KeyRotationAsked
	}
	tx.AfterCommit(func() { a.Log.Info("the signing keys changed", "event", what, "details", details) })
	return a.Audit.Record(tx, what, "", details)
}
