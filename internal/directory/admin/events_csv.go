package admin

import (
	"context"
	"errors"
	"io"
	"maps"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// exportBatch is how many events are in memory at once. Each batch is a query of its own, so a slow reader holds nothing open.
const exportBatch = 500

// Export is a download of the audit log that is allowed, and not yet begun.
type Export struct {
	actor  Actor
	typed  audit.Filter
	filter storage.EventFilter
	token  string
}

// ExportEvents checks the rank and the filter. accessToken is for a caller who has no session.
func (a Actor) ExportEvents(f audit.Filter, accessToken string) (*Export, error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	filter, err := f.Parse()
	return &Export{a, f, filter, accessToken}, err
}

// FileName has the time, so that downloads sort.
func (x *Export) FileName() string {
	return "audit-" + x.actor.Now().UTC().Format("20060102-150405") + ".csv"
}

// WriteCSV records the download, and writes every event that matches, newest first. It stops when the caller loses their access.
func (x *Export) WriteCSV(ctx context.Context, out io.Writer) (err error) {
	events, names, err := x.batch(ctx, storage.Position{})
	if err == nil {
		err = x.record(ctx, len(events) > 0)
	}
	if err != nil {
		return err
	}
	file, err := audit.NewCSV(out)
	if err != nil {
		return err
	}
	for {
		if err := file.Add(events, names); err != nil || len(events) < exportBatch {
			return err
		}
		last := events[len(events)-1]
		if err = x.stillAllowed(ctx); err == nil {
			events, names, err = x.batch(ctx, storage.Position{At: last.At, ID: last.ID})
		}
		if err != nil {
			file.Spoil()
			return err
		}
	}
}

func (x *Export) batch(ctx context.Context, after storage.Position) ([]storage.Event, map[string]string, error) {
	events, err := x.actor.Store.Read(ctx).Events(x.filter, storage.Page{Limit: exportBatch, After: after})
	if err != nil {
		return nil, nil, err
	}
	var ids []string
	for _, e := range events {
		ids = append(ids, e.UserID, e.ActorID)
	}
	names, err := x.actor.namesOf(ctx, ids)
	return events, names, err
}

// record leaves out a user and type that matched nothing, which may be any text.
func (x *Export) record(ctx context.Context, matched bool) error {
	details := audit.Details{"since": x.typed.Since, "until": x.typed.Until}
	if matched {
		details["user_id"], details["type"] = x.filter.UserID, x.filter.Type
	} else {
		details["events"] = "0"
	}
	maps.DeleteFunc(details, func(_, value string) bool { return value == "" })
	return x.actor.asAdmin(ctx, func(tx *storage.Tx) error { return x.actor.Audit.Record(tx, audit.LogExported, "", details) })
}

// stillAllowed goes by the session rather than by its access token, which may have had only seconds left.
func (x *Export) stillAllowed(ctx context.Context) error {
	lost := fault.New(fault.Forbidden, "Your access ended during the download.")
	id := caller.From(ctx).SessionID
	if id == "" {
		p, err := x.actor.Sessions.Authenticate(ctx, x.token)
		if err == nil && !p.IsAdminClient() {
			return lost
		}
		return err
	}
	me, err := x.actor.Store.LiveSession(ctx, id)
	if errors.Is(err, storage.ErrNotFound) || err == nil && (me.ExpiresAt <= x.actor.Now() || !role.AtLeast(me.Subject.Role, role.Admin)) {
		return lost
	}
	return err
}
