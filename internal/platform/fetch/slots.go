package fetch

import "sync"

// Fetches for strangers that may be under way at once. One site's share is small, so that its slow hosts hold up nobody else.
const (
	maxFetches     = 256
	maxSiteFetches = 8
)

type slots struct {
	mu     sync.Mutex
	total  int
	bySite map[string]int
}

func (s *slots) take(site string) (release func(), ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.total >= maxFetches || s.bySite[site] >= maxSiteFetches {
		return nil, false
	}
	if s.bySite == nil {
		s.bySite = map[string]int{}
	}
	s.total++
	s.bySite[site]++
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.total--
		if s.bySite[site]--; s.bySite[site] == 0 {
			delete(s.bySite, site)
		}
	}, true
}
