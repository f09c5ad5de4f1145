package feed

import (
	"context"
	"sync"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// index finds revocations by what they name.
type index struct {
	mu    sync.RWMutex
	named map[name]struct{}
}

type name struct{ claim, value string }

func newIndex(rows []storage.Revocation) *index {
	i := &index{named: make(map[name]struct{}, len(rows))}
	i.add(rows)
	return i
}

func (i *index) add(rows []storage.Revocation) {
	i.mu.Lock()
	defer i.mu.Unlock()
	for _, r := range rows {
		i.named[name{r.Claim, r.Value}] = struct{}{}
	}
}

func (i *index) voids(claims *token.Access) bool {
	i.mu.RLock()
	defer i.mu.RUnlock()
	for _, n := range []name{{"sid", claims.SessionID}, {"jti", claims.ID}, {"kid", claims.KeyID}} {
		if _, found := i.named[n]; found {
			return true
		}
	}
	return false
}

// Revoked answers from memory what a follower would. It fails when the database has not just confirmed that nothing is missing.
func (s *Service) Revoked(ctx context.Context, claims *token.Access) (bool, error) {
	now, err := s.vouched(ctx)
	if err != nil {
		return false, fault.Busy(err)
	}
	return now.index.voids(claims), nil
}
