// Command mintmark is a standalone OAuth 2 and OpenID Connect token issuer.
package main

import (
	"context"
	"fmt"
	"log/slog"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/config"
)

func main() {
	ctx := caller.With(context.Background(), &caller.Info{ActorID: "cli"})
	if err := newRoot().ExecuteContext(ctx); err != nil {
		fmt.Fprintln(os.Stderr, "mintmark:", err)
		os.Exit(1)
	}
}

// cli holds the flags that say where the settings are.
type cli struct {
	configFile string
	listen     string
}

func newRoot() *cobra.Command {
	c := &cli{}
	root := group("mintmark", "A standalone OAuth 2 and OpenID Connect token issuer",
		c.serveCommand(), c.migrateCommand(), c.configCommand(), c.doctorCommand(), c.usersCommand(), c.groupsCommand(), c.clientsCommand(),
		c.keysCommand(), c.tokenCommand(), c.backupCommand(), c.databaseCommand(), c.healthcheckCommand(), messagesCommand(), versionCommand())
	root.SilenceUsage, root.SilenceErrors = true, true
	root.PersistentFlags().StringVar(&c.configFile, "config", "", "settings `FILE` (default: config.yaml, if there is one)")
	root.SetFlagErrorFunc(usageError)
	return root
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
}

// group is a command that only has others under it. Unlike cobra's default, it fails on an unknown one.
func group(use, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: cobra.ArbitraryArgs, RunE: func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 {
			return usageError(cmd, fmt.Errorf("unknown command %q", args[0]))
		}
		return cmd.Help()
	}}
	cmd.AddCommand(commands...)
	return cmd
}

// arguments checks the count, and shows the usage line when it is wrong.
func arguments(n int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != n {
			return fmt.Errorf("usage: %s", cmd.UseLine())
		}
		return nil
	}
}

func (c *cli) loadConfig() (*config.Config, error) {
	return config.Load(config.Options{File: c.configFile, Environ: os.Environ(), Listen: c.listen})
}

// withApp runs an operation beside the server, on the same database.
func (c *cli) withApp(schema app.Schema, run func(ctx context.Context, a *app.App, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		cfg, err := c.loadConfig()
		if err != nil {
			return err
		}
		log := slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn}))
		a, err := app.Open(cmd.Context(), app.Options{Config: cfg, Log: log, Clock: clock.System{}, Schema: schema})
		if err != nil {
			return err
		}
		defer a.Close()
		return run(cmd.Context(), a, args)
	}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }
