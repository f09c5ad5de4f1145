package limit

import (
	"context"
	"sync"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/keylock"
)

// guesses counts, by address, the slow guesses that this process is checking.
type guesses struct {
	lines    keylock.Lines
	mu       sync.Mutex
	inFlight map[string]int
}

func (g *guesses) add(address string, change int) int {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.inFlight == nil {
		g.inFlight = map[string]int{}
	}
	n := g.inFlight[address] + change
	if g.inFlight[address] = n; n == 0 {
		delete(g.inFlight, address)
	}
	return n
}

// AllowGuess refuses an address that has used up its wrong guesses.
func (s *Service) AllowGuess(ctx context.Context) error {
	_, err := s.guessesLeft(ctx, caller.From(ctx).Network())
	return err
}

func (s *Service) guessesLeft(ctx context.Context, key string) (caller.Quota, error) {
	quota, err := s.count(ctx, Failures, key, 0)
	if err != nil {
		caller.From(ctx).Quota = quota
	}
	return quota, err
}

// HoldGuess is AllowGuess for a check that takes a while. It holds one of the address's remaining guesses
// until release, and waits while all are held, so that guesses sent at once cannot all get in first.
func (s *Service) HoldGuess(ctx context.Context) (release func(), err error) {
	address := caller.From(ctx).Network()
	leave, err := s.guesses.lines.Enter(ctx, address)
	if err != nil {
		return nil, err
	}
	defer leave()
	for {
		held := s.guesses.add(address, 0) // read first: a guess is counted before it is released
		quota, err := s.guessesLeft(ctx, address)
		if err != nil {
			return nil, err
		}
		if quota.Limit == 0 || held < quota.Remaining {
			s.guesses.add(address, +1)
			return func() { s.guesses.add(address, -1) }, nil
		}
		select {
		case <-time.After(10 * time.Millisecond):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// WrongGuess counts a wrong password or code against the caller's address.
func (s *Service) WrongGuess(ctx context.Context) {
	_ = s.TakeQuietly(ctx, Failures, caller.From(ctx).Network()) // the next guess is the one to refuse
}

// Client secrets are refused by a counter of their own, for each client. A backend relays its users' wrong passwords from
// its one address, which other clients may share, and neither must shut it out of refreshing and revoking.
func secretsKey(ctx context.Context, clientID string) string {
	return "secrets " + caller.From(ctx).Network() + " " + clientID
}

// AllowSecret is AllowGuess for a client's secret. The id is empty for every client that does not exist.
func (s *Service) AllowSecret(ctx context.Context, clientID string) error {
	_, err := s.guessesLeft(ctx, secretsKey(ctx, clientID))
	return err
}

// WrongSecret is WrongGuess for a client's secret. It reports whether this guess was the one that used the limit up.
func (s *Service) WrongSecret(ctx context.Context, clientID string) (tripped bool) {
	s.WrongGuess(ctx)
	quota, err := s.count(ctx, Failures, secretsKey(ctx, clientID), 1)
	return err == nil && quota.Limit > 0 && quota.Remaining == 0
}
