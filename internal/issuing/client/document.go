package client

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/fetch"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// Client ID metadata documents (draft-ietf-oauth-client-id-metadata-document). The copy is a row, so that the replicas share
// it, and it outlasts both an outage of its host and a restart.

const (
	maxDocumentBytes = 16 << 10
	// withdrawnGrace is how long sessions outlast their document, whose 404 may be a botched deployment. A client that is
	// refused drops its tokens.
	withdrawnGrace = 24 * time.Hour
	// maxCopyAge is how long a copy is good for new sign-ins. A host that has changed hands may never answer 404.
	maxCopyAge = 24 * time.Hour
)

func errWithdrawn() error {
	return fault.New(fault.InvalidClient, "The app's metadata document is gone, or is no longer usable.")
}

// RequireDocument refuses a new authorization for a client whose document has been withdrawn, or out of reach for too long.
func (r *Registry) RequireDocument(c *config.Client) error {
	if c.Self != nil && IsDocumentID(c.ID) && r.lapsed(c.Self) {
		return errWithdrawn()
	}
	return nil
}

func (r *Registry) lapsed(row *storage.Registration) bool {
	var m Metadata
	return row.WithdrawnAt != 0 || json.Unmarshal([]byte(row.Metadata), &m) != nil || r.Now().Sub(cmp.Or(storage.Time(m.FetchedAt), row.CreatedAt)) > maxCopyAge
}

// document returns the copy that is to be used now. row is the stored one, or nil. A user's visit looks again at once
// for one that has lapsed.
func (r *Registry) document(ctx context.Context, id string, row *storage.Registration, visit bool) (_ *storage.Registration, err error) {
	due := func() bool {
		return row == nil || !row.Blocked && (r.Now() >= row.FreshUntil || visit && r.lapsed(row))
	}
	var refusal error
	if due() {
		leave, err := r.fetching.Enter(ctx, id)
		if err != nil {
			return nil, err
		}
		defer leave()
		if row, err = r.registration(r.Store.Read(ctx), id); err == nil && due() {
			row, refusal, err = r.refetch(ctx, id, row)
		}
		if err != nil {
			return nil, err
		}
	}
	if row == nil || !row.Blocked && (visit && r.lapsed(row) || row.WithdrawnAt != 0 && r.Now().Sub(row.WithdrawnAt) >= withdrawnGrace) {
		return nil, cmp.Or(refusal, errWithdrawn())
	}
	return row, nil
}

// refetch stores what it learns. refusal says why the host gave no good document, and err why it was not asked.
func (r *Registry) refetch(ctx context.Context, id string, row *storage.Registration) (_ *storage.Registration, refusal, err error) {
	// The stale copy of an approved client is fetched once a minute at most, so no stranger can keep that from happening.
	routine := row != nil && row.Kept() && r.Now() >= row.FreshUntil
	if !routine {
		if err := r.Limits.TakeStranger(ctx, limit.Registration, ""); err != nil {
			return nil, nil, err
		}
	}
	fetched, err := r.Fetcher.Get(ctx, fetch.Request{URL: id, MaxBytes: maxDocumentBytes, Routine: routine})
	var m *Metadata
	var withdrawn bool
	if failure := (*fetch.Failure)(nil); errors.As(err, &failure) {
		withdrawn, refusal = failure.Final, fault.New(fault.InvalidClient, "The app's metadata document could not be fetched: "+failure.Reason+".").Because(err)
	} else if err != nil {
		return nil, nil, err
	} else if m, err = readDocument(id, fetched.Body); err != nil {
		withdrawn, refusal = !errors.Is(err, errNoAttempt), fault.New(fault.InvalidClient, "The app's metadata document is not usable: "+fault.From(err).Detail)
	}
	now := r.Now()
	if refusal == nil {
		m.FetchedAt = int64(now)
	}
	if row != nil && refusal == nil && m.Method != MethodKey && usesKeys(row) {
		if err := r.retire(ctx, row); err != nil {
			return nil, nil, err
		}
		row = nil
	}
	switch {
	case row == nil && refusal != nil:
		return nil, refusal, nil
	case row == nil:
		row = &storage.Registration{ID: id, Metadata: m.encode(), FreshUntil: now.Add(fetched.FreshFor)}
		return row, nil, r.insert(ctx, row)
	}
	if refusal == nil {
		row.Metadata, row.WithdrawnAt, row.FreshUntil, row.ExpiresAt = m.encode(), 0, now.Add(fetched.FreshFor), max(row.ExpiresAt, now.Add(unapprovedTTL))
	} else {
		r.Log.Warn("a client's metadata document cannot be had, so its last good copy is kept", "client_id", id, "error", refusal)
		if row.FreshUntil = now.Add(fetch.MinFresh); withdrawn {
			row.WithdrawnAt = cmp.Or(row.WithdrawnAt, now)
		}
	}
	return row, refusal, r.Store.Write(ctx, func(tx *storage.Tx) error { return tx.SaveDocument(row) })
}

func usesKeys(row *storage.Registration) bool {
	var m Metadata
	return json.Unmarshal([]byte(row.Metadata), &m) != nil || m.Method == MethodKey
}

// retire deletes a client whose document has dropped its keys, so that it starts again as a new one. Its refresh tokens,
// of any age, would otherwise work without them.
func (r *Registry) retire(ctx context.Context, row *storage.Registration) error {
	return r.Store.Write(ctx, func(tx *storage.Tx) error {
		taken, err := tx.TakeRegistration(row.ID, r.Now())
		switch {
		case errors.Is(err, storage.ErrNotFound): // whoever deleted it has ended its sessions
			return nil
		case err != nil:
			return err
		case taken.Serial != row.Serial:
			return fault.Busy(errors.New("the client was blocked or replaced while its document was fetched"))
		}
		if _, err := r.EndSessions(tx, row.ID); err != nil || !taken.Kept() {
			return err
		}
		return r.Audit.Record(tx, audit.ClientDeleted, "", audit.Details{"client_id": row.ID, "reason": "keys_dropped"})
	})
}

func readDocument(id string, body []byte) (*Metadata, error) {
	sent, err := readMembers(body)
	if err != nil {
		return nil, err
	}
	if !sent.has("client_id") {
		return nil, fault.New(fault.InvalidClientMetadata, "client_id is missing, and must be the document's own URL, exactly.").Because(errNoAttempt)
	}
	var named string
	if member(sent, "client_id", &named, "a string") != nil || named != id {
		return nil, badMetadata("client_id must be the document's own URL, exactly.")
	}
	// One that names no method is public, unless it lists those that it can use, and none is not among them.
	method, listed := MethodNone, []string{MethodNone}
	if member(sent, "token_endpoint_auth_methods_supported", &listed, "a list") == nil && !slices.Contains(listed, MethodNone) {
		method = MethodKey
	}
	m, err := readMetadata(sent, method)
	if err == nil && (m.hasSecret() || sent.has("client_secret") || sent.has("client_secret_expires_at")) {
		return nil, badMetadata("a public document can share no secret, so token_endpoint_auth_method must be none or private_key_jwt, with no client_secret.")
	}
	return m, err
}
