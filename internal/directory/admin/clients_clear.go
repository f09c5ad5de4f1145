package admin

import (
	"context"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/storage"
)

// clearingWait is how long a change waits for the earlier sessions and consents of its client's id to go.
const clearingWait = 20 * time.Second

// onceCleared repeats a change that must inherit no sessions or consents. When there are more than one transaction can delete,
// the change only ends them, and reports that some are left.
func (a Actor) onceCleared(ctx context.Context, id string, change func() (left bool, err error)) error {
	wait, cancel := context.WithTimeout(ctx, clearingWait)
	defer cancel()
	for {
		if left, err := change(); err != nil || !left {
			return err
		}
		if err := a.Sessions.Drain.Await(wait, func(e storage.Ending) bool { return e.UserID == "" && e.ClientID == id }); err != nil {
			return stillClearing(err)
		}
	}
}

func stillClearing(cause error) error {
	busy := fault.Busy(cause)
	busy.Detail = "The earlier sessions of this client id are still being deleted. Try again shortly."
	return busy
}
