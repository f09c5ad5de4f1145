package limit

import (
	"context"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
)

// repeats is the limit on answers to an earlier refresh token. It has no setting.
const repeats Name = "refresh_repeats"

const repeatsPerMinute = 300

// Spent reports whether Take would refuse, and counts nothing.
func (s *Service) Spent(ctx context.Context, name Name, key string) bool {
	_, err := s.count(ctx, name, key, 0)
	return err != nil
}

// TakeRepeat is Take, in place of Refresh, for an earlier refresh token that gets its session's current one.
func (s *Service) TakeRepeat(ctx context.Context, key string) error {
	if !s.Config().Limits.Enabled {
		return nil
	}
	usages, allowed := s.add(ctx, repeats, key, []config.Window{{Count: repeatsPerMinute, Period: time.Minute}}, 1)
	left := usages[0].left
	caller.From(ctx).Quota = caller.Quota{Limit: repeatsPerMinute, Remaining: max(repeatsPerMinute-usages[0].count, 0), Reset: left}
	if !allowed {
		return &fault.Error{Code: fault.RateLimited, Detail: "Too many requests. Try again in " + fault.Wait(left) + ".", RetryAfter: left}
	}
	return nil
}
