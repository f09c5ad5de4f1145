package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/base/words"
)

func messagesCommand() *cobra.Command {
	var language string
	cmd := &cobra.Command{
		Use: "messages", Short: "Print the messages of pages and mail, to start a file for messages_dir", Args: arguments(0),
		RunE: func(*cobra.Command, []string) error {
			tag, _ := words.ParseTag(language)
			file := words.Original(tag.String())
			if file == nil {
				return fmt.Errorf("--language must be one of %s", strings.Join(words.BuiltIn(), ", "))
			}
			_, err := os.Stdout.Write(file)
			return err
		},
	}
	cmd.Flags().StringVar(&language, "language", "en", "a built-in `LANGUAGE`")
	return cmd
}
