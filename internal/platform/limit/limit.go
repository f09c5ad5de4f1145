// Package limit applies the rate limits.
package limit

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
)

// Name is a key under limits in the config.
type Name string

const (
	Login        Name = "login"
	Failures     Name = "failures"
	Register     Name = "register"
	Refresh      Name = "refresh"
	Logout       Name = "logout"
	Callback     Name = "callback"
	Authorize    Name = "authorize"
	Registration Name = "registration"
	Mail         Name = "mail"
	MailRequests Name = "mail_requests"
	API          Name = "api"
	Organization Name = "organization"
	// Repeats stands in for Refresh when an earlier refresh token gets its session's current one. It has no setting.
	Repeats Name = "refresh_repeats"
	// Assertions bounds the rows that one address makes us keep for self-registered clients. It has no setting.
	Assertions Name = "assertions"
	// WebhookTests bounds the tests that staff send to one endpoint. It has no setting.
	WebhookTests Name = "webhook_tests"
	// OwnData bounds a user's downloads of their data. It has no setting.
	OwnData Name = "own_data"
)

func (n Name) windows(l *config.Limits) []config.Window {
	if !l.Enabled {
		return nil
	}
	if narrow, wide := strings.CutSuffix(string(n), bySite); wide {
		windows := slices.Clone(Name(narrow).windows(l))
		for i := range windows {
			windows[i].Count *= siteFactor
		}
		return windows
	}
	switch n {
	case Login:
		return l.Login
	case Failures:
		return l.Failures
	case Register:
		return l.Register
	case Refresh:
		return l.Refresh
	case Logout:
		return l.Logout
	case Callback:
		return l.Callback
	case Authorize:
		return l.Authorize
	case Registration:
		return l.Registration
	case Assertions:
		return []config.Window{{Count: 600, Period: time.Minute}}
	case WebhookTests:
		return []config.Window{{Count: 20, Period: time.Minute}}
	case OwnData:
		return []config.Window{{Count: 5, Period: time.Hour}}
	case Mail:
		return l.Mail
	case MailRequests:
		return l.MailRequests
	case API:
		return l.API
	case Repeats:
		return []config.Window{{Count: 300, Period: time.Minute}}
	default:
		return l.Organization
	}
}

type Service struct {
	*core.Core
	local   memory
	guesses guesses
	// shared is nil without redis_url.
	shared *shared
}

func New(c *core.Core) *Service { return &Service{Core: c, shared: newShared(c)} }

func (s *Service) Close() error {
	if s.shared == nil {
		return nil
	}
	return s.shared.client.Close()
}

// usage is the state of one window. A window opens with its first request.
type usage struct {
	count int
	left  time.Duration
}

// Take counts a request against a limit, or refuses it. A refused request is not counted.
func (s *Service) Take(ctx context.Context, name Name, key string) error {
	quota, err := s.count(ctx, name, key, 1)
	who := caller.From(ctx)
	if quota.Limit > 0 && (err != nil || who.Quota.Limit == 0 || quota.Remaining < who.Quota.Remaining) {
		who.Quota = quota
	}
	return err
}

// TakeAddress is Take for the caller's address.
func (s *Service) TakeAddress(ctx context.Context, name Name) error {
	return s.Take(ctx, name, caller.From(ctx).Network())
}

// An IPv6 site is 65,536 networks, and has the allowance of siteFactor of them.
const (
	bySite     = "_by_site"
	siteFactor = 16
)

// TakeStranger is TakeAddress for a request that makes us store or fetch something for nobody in particular. Each
// purpose is counted apart.
func (s *Service) TakeStranger(ctx context.Context, name Name, purpose string) error {
	who := caller.From(ctx)
	if err := s.Take(ctx, name, purpose+who.Network()); err != nil || !who.Addr.Is6() {
		return err
	}
	return s.Take(ctx, name+bySite, purpose+who.Site())
}

// TakeQuietly is Take for a limit whose state the caller must not learn from the headers.
func (s *Service) TakeQuietly(ctx context.Context, name Name, key string) error {
	_, err := s.count(ctx, name, key, 1)
	return err
}

// Spent reports whether Take would refuse, and counts nothing.
func (s *Service) Spent(ctx context.Context, name Name, key string) bool {
	_, err := s.count(ctx, name, key, 0)
	return err != nil
}

// count adds cost to every window if all have room, and describes the one that binds most.
func (s *Service) count(ctx context.Context, name Name, key string, cost int) (tightest caller.Quota, err error) {
	windows := name.windows(&s.Config().Limits)
	if len(windows) == 0 || key == "" { // the command line has no address
		return tightest, nil
	}
	usages, allowed := s.add(ctx, name, key, windows, cost)
	for i, w := range windows {
		q := caller.Quota{Limit: w.Count, Remaining: max(w.Count-usages[i].count, 0), Reset: usages[i].left}
		if i == 0 || q.Remaining < tightest.Remaining || q.Remaining == tightest.Remaining && q.Reset > tightest.Reset {
			tightest = q
		}
	}
	if !allowed {
		err = fault.Say(fault.RateLimited, "error.rate_limited", "wait", tightest.Reset).After(tightest.Reset)
	}
	return tightest, err
}

// add counts in this process even beside Redis, so that an outage gives nobody a fresh start here.
func (s *Service) add(ctx context.Context, name Name, key string, windows []config.Window, cost int) ([]usage, bool) {
	if s.shared != nil {
		if usages, allowed, answered := s.shared.add(ctx, name, key, windows, cost); answered {
			if allowed && cost > 0 {
				s.local.add(name, key, windows, cost, s.Now())
			}
			return usages, allowed
		}
	}
	return s.local.add(name, key, windows, cost, s.Now())
}
