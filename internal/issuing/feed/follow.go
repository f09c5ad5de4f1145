package feed

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/storage"
)

const (
	// maxWait is in seconds, and below the idle timeout of most proxies.
	maxWait = 50
	// maxHeld bounds the memory that waiting followers take.
	maxHeld = 2000
	// maxSilence is how long what was read still counts as current.
	maxSilence = time.Second
)

// Entry has one of its three ids.
type Entry struct {
	SessionID string `json:"sid,omitempty"`
	TokenID   string `json:"jti,omitempty"`
	KeyID     string `json:"kid,omitempty"`
	// Until is when the last token that the entry voids expires anyway, in Unix seconds.
	Until int64 `json:"until"`
}

// Page is one answer to a follower.
type Page struct {
	Cursor  string  `json:"cursor"`
	More    bool    `json:"more"`
	Revoked []Entry `json:"revoked"`
}

// Follow returns what came after a cursor, waiting up to some seconds for there to be any. A replica that
// cannot read the database gives no page at all, because every last page says that nothing is missing.
func (s *Service) Follow(ctx context.Context, cursor, wait string) (*Page, error) {
	seconds, ok := input.Capped(cmp.Or(wait, "0"), maxWait)
	if !ok {
		return nil, fault.Invalid("wait", "must be a whole number of seconds")
	}
	after, known := s.parse(cursor)
	now := s.catchUp(ctx, after)
	if known && now.loaded && after == now.head {
		s.hold(ctx, now, after, time.Duration(seconds)*time.Second)
	}
	now, err := s.vouched(ctx)
	if err != nil {
		return nil, fault.Busy(err)
	}
	if after > now.head {
		after = 0
	}
	return s.page(now, after), nil
}

// vouched returns a snapshot that the database has just confirmed. A poll that hangs has not failed yet, so it is waited for.
func (s *Service) vouched(ctx context.Context) (*snapshot, error) {
	polled := *s.polled.Load()
	if s.current.Load().failure == nil && time.Since(*s.readAt.Load()) > maxSilence {
		select {
		case <-polled:
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-s.released:
			return nil, errors.New("the server is stopping")
		}
	}
	now := s.current.Load()
	return now, now.failure
}

func (s *Service) parse(cursor string) (seq int64, known bool) {
	digits, ours := strings.CutPrefix(cursor, s.prefix)
	if seq, err := strconv.ParseInt(digits, 10, 64); ours && err == nil && seq >= 0 {
		return seq, true
	}
	return 0, false
}

// catchUp gives this replica time to read what another has already published. The first poll that ends may
// have begun too early, so it waits for two.
func (s *Service) catchUp(ctx context.Context, seq int64) *snapshot {
	for range 2 {
		polled := *s.polled.Load()
		if now := s.current.Load(); now.loaded && now.head >= seq || now.failure != nil {
			break
		}
		select {
		case <-polled:
		case <-ctx.Done():
		case <-s.released:
		}
	}
	return s.current.Load()
}

func (s *Service) hold(ctx context.Context, now *snapshot, after int64, wait time.Duration) {
	defer s.held.Add(-1)
	if s.held.Add(1) > maxHeld {
		return
	}
	timeout := time.After(wait)
	for now.head == after && now.failure == nil {
		select {
		case <-now.replaced:
			now = s.current.Load()
			continue
		case <-timeout:
		case <-ctx.Done():
		case <-s.released:
		}
		break
	}
}

func (s *Service) page(from *snapshot, after int64) *Page {
	first, _ := slices.BinarySearchFunc(from.entries, after+1, func(r storage.Revocation, seq int64) int { return cmp.Compare(r.Seq, seq) })
	rows, last := from.entries[first:], from.head
	p := &Page{More: len(rows) > pageSize, Revoked: make([]Entry, 0, min(len(rows), pageSize))}
	if p.More {
		rows, last = rows[:pageSize], rows[pageSize-1].Seq
	}
	p.Cursor = s.prefix + strconv.FormatInt(last, 10)
	now := s.Now()
	for _, r := range rows {
		entry := Entry{Until: r.ExpiresAt.Unix()}
		switch r.Claim {
		case "sid":
			entry.SessionID = r.Value
		case "jti":
			entry.TokenID = r.Value
		default:
			entry.KeyID = r.Value
		}
		if !expired(r, now) {
			p.Revoked = append(p.Revoked, entry)
		}
	}
	return p
}
