// Package lockout bounds the wrong guesses at an account, across replicas and however many come at once.
package lockout

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/keylock"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// lease is how long a guess may take before its place is given up, which matters only when a replica dies.
const lease = password.MaxWait + 5*time.Second

// Wrong codes add up until a right one, because six digits fall to a patient guesser who stays under any window.
// The memory is there only so that the counts of deleted users go.
const (
	codeMemory      = 365 * 24 * time.Hour
	longestCodeLock = 30 * 24 * time.Hour
)

type Service struct {
	*core.Core
	Limits *limit.Service
	Audit  *audit.Service
	// lines lets only the first of this process's guesses at a target poll the database.
	lines keylock.Lines
	// reserving lets few reservations run at a time, so that a crowd of logins cannot take every connection and core from refreshes.
	reserving chan struct{}
}

func New(c *core.Core, limits *limit.Service, log *audit.Service) *Service {
	return &Service{Core: c, Limits: limits, Audit: log, reserving: make(chan struct{}, runtime.GOMAXPROCS(0))}
}

// Settle gives back the attempt of a right guess, in the transaction that acts on it, so that one commit does both.
type Settle func(*storage.Tx) error

// Guess runs check if the target has an attempt left, and turns a wrong guess into invalid_credentials.
// Each guess holds one of the remaining attempts while it runs, and further guesses wait for it.
// A check that acts on a right guess calls its Settle in that transaction, and returns the transaction's error.
func (s *Service) Guess(ctx context.Context, t Target, wrong words.Phrase, check func(Settle) (bool, error)) error {
	release, err := s.Limits.HoldGuess(ctx)
	if err != nil {
		return err
	}
	defer release()
	counted := s.Config().Lockout.Attempts > 0
	if counted {
		if err := s.reserve(ctx, t); err != nil {
			return err
		}
	}
	settled := !counted
	right, checkErr := check(func(tx *storage.Tx) error {
		if settled {
			return nil
		}
		tx.AfterCommit(func() { settled = true })
		return s.settle(tx, t, true, nil)
	})
	var refusal *fault.Error
	if !right && checkErr == nil {
		refusal = fault.Of(fault.InvalidCredentials, wrong)
		s.Limits.WrongGuess(ctx)
	}
	// After an outage the lease frees the attempt: check's commit may have landed, and a second wait would tell a right guess from a wrong one.
	if refusal == nil && (settled || errors.Is(checkErr, storage.ErrUnavailable)) {
		return checkErr
	}
	err = s.Store.Write(ctx, func(tx *storage.Tx) error {
		if refusal != nil {
			if err := s.Audit.Record(tx, audit.LoginFailed, t.userID, audit.Details{"reason": "wrong_" + t.what}); err != nil || !counted {
				return err
			}
		}
		return s.settle(tx, t, right, refusal)
	})
	if err == nil && refusal != nil {
		return refusal
	}
	return cmp.Or(err, checkErr)
}

var errAllInFlight = errors.New("every remaining attempt is being checked")

func (s *Service) reserve(ctx context.Context, t Target) error {
	ctx, cancel := context.WithTimeout(ctx, lease+5*time.Second)
	defer cancel()
	leave, err := s.lines.Enter(ctx, t.id)
	if err != nil {
		return err
	}
	defer leave()
	for pause := 5 * time.Millisecond; ; pause = min(2*pause, 100*time.Millisecond) {
		if err := s.reserveInTurn(ctx, t); !errors.Is(err, errAllInFlight) {
			return err
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (s *Service) reserveInTurn(ctx context.Context, t Target) error {
	select {
	case s.reserving <- struct{}{}:
		defer func() { <-s.reserving }()
	case <-ctx.Done():
		return ctx.Err()
	}
	// A target with no failure and no other guess in flight has no row, and that is almost every one.
	if opened, err := s.Store.OpenLockout(ctx, t.id, s.Now().Add(lease)); opened || err != nil {
		return err
	}
	return s.Store.Write(ctx, func(tx *storage.Tx) error { return s.tryReserve(tx, t) })
}

func (s *Service) tryReserve(tx *storage.Tx, t Target) error {
	l, now, err := s.load(tx, t)
	if err != nil {
		return err
	}
	if err := refuseLocked(l, now); err != nil {
		return err
	}
	// With none in flight one may always go, even if lockout.attempts has just been lowered.
	if l.InFlight > 0 && l.Failures+l.InFlight >= s.Config().Lockout.Attempts {
		return errAllInFlight
	}
	l.InFlight++
	l.LeaseUntil = now.Add(lease)
	return save(tx, l)
}

func refuseLocked(l *storage.Lockout, now storage.Time) error {
	if wait := l.LockedUntil.Sub(now); wait > 0 {
		return fault.Say(fault.AccountLocked, "error.locked", "wait", wait).After(wait)
	}
	return nil
}

// settle gives the attempt back. It counts it when there is a refusal, to which it adds the attempts left.
func (s *Service) settle(tx *storage.Tx, t Target, right bool, refusal *fault.Error) error {
	l, now, err := s.load(tx, t)
	if err != nil {
		return err
	}
	// A lock can overtake a guess only if its reservation was lost, as in a crash of the database. It is one too many, and gets no verdict.
	if err := refuseLocked(l, now); err != nil {
		return err
	}
	l.InFlight = max(l.InFlight-1, 0)
	if right {
		l.Failures, l.Locks = 0, 0
	}
	if refusal == nil {
		return save(tx, l)
	}
	rules := s.Config().Lockout
	switch l.Failures++; {
	case t.what == whatCode:
		l.WindowEnds = now.Add(codeMemory)
	case l.Failures == 1:
		l.WindowEnds = now.Add(rules.Window)
	}
	refusal.RemainingAttempts = new(max(rules.Attempts-l.Failures, 0))
	if l.Failures >= rules.Attempts {
		length := lockLength(rules.Duration, l.Locks)
		if l.Failures, l.LockedUntil = 0, now.Add(length); t.what == whatCode {
			l.Locks++
		}
		if err := s.Audit.Record(tx, audit.LoginLocked, t.userID, audit.Details{"what": t.what, "for": length.String()}); err != nil {
			return err
		}
	}
	return save(tx, l)
}

// lockLength doubles with each earlier lock.
func lockLength(first time.Duration, earlier int) time.Duration {
	length := first
	for ; earlier > 0 && length < longestCodeLock; earlier-- {
		length = min(2*length, longestCodeLock)
	}
	return length
}

// load locks the counter and drops whatever in it has lapsed.
func (s *Service) load(tx *storage.Tx, t Target) (*storage.Lockout, storage.Time, error) {
	l, err := tx.LockLockout(t.id)
	if err != nil {
		return nil, 0, err
	}
	now := s.Now()
	if now >= l.WindowEnds {
		l.Failures, l.Locks = 0, 0
	}
	if now >= l.LeaseUntil {
		l.InFlight = 0
	}
	if now >= l.LockedUntil {
		l.LockedUntil = 0
	}
	return l, now, nil
}

func save(tx *storage.Tx, l *storage.Lockout) error {
	if l.Failures == 0 && l.Locks == 0 && l.InFlight == 0 && l.LockedUntil == 0 {
		return tx.DeleteLockout(l.ID)
	}
	l.ExpiresAt = max(l.WindowEnds, l.LockedUntil, l.LeaseUntil)
	return tx.UpdateLockout(l)
}
