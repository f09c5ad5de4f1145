package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/directory/admin"
	groups "github.com/mintmark/mintmark/internal/directory/group"
	"github.com/mintmark/mintmark/storage"
)

func (c *cli) groupsCommand() *cobra.Command {
	return group("groups", "Manage groups", c.groupsListCommand(), c.groupsCreateCommand(), c.groupsDeleteCommand(),
		c.membershipCommand("add NAME USER", "Add a user to a group", "%s is in %s.\n", admin.Actor.AddToGroup),
		c.membershipCommand("remove NAME USER", "Take a user out of a group, and sign them out", "%s is not in %s.\n", admin.Actor.RemoveFromGroup))
}

func (c *cli) groupsListCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List the groups by name", Args: arguments(0)}
	asJSON := jsonFlag(cmd)
	cmd.RunE = c.withApp(app.Existing, func(ctx context.Context, a *app.App, _ []string) error {
		all, err := paging.All(func(r paging.Request) (*paging.List[*groups.Group], error) { return operator(a).ListGroups(ctx, r) })
		if err != nil {
			return err
		}
		return printList(*asJSON, all, "", []string{"NAME", "MEMBERS", "ID", "DESCRIPTION"}, func(g *groups.Group) []string {
			return []string{g.Name, strconv.FormatInt(g.MemberCount, 10), g.ID, g.Description}
		})
	})
	return cmd
}

func (c *cli) groupsCreateCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "create NAME", Short: "Create a group", Args: arguments(1)}
	description := cmd.Flags().String("description", "", "`TEXT` for staff to see")
	cmd.RunE = c.withApp(app.Create, func(ctx context.Context, a *app.App, args []string) error {
		created, err := operator(a).CreateGroup(ctx, groups.Draft{Name: args[0], Description: *description})
		if err == nil {
			fmt.Printf("Created the group %s, with id %s.\n", created.Name, created.ID)
		}
		return err
	})
	return cmd
}

func findGroup(ctx context.Context, a *app.App, name string) (string, error) {
	id, err := operator(a).ResolveGroup(ctx, name)
	if err != nil {
		return "", fmt.Errorf("%w `mintmark groups list` shows their names", err)
	}
	return id, nil
}

func (c *cli) groupsDeleteCommand() *cobra.Command {
	return &cobra.Command{
		Use: "delete NAME", Short: "Delete a group, and sign its members out", Args: arguments(1),
		RunE: c.withApp(app.Existing, func(ctx context.Context, a *app.App, args []string) error {
			id, err := findGroup(ctx, a, args[0])
			if err != nil {
				return err
			}
			if err := operator(a).DeleteGroup(ctx, id); err != nil {
				return err
			}
			fmt.Printf("%s: deleted.\n", args[0])
			return a.Drain.Await(ctx, func(e storage.Ending) bool { return e.GroupID == id }) // no server may be running
		}),
	}
}

func (c *cli) membershipCommand(use, short, done string, change func(a admin.Actor, ctx context.Context, id, userID string) error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: arguments(2), RunE: c.withApp(app.Existing, func(ctx context.Context, a *app.App, args []string) error {
		id, err := findGroup(ctx, a, args[0])
		if err != nil {
			return err
		}
		userID, err := findUser(ctx, a, args[1])
		if err != nil {
			return err
		}
		if err := change(operator(a), ctx, id, userID); err != nil {
			return err
		}
		fmt.Printf(done, args[1], args[0])
		return nil
	})}
}
