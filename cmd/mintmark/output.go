package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/base/input"
)

func jsonFlag(cmd *cobra.Command) *bool { return cmd.Flags().Bool("json", false, "print JSON") }

func printJSON[T any](value T) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// printList prints a table, or JSON in the shape of the API's lists.
func printList[T any](asJSON bool, items []T, next string, header []string, row func(T) []string) error {
	if asJSON {
		return printJSON(struct {
			Items []T    `json:"items"`
			Next  string `json:"next_cursor,omitempty"`
		}{items, next})
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, strings.Join(header, "\t"))
	for _, item := range items {
		cells := row(item)
		for i, cell := range cells {
			cells[i] = input.Clean(cell, 300) // no user's text may steer the terminal
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	if next != "" {
		fmt.Fprintf(table, "There are more: add --cursor %s\n", next)
	}
	return table.Flush()
}

func plural(n int64, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
