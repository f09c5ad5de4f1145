package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/storage"
)

func (c *cli) clientsCommand() *cobra.Command {
	return group("clients", "Manage the clients that are stored in the database", c.clientsListCommand(), c.clientsCreateCommand(), c.clientsDeleteCommand(), c.clientsRotateCommand(),
		c.clientsBlockCommand("block", "Refuse a client that registered itself, and end its sessions and consents", true),
		c.clientsBlockCommand("unblock", "Let a blocked client ask users again", false))
}

func clientKind(confidential bool) string {
	if confidential {
		return "confidential"
	}
	return "public"
}

func (c *cli) clientsListCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List the clients of the config and the stored ones by id, and then the self-registered", Args: arguments(0)}
	asJSON := jsonFlag(cmd)
	cmd.RunE = c.withApp(app.Existing, func(ctx context.Context, a *app.App, _ []string) error {
		all, err := paging.All(func(r paging.Request) (*paging.List[*admin.Client], error) { return operator(a).Clients(ctx, r) })
		if err != nil {
			return err
		}
		return printList(*asJSON, all, "", []string{"ID", "SOURCE", "KIND", "GRANTS", "NAME"}, func(client *admin.Client) []string {
			kind := clientKind(client.Confidential)
			if client.Blocked {
				kind = "blocked"
			}
			return []string{client.ID, client.Source, kind, strings.Join(client.Grants, ","), client.Name}
		})
	})
	return cmd
}

func (c *cli) clientsCreateCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "create ID", Short: "Create a client, and print its secret this once", Args: arguments(1)}
	flags, asJSON := cmd.Flags(), jsonFlag(cmd)
	confidential := flags.Bool("confidential", false, "give it a secret, for an app that runs on a server")
	name := flags.String("name", "", "the `NAME` that users see (default: the id)")
	verified := flags.Bool("verified-email", false, "let in only users whose address is verified")
	allowed := flags.StringArray("allow-group", nil, "let in only the members of a `GROUP`; repeat it for more")
	lists := map[string]*[]string{
		"redirect_uris": flags.StringArray("redirect-uri", nil, "a `URI` that users may be sent back to; repeat it for more"),
		"grants":        flags.StringSlice("grant", nil, "a `GRANT` that it may use; repeat it for more (default: authorization_code and refresh_token)"),
		"scopes":        flags.StringArray("scope", nil, "a `SCOPE` that it may ask for, beside the standard ones; repeat it for more"),
		"audiences":     flags.StringArray("audience", nil, "an `API` that its tokens may be for; repeat it for more"),
	}
	cmd.RunE = c.withApp(app.Create, func(ctx context.Context, a *app.App, args []string) error {
		if args[0] == "" { // as from a variable that is not set
			return usageError(cmd, errors.New("ID is empty"))
		}
		fields := admin.ClientFields{}
		admin.Set(fields, "id", args[0])
		admin.Set(fields, "name", *name)
		admin.Set(fields, "confidential", *confidential)
		admin.Set(fields, "allow", config.Allow{Groups: *allowed, VerifiedEmail: *verified})
		for field, items := range lists {
			admin.Set(fields, field, *items)
		}
		created, err := operator(a).CreateClient(ctx, fields)
		switch {
		case err != nil:
			return err
		case *asJSON:
			return printJSON(created)
		}
		fmt.Printf("Created the %s client %s.\n  issuer  %s\n", clientKind(created.Confidential), created.ID, a.Config().Issuer)
		if created.Confidential {
			fmt.Printf("  secret  %s\nThe secret is not shown again.\n", created.Secret)
		}
		for _, warning := range created.Warnings {
			fmt.Printf("Warning: %s\n", warning)
		}
		return nil
	})
	return cmd
}

func (c *cli) clientsDeleteCommand() *cobra.Command {
	return &cobra.Command{
		Use: "delete ID", Short: "Delete a stored client, with its sessions and consents", Args: arguments(1),
		RunE: c.withApp(app.Existing, func(ctx context.Context, a *app.App, args []string) error {
			if err := operator(a).DeleteClient(ctx, args[0]); err != nil {
				return fmt.Errorf("%w See `mintmark clients list`", err)
			}
			fmt.Printf("%s: deleted.\n", args[0])
			return awaitClient(ctx, a, args[0])
		}),
	}
}

func (c *cli) clientsBlockCommand(verb, short string, blocked bool) *cobra.Command {
	return &cobra.Command{
		Use: verb + " ID", Short: short, Args: arguments(1),
		RunE: c.withApp(app.Existing, func(ctx context.Context, a *app.App, args []string) error {
			if _, err := operator(a).BlockClient(ctx, args[0], blocked); err != nil {
				return fmt.Errorf("%w See `mintmark clients list`", err)
			}
			fmt.Printf("%s: %sed.\n", args[0], verb)
			return awaitClient(ctx, a, args[0])
		}),
	}
}

// awaitClient finishes deleting a client's sessions, since no server may be running.
func awaitClient(ctx context.Context, a *app.App, id string) error {
	return a.Drain.Await(ctx, func(e storage.Ending) bool { return e.ClientID == id })
}

func (c *cli) clientsRotateCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "rotate-secret ID", Short: "Print a new secret; the old one works for another 24 hours", Args: arguments(1)}
	now := cmd.Flags().Bool("now", false, "stop the old secret at once, as after a leak")
	cmd.RunE = c.withApp(app.Existing, func(ctx context.Context, a *app.App, args []string) error {
		secret, err := operator(a).RotateSecret(ctx, args[0], *now)
		if err == nil {
			fmt.Println(secret) // alone, for scripts
		}
		return err
	})
	return cmd
}
