package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/directory/transfer"
)

// mostProblems is how many invalid records are listed when they stop the import. With --skip-invalid, all are.
const mostProblems = 100

func (c *cli) usersImportCommand() *cobra.Command {
	var o transfer.Options
	cmd := &cobra.Command{Use: "import FILE", Short: "Import users from CSV, JSON Lines, or an export of Auth0, Supabase, Firebase, Keycloak, Django, Clerk and others", Args: arguments(1)}
	flags := cmd.Flags()
	flags.StringVar(&o.Format, "format", "", "`FORMAT`: "+transfer.Formats+" (default: detected)")
	flags.BoolVar(&o.DryRun, "dry-run", false, "check everything, and change nothing")
	flags.BoolVar(&o.SkipInvalid, "skip-invalid", false, "import the valid records even if others are not")
	flags.StringVar(&o.Encoding, "encoding", "", "the `NAME` of a code page, such as windows-1252 (default: Unicode)")
	flags.StringVar(&o.DateOrder, "date-order", "", "`ORDER` in dates such as 01/02/2024: dmy or mdy")
	flags.StringVar(&o.Firebase.SignerKey, "firebase-signer-key", "", "Firebase's base64_signer_key")
	flags.StringVar(&o.Firebase.SaltSeparator, "firebase-salt-separator", "", "Firebase's base64_salt_separator")
	flags.IntVar(&o.Firebase.Rounds, "firebase-rounds", 0, "Firebase's rounds")
	flags.IntVar(&o.Firebase.MemCost, "firebase-mem-cost", 0, "Firebase's mem_cost")
	hashes := flags.String("auth0-hashes", "", "Auth0's password hash export, as a `FILE` to join to its bulk export")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		file := os.Stdin
		if args[0] != "-" {
			if file, err = os.Open(args[0]); err != nil {
				return fmt.Errorf("%w; name the file to import, or - for standard input", err)
			}
			defer file.Close()
		}
		if *hashes != "" {
			joined, err := os.Open(*hashes)
			if err != nil {
				return fmt.Errorf("%w; check --auth0-hashes", err)
			}
			defer joined.Close()
			o.Auth0Hashes = joined
		}
		schema := app.Create
		if o.DryRun {
			schema = app.Rehearse
		}
		return c.withApp(schema, func(ctx context.Context, a *app.App, _ []string) error { return importUsers(ctx, a, file, o) })(cmd, args)
	}
	return cmd
}

func importUsers(ctx context.Context, a *app.App, file *os.File, o transfer.Options) error {
	meter, listed := newProgress(file), 0
	if o.DryRun { // it may have a throwaway database to remove
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
		defer stop()
		meter.file = interruptible(ctx, file)
		if o.Auth0Hashes != nil {
			o.Auth0Hashes = interruptible(ctx, o.Auth0Hashes)
		}
	}
	o.Storing = func() { meter.show("Storing the users…") }
	o.Invalid = func(line int64, problem string) {
		if listed++; listed <= mostProblems || o.SkipInvalid {
			meter.show("")
			fmt.Fprintf(os.Stderr, "line %d: %s\n", line, input.Clean(problem, 1000))
		}
	}
	r, err := a.Transfer.Import(ctx, meter, o)
	meter.show("")
	if errors.Is(err, transfer.ErrInvalid) {
		return fmt.Errorf("nothing was imported, because %s invalid; correct the file, or add --skip-invalid to import the other %d",
			plural(r.Invalid, "record is", "records are"), r.New)
	} else if err != nil {
		return err
	}
	verb, groups := "Imported", "Created %s, and added members to %s.\n"
	if o.DryRun {
		verb, groups = "Dry run: would import", "Would create %s, and add members to %s.\n"
	}
	fmt.Printf("%s %s (format: %s). Skipped: %d already there, %d invalid, %d not users.\n", verb, plural(r.New, "user", "users"), r.Format, r.Existing, r.Invalid, r.NotUsers)
	if r.NewGroups+r.JoinedGroups > 0 {
		fmt.Printf(groups, plural(r.NewGroups, "group", "groups"), plural(r.JoinedGroups, "existing group", "existing groups"))
	}
	if r.Changed > 0 {
		fmt.Printf("Warning: %s already there under another address or username, and left alone. If they are other people, give the file's users other ids.\n", plural(r.Changed, "id is", "ids are"))
	}
	if r.Unbarred > 0 {
		fmt.Printf("Warning: %s disabled or banned in the file, but already there and able to sign in. Ban them with `mintmark users ban`.\n", plural(r.Unbarred, "user is", "users are"))
	}
	for _, note := range slices.Sorted(maps.Keys(r.Notes)) {
		fmt.Printf("Note, for %s: %s.\n", plural(r.Notes[note], "user", "users"), note)
	}
	return nil
}

// interruptible stops waiting for a pipe or a terminal when ctx ends.
func interruptible(ctx context.Context, file io.Reader) io.Reader {
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(errors.New("interrupted")) })
	go func() {
		_, err := io.Copy(w, file)
		w.CloseWithError(err)
	}()
	return r
}
