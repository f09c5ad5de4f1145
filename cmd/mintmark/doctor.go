package main

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/app/doctor"
	"github.com/mintmark/mintmark/internal/base/input"
)

func (c *cli) doctorCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "doctor", Short: "Try the database, Redis, SMTP, the issuer's URL, its proxy and each provider", Args: arguments(0)}
	to := cmd.Flags().String("mail", "", "also send a test message to this `ADDRESS`")
	cmd.Flags().StringVar(&c.listen, "listen", "", "the `ADDR` that was given to serve")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if cmd.Flags().Changed("mail") {
			if *to, err = input.Email(*to); err != nil {
				return usageError(cmd, fmt.Errorf("--mail %w", err))
			}
		}
		return c.examine(cmd.Context(), *to)
	}
	return cmd
}

func (c *cli) examine(ctx context.Context, mailTo string) error {
	cfg, err := c.loadConfig()
	if err != nil {
		return err
	}
	findings := doctor.Examine(ctx, doctor.Params{Config: cfg, MailTo: mailTo})
	if err := new(reloadable).apply(cfg); err != nil {
		findings = append(findings, doctor.Finding{Subject: "tls", Status: doctor.Failed, Text: err.Error()})
	}
	table, failures := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0), int64(0)
	for _, f := range findings {
		fmt.Fprintf(table, "%s\t%s\t%s\n", f.Status, f.Subject, input.Clean(f.Text, 2000)) // no server's text may steer the terminal
		if f.Status == doctor.Failed {
			failures++
		}
	}
	if err := table.Flush(); err != nil || failures == 0 {
		return err
	}
	return fmt.Errorf("%s failed", plural(failures, "check", "checks"))
}
