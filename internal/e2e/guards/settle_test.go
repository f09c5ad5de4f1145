package guards

import (
	"errors"
	"testing"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/login/lockout"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
)

func TestAGuessThatIsInterrupted(t *testing.T) {
	Each(t, proxied, func(t *testing.T, s *Server) {
		ctx := caller.With(t.Context(), &caller.Info{})
		guess := func(login string, check func(lockout.Settle) (bool, error)) error {
			return s.App.Lockout.Guess(ctx, lockout.UnknownLogin(login), words.Say("error.wrong_login"), check)
		}

		t.Log("the database loses its reservation, and others use up the attempts: it gets no verdict")
		for login, verdict := range map[string]func(lockout.Settle) (bool, error){
			"wrong@example.com":     func(lockout.Settle) (bool, error) { return false, nil },
			"confirmed@example.com": func(lockout.Settle) (bool, error) { return true, nil },
			"signed-in@example.com": func(settle lockout.Settle) (bool, error) { return true, s.App.Store.Write(ctx, settle) },
		} {
			err := guess(login, func(settle lockout.Settle) (bool, error) {
				s.DB.Exec(t, "DELETE FROM mintmark_lockouts")
				locksAtFive(func(n int) *Response {
					return s.Post(Auth+"/login", J{"email": login, "password": "wrong"}, network(n))
				})
				return verdict(settle)
			})
			if !fault.Is(err, fault.AccountLocked) {
				t.Errorf("%s: %v", login, err)
			}
		}

		t.Log("its commit goes unanswered: it may have landed, so the attempt is not given back again")
		s.DB.Exec(t, "DELETE FROM mintmark_lockouts")
		err := guess("ada", func(lockout.Settle) (bool, error) { return true, storage.ErrUnavailable })
		Equal(t, errors.Is(err, storage.ErrUnavailable), true)
		Equal(t, s.DB.Count(t, "mintmark_lockouts WHERE in_flight = 1"), 1)

		t.Log("its transaction is rolled back: the attempt is given back all the same")
		s.DB.Exec(t, "DELETE FROM mintmark_lockouts")
		refused := errors.New("refused")
		err = guess("ada", func(settle lockout.Settle) (bool, error) {
			return true, s.App.Store.Write(ctx, func(tx *storage.Tx) error { return errors.Join(settle(tx), refused) })
		})
		Equal(t, errors.Is(err, refused), true)
		Equal(t, s.DB.Count(t, "mintmark_lockouts"), 0)
	})
}
