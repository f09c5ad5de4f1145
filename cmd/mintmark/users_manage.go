package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/login/password"
)

// operator is the command line's rank: whoever can run it has the database.
func operator(a *app.App) admin.Actor { return a.Admin.As("cli", role.Operator) }

func (c *cli) usersListCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List users, newest first", Args: arguments(0)}
	asJSON := jsonFlag(cmd)
	search := cmd.Flags().String("search", "", "`TEXT` to find in addresses, usernames and names")
	limit := cmd.Flags().Int("limit", 200, "how many to show, up to 200")
	cursor := cmd.Flags().String("cursor", "", "continue an earlier listing")
	cmd.RunE = c.withApp(app.Existing, func(ctx context.Context, a *app.App, _ []string) error {
		list, err := operator(a).Users(ctx, admin.UserFilter{Query: *search}, paging.Request{Limit: strconv.Itoa(*limit), Cursor: *cursor})
		if err != nil {
			return err
		}
		return printList(*asJSON, list.Items, text(list.Next), []string{"ID", "EMAIL", "USERNAME", "ROLE", "STATUS", "NAME"}, func(u *admin.User) []string {
			return []string{u.ID, text(u.Email), text(u.Username), u.Role, u.Status, u.Name}
		})
	})
	return cmd
}

func text(s *string) string {
	if s == nil {
		return ""
	}
	return *s
}

func findUser(ctx context.Context, a *app.App, who string) (string, error) {
	id, err := operator(a).Resolve(ctx, who)
	if err != nil {
		return "", fmt.Errorf("%w Name one by id, address or username; `mintmark users list` shows them", err)
	}
	return id, nil
}

// userCommand acts on the user whom its first argument names, by id, address or username.
func (c *cli) userCommand(use, short, done string, args int, run func(ctx context.Context, a admin.Actor, id string, args []string) error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: arguments(args), RunE: c.withApp(app.Existing, func(ctx context.Context, a *app.App, args []string) error {
		id, err := findUser(ctx, a, args[0])
		if err != nil {
			return err
		}
		if err := run(ctx, operator(a), id, args[1:]); err != nil {
			return err
		}
		fmt.Printf("%s: %s.\n", args[0], done)
		return nil
	})}
}

func (c *cli) usersManageCommands() []*cobra.Command {
	return []*cobra.Command{
		c.usersBanCommand(),
		c.userCommand("set-role USER ROLE", "Change a user's role; a demotion signs them out", "role set", 2,
			func(ctx context.Context, a admin.Actor, id string, args []string) error {
				_, err := a.UpdateUser(ctx, id, admin.Change{Role: &args[0]})
				return err
			}),
		c.userCommand("set-password USER", "Set a password from a prompt or standard input, lift a lock, and sign the user out", "password set", 1,
			func(ctx context.Context, a admin.Actor, id string, _ []string) error {
				if err := password.RequireEnabled(a.Config()); err != nil { // before asking for one
					return err
				}
				typed, err := readPassword()
				if err != nil {
					return err
				}
				return a.SetPassword(ctx, id, typed)
			}),
		c.userCommand("unban USER", "Lift a ban", "not banned", 1, func(ctx context.Context, a admin.Actor, id string, _ []string) error {
			_, err := a.UnbanUser(ctx, id)
			return err
		}),
		c.userCommand("unlock USER", "Lift a lock on the password, mailed codes or second factor", "unlocked", 1,
			func(ctx context.Context, a admin.Actor, id string, _ []string) error { return a.Unlock(ctx, id) }),
		c.usersResetMFACommand(),
		c.usersRemovePasskeysCommand(),
		c.usersLogoutCommand(),
		c.userCommand("delete USER", "Delete a user for good", "deleted", 1,
			func(ctx context.Context, a admin.Actor, id string, _ []string) error {
				if err := a.DeleteUser(ctx, id); err != nil {
					return err
				}
				return a.Sessions.Drain.Finish(ctx, id) // however long that takes, since no server may be running
			}),
	}
}

func (c *cli) usersBanCommand() *cobra.Command {
	var reason, until string
	cmd := c.userCommand("ban USER", "Ban a user and sign them out", "banned", 1, func(ctx context.Context, a admin.Actor, id string, _ []string) error {
		if d, err := config.ParseDuration(until); err == nil && strings.ContainsAny(until, "smhd") { // 2030 is not seconds
			until = a.Clock.Now().Add(d).Format(time.RFC3339Nano)
		}
		_, err := a.BanUser(ctx, id, reason, until)
		return err
	})
	cmd.Flags().StringVar(&reason, "reason", "Banned from the command line", "why, for staff to see")
	cmd.Flags().StringVar(&until, "until", "", "a `TIME` in RFC 3339, or a duration such as 7d (default: for good)")
	return cmd
}

func (c *cli) usersLogoutCommand() *cobra.Command {
	cmd := c.userCommand("logout {USER | --all}", "End all of a user's sessions, or everyone's", "signed out everywhere", 1,
		func(ctx context.Context, a admin.Actor, id string, _ []string) error { return a.Logout(ctx, id) })
	all := cmd.Flags().Bool("all", false, "end every session of every user, as after restoring a backup")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		switch {
		case !*all:
			return arguments(1)(cmd, args)
		case len(args) > 0:
			return usageError(cmd, errors.New("--all signs everybody out, so it takes no USER"))
		}
		return nil
	}
	one, everyone := cmd.RunE, c.withApp(app.Existing, func(ctx context.Context, a *app.App, _ []string) error {
		if err := operator(a).LogoutEveryone(ctx); err != nil {
			return fmt.Errorf("%w; run the command again", err)
		}
		fmt.Println("Every user is signed out everywhere.")
		return nil
	})
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *all {
			return everyone(cmd, args)
		}
		return one(cmd, args)
	}
	return cmd
}
