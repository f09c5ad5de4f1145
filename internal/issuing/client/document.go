package client

import (
	"context"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/platform/fetch"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// Client ID metadata documents (draft-ietf-oauth-client-id-metadata-document). The copy is a row, so that the replicas share
// it, and it outlasts both an outage of its host and a restart.

const maxDocumentBytes = 16 << 10

// document returns the copy that is to be used now. row is the stored one, or nil.
func (r *Registry) document(ctx context.Context, id string, row *storage.Registration) (*storage.Registration, error) {
	switch {
	case row == nil || row.Withdrawn:
		return r.fetchAnew(ctx, id)
	case r.Now() < row.FreshUntil:
		return row, nil
	// One that a user has approved is bounded by its freshness alone. A hosted client's address may have used its limit up.
	case !row.Kept() && r.Limits.TakeAddress(ctx, limit.Registration) != nil:
		return row, nil
	}
	var claimed bool
	err := r.Store.Write(ctx, func(tx *storage.Tx) (err error) {
		claimed, err = tx.ClaimDocument(row, r.Now().Add(fetch.MinFresh))
		return err
	})
	if !claimed || err != nil {
		return row, err
	}
	fetched, withdrawn, refusal := r.fetchDocument(ctx, id)
	if refusal != nil && !withdrawn {
		r.Log.Warn("a client's metadata document cannot be fetched, so its last good copy is used", "client_id", id, "error", refusal)
		return row, nil
	}
	if row.Withdrawn = withdrawn; !withdrawn {
		row.Metadata, row.FreshUntil, row.ExpiresAt = fetched.Metadata, fetched.FreshUntil, r.Now().Add(unapprovedTTL)
	}
	if err := r.saveDocument(ctx, row); err != nil {
		return nil, err
	}
	return row, refusal
}

// fetchAnew is for a document of which there is no good copy. A failure is not remembered, so each try counts against the caller.
func (r *Registry) fetchAnew(ctx context.Context, id string) (*storage.Registration, error) {
	if r.Limits.Spent(ctx, limit.Registration, network(ctx)) { // so that nobody waits in line only to be refused
		return nil, r.Limits.TakeAddress(ctx, limit.Registration)
	}
	leave, err := r.fetching.Enter(ctx, network(ctx)+" "+id)
	if err != nil {
		return nil, err
	}
	defer leave()
	tx := r.Store.Read(ctx)
	row, err := r.registration(tx, id)
	if err != nil || row != nil && !row.Withdrawn {
		return row, err
	}
	if ending, err := tx.ClientEnding(id); ending || err != nil {
		return nil, fault.Busy(errors.Join(err, errors.New("the sessions of an earlier client with this id are still being deleted")))
	}
	if err := r.Limits.TakeAddress(ctx, limit.Registration); err != nil {
		return nil, err
	}
	fetched, _, err := r.fetchDocument(ctx, id)
	switch {
	case err != nil:
		return nil, err
	case row == nil:
		return fetched, r.insert(ctx, fetched)
	}
	row.Metadata, row.FreshUntil, row.Withdrawn, row.ExpiresAt = fetched.Metadata, fetched.FreshUntil, false, r.Now().Add(unapprovedTTL)
	return row, r.saveDocument(ctx, row)
}

func (r *Registry) saveDocument(ctx context.Context, row *storage.Registration) error {
	return r.Store.Write(ctx, func(tx *storage.Tx) error { return tx.SaveDocument(row) })
}

// fetchDocument also tells an owner's doing from what may be an outage.
func (r *Registry) fetchDocument(ctx context.Context, id string) (_ *storage.Registration, withdrawn bool, err error) {
	fetched, err := r.Fetcher.Get(ctx, fetch.Request{URL: id, MaxBytes: maxDocumentBytes})
	if failure := (*fetch.Failure)(nil); errors.As(err, &failure) {
		return nil, failure.Gone, fault.New(fault.InvalidClient, "The app's metadata document could not be fetched: "+failure.Reason+".").Because(err)
	} else if err != nil {
		return nil, false, err
	}
	m, err := readDocument(id, fetched.Body)
	if err != nil {
		return nil, !errors.Is(err, errNotJSON), fault.New(fault.InvalidClient, "The app's metadata document is not usable: "+fault.From(err).Detail)
	}
	return &storage.Registration{ID: id, Metadata: m.encode(), FreshUntil: r.Now().Add(fetched.FreshFor)}, false, nil
}

func readDocument(id string, body []byte) (*Metadata, error) {
	sent, err := readMembers(body)
	if err != nil {
		return nil, err
	}
	var named string
	if member(sent, "client_id", &named, "a string") != nil || named != id {
		return nil, badMetadata("client_id must be the document's own URL, exactly.")
	}
	m, err := readMetadata(sent, MethodNone)
	if err == nil && (m.hasSecret() || sent.has("client_secret") || sent.has("client_secret_expires_at")) {
		return nil, badMetadata("a public document can share no secret, so token_endpoint_auth_method must be none or private_key_jwt, with no client_secret.")
	}
	return m, err
}
