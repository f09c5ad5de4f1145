package testkit

import (
	"errors"
	"log/slog"
	"os/exec"
	"testing"

	"github.com/mintmark/mintmark/verify"
)

// Verifier follows this server, with the issuer as its audience, until the test ends.
func (c *Client) Verifier(change ...func(*verify.Config)) *verify.Verifier {
	c.T.Helper()
	config := verify.Config{Issuer: c.Issuer, Audience: c.Issuer, BaseURL: c.Base, Logger: slog.New(slog.DiscardHandler)}
	for _, apply := range change {
		apply(&config)
	}
	v, err := verify.New(c.T.Context(), config)
	Check(c.T, err)
	return v
}

// Verdict waits until a verifier answers a token with an error, which may be nil.
func Verdict(t testing.TB, v *verify.Verifier, token string, want error) {
	t.Helper()
	var got error
	if poll(func() bool {
		_, got = v.Verify(t.Context(), token)
		return errors.Is(got, want)
	}) != nil {
		t.Fatalf("the verifier says %v; want %v", got, want)
	}
}

// Example runs a Go program from docs/examples, and returns its URL.
func Example(t testing.TB, name string, args ...string) string {
	t.Helper()
	Program(t, "sh", "dash")
	program, err := asGoRun("docs/examples/" + name)
	Check(t, err)
	addr := FreeAddr()
	Background(t, exec.Command(program, append(args, "-listen", addr)...), addr)
	return "http://" + addr
}
