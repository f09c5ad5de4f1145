package main

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/fault"
)

func (c *cli) tokenCommand() *cobra.Command {
	var raw string
	return group("token", "Work with tokens", &cobra.Command{
		Use: "inspect TOKEN", Short: "Decode a token (- reads standard input), and say why it is or is not valid", Args: arguments(1),
		PreRunE: func(_ *cobra.Command, args []string) error {
			if raw = args[0]; raw == "-" {
				piped, err := io.ReadAll(io.LimitReader(os.Stdin, 64<<10))
				if err != nil {
					return err
				}
				raw = string(piped)
			}
			raw = strings.TrimPrefix(strings.Trim(raw, " \r\n\""), "Bearer ")
			printParts(raw)
			return nil
		},
		RunE: c.withApp(app.Existing, func(ctx context.Context, a *app.App, _ []string) error {
			verdict, err := inspect(ctx, a, raw)
			if fault.Is(err, fault.InvalidToken) || fault.Is(err, fault.InvalidRefreshToken) {
				return fmt.Errorf("the token is not valid: %w", fault.From(err).Cause)
			}
			if err == nil {
				fmt.Println(verdict)
			}
			return err
		}),
	})
}

// printParts shows whatever can be decoded, valid or not.
func printParts(raw string) {
	parts := strings.Split(raw, ".")
	for i, title := range []string{"Header", "Claims"}[:min(2, len(parts))] {
		decoded, err := base64.RawURLEncoding.DecodeString(parts[i])
		var pretty bytes.Buffer
		indent := "  "
		if bytes.Count(decoded, []byte("["))+bytes.Count(decoded, []byte("{")) > 200 {
			indent = "" // indentation grows with the square of the nesting
		}
		if err == nil && json.Indent(&pretty, decoded, "", indent) == nil {
			fmt.Printf("%s: %s\n", title, &pretty)
		}
	}
}

func inspect(ctx context.Context, a *app.App, raw string) (verdict string, err error) {
	until := func(unix int64) string { return time.Unix(unix, 0).UTC().Format(time.RFC3339) }
	if !strings.Contains(raw, ".") {
		s, err := a.Sessions.Peek(ctx, raw)
		if err != nil {
			return "", err
		}
		return fmt.Sprintf("Valid refresh token of session %s (user %s, client %s), until %s.", s.ID, s.UserID, s.ClientID, until(s.ExpiresAt.Unix())), nil
	}
	if id, err := a.Tokens.ReadID(raw); err == nil {
		return fmt.Sprintf("Valid ID token for client %s, until %s. It is not an access token, so APIs refuse it.", id.Audience[0], until(id.ExpiresAt)),
			a.Tokens.CheckExpiry(&id.Registered)
	}
	p, err := a.Sessions.Authenticate(ctx, raw)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("Valid access token for %s, until %s.", strings.Join(p.Claims.Audience, " and "), until(p.Claims.ExpiresAt)), nil
}
