package webhook

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/mintmark/mintmark/storage"
)

const expiryBatch = 500

// loss is the deliveries to one endpoint that were given up, with the times of the first and last of their events.
type loss struct {
	count    int64
	from, to storage.Time
}

type losses map[string]loss

func (l losses) add(jobs []storage.Job) losses {
	for _, job := range jobs {
		before, at := l[job.Lane], job.ExpiresAt.Add(-retryFor)
		l[job.Lane] = loss{before.count + 1, min(cmp.Or(before.from, at), at), max(before.to, at)}
	}
	return l
}

// Expire gives up the deliveries whose three days are over, whether or not this replica knows their endpoint.
// However many they are, it logs one line for each endpoint.
func (s *Service) Expire(ctx context.Context) error {
	all, now := losses{}, s.Now()
	defer func() {
		for id, lost := range all {
			s.Log.Error("gave up on a webhook's deliveries; the audit log has their events", "webhook", id, "deliveries", lost.count,
				"events_from", lost.from.UTC().Format(time.RFC3339), "events_to", lost.to.UTC().Format(time.RFC3339))
		}
	}()
	more, err := s.Store.Read(ctx).HasDueJob(jobKind, now.Add(maxBackoff)) // none is ever put off for longer, so this finds any
	for more && err == nil && ctx.Err() == nil {
		var jobs []storage.Job
		err = s.Store.WriteBatch(ctx, func(tx *storage.Tx) (err error) {
			if jobs, err = tx.TakeExpiredJobs(jobKind, now, expiryBatch); err != nil {
				return err
			}
			batch := losses{}.add(jobs)
			for _, id := range slices.Sorted(maps.Keys(batch)) {
				if err := tx.NoteWebhook(storage.Webhook{ID: id, GivenUp: batch[id].count, GivenUpAt: now}); err != nil {
					return err
				}
			}
			return nil
		})
		if more = len(jobs) == expiryBatch; err == nil {
			all.add(jobs)
		}
	}
	return err
}
