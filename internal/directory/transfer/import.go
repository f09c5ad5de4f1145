// Package transfer reads users from other systems' exports, and writes Mintmark's own.
package transfer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Audit *audit.Service
}

// Options shape an import.
type Options struct {
	// Format, Encoding and DateOrder are worked out from the file when they are empty.
	Format, Encoding, DateOrder string
	Firebase                    password.Firebase
	// Auth0Hashes is a password hash export, to be joined to the bulk export that is being imported.
	Auth0Hashes         io.Reader
	DryRun, SkipInvalid bool
	// Invalid is told of each record that cannot be imported.
	Invalid func(line int64, problem string)
	// Storing is called when the file has been read and checked.
	Storing func()
}

// Report counts the file's records.
type Report struct {
	Format string
	storage.Checked
	Invalid, NotUsers int64
	// Notes count, by what happened, the users who come in with less than they had.
	Notes map[string]int64
}

func (r *Report) count(notes []string) {
	for _, note := range notes {
		r.Notes[note]++
	}
}

// ErrInvalid means that nothing was imported, because some records cannot be.
var ErrInvalid = errors.New("some records are invalid")

// Import adds the file's users, all or none. It leaves alone every user who exists.
func (s *Service) Import(ctx context.Context, file io.Reader, o Options) (*Report, error) {
	c, err := newConverter(s.Core, o)
	if err != nil {
		return nil, err
	}
	staged, err := s.Store.BeginImport(ctx)
	if err != nil {
		return nil, err
	}
	defer staged.Close()
	r := &Report{Notes: map[string]int64{}}
	invalid := func(line int64, problem string) {
		r.Invalid++
		o.Invalid(line, problem)
	}
	seen := newTally(o)
	err = readRecords(file, o.Encoding, func(rec *record) error {
		account, err := c.convert(rec)
		switch {
		case errors.Is(err, errNotUser):
			if r.NotUsers++; errors.Is(err, errUnrelated) {
				seen.unrelated++
			}
			r.count(account.notes)
		case errors.As(err, new(fatal)):
			return fmt.Errorf("line %d: %w", rec.line, err)
		case err != nil:
			seen.invalid++
			invalid(rec.line, err.Error())
		default:
			seen.user([2]string{account.User.Email, account.User.Username})
			r.count(account.notes)
			if err := staged.Add(&account.Account, account.source); err != nil {
				return err
			}
		}
		return seen.check(rec.line)
	})
	if r.Format = c.format.name; err != nil {
		return nil, err
	}
	if n := int64(len(c.auth0Hashes)); n > 0 {
		r.Notes["the hash export has them and the bulk export does not, so they were not imported"] = n
	}
	if r.Checked, err = staged.Check(func(c storage.Clash) { invalid(c.Line, describeClash(c)) }); err != nil {
		return nil, err
	}
	if err := r.noteGroupsLeftOut(staged); err != nil {
		return nil, err
	}
	switch {
	case r.Invalid > 0 && !o.SkipInvalid:
		return r, ErrInvalid
	case r.New+r.Existing+r.Invalid == 0:
		return nil, fmt.Errorf("the file holds no users (other records: %d); check that it is the right export, and that a JSON list is at the top or under \"users\"", r.NotUsers)
	case o.DryRun || r.New == 0:
		return r, nil
	}
	o.Storing()
	return r, s.commit(staged, r)
}

func describeClash(c storage.Clash) string {
	if c.What == "groups" {
		return "groups " + errGroupsTooLong.Error() + ", once they are spelt as they are stored"
	}
	if c.Earlier != 0 {
		return fmt.Sprintf("%s is the same as on line %d", c.What, c.Earlier)
	}
	return c.What + " is taken by something else in the database, which is never overwritten"
}

func (s *Service) commit(staged *storage.Import, r *Report) (err error) {
	r.New, err = staged.Commit(func(tx *storage.Tx, added int64) error {
		if _, err := tx.ClaimFact(account.FirstUserFact, "import"); err != nil {
			return err
		}
		details := audit.Details{"users": strconv.FormatInt(added, 10), "format": r.Format}
		if r.NewGroups+r.JoinedGroups > 0 {
			details["groups_created"], details["groups_joined"] = strconv.FormatInt(r.NewGroups, 10), strconv.FormatInt(r.JoinedGroups, 10)
		}
		return s.Audit.Record(tx, audit.UsersImported, "", details)
	})
	if errors.Is(err, storage.ErrNotFound) {
		return errors.New("a group that the file names was deleted meanwhile; nothing was imported, so take it out of the file, or run it again to create it afresh")
	}
	if errors.Is(err, storage.ErrEmailTaken) || errors.Is(err, storage.ErrUsernameTaken) || errors.Is(err, storage.ErrDuplicate) {
		return fmt.Errorf("%w, perhaps by someone who signed up or created a group meanwhile; nothing was imported, so run it again", err)
	}
	return err
}
