package transfer

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// repeated is start, and then unit n times. It takes little memory however long it is.
func repeated(start, unit string, n int) io.Reader {
	each := max(1, min(n, (1<<20)/len(unit)))
	parts, block := []io.Reader{strings.NewReader(start)}, strings.Repeat(unit, each)
	for range n / each {
		parts = append(parts, strings.NewReader(block))
	}
	return io.MultiReader(parts...)
}

// packed is start, and then unit for 4 GiB, as gzip.
func packed(start, unit string) io.Reader {
	each := max(1, (1<<20)/len(unit))
	return repeated(pack(start), pack(strings.Repeat(unit, each)), (4<<30)/(each*len(unit)))
}

func pack(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

var peakRE = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// refuses runs an import that must end by itself, with a message, in a fraction of what the file would take if it were held.
// The peak comes from /proc, because rusage also counts the test's own memory from before the exec.
func refuses(t *testing.T, p *Process, stdin io.Reader, want string, args ...string) {
	t.Helper()
	const mostKiB = 300 << 10
	cmd, out := p.Command(append([]string{"users", "import", "-"}, args...)...), &Buffer{}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, out, out
	Check(t, cmd.Start())
	done, peak, began := make(chan error, 1), 0, time.Now()
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case err := <-done:
			t.Logf("%s, %d MiB", time.Since(began).Round(time.Millisecond), peak>>10)
			WantText(t, out.String(), want)
			Equal(t, []any{err != nil, p.DB.Count(t, "mintmark_users")}, []any{true, 0})
			return
		case <-time.After(5 * time.Millisecond):
		}
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
		if m := peakRE.FindSubmatch(status); m != nil {
			peak, _ = strconv.Atoi(string(m[1]))
		}
		if peak > mostKiB || time.Since(began) > 2*time.Minute {
			_ = cmd.Process.Kill()
			t.Fatalf("still running after %s, in %d MiB: %v", time.Since(began), peak>>10, <-done)
		}
	}
}

func TestAFileThatIsTooMuchIsRefused(t *testing.T) {
	t.Parallel()
	const user, forEver = `{"email":"a@example.com"}` + "\n", 1 << 31
	whole := func(parts ...string) io.Reader { return strings.NewReader(pack(strings.Join(parts, ""))) }
	firebase := "u1,a@example.com,true,,,,,,,,,,,,,,,,,,,,,1700000000000,,,false,,\n"
	for _, c := range []struct {
		name string
		file io.Reader
		want string
	}{
		{"cells", whole("email\na@example.com", strings.Repeat(",x", 7_000_000), "\n"), "line 2: this record has more than 16,384 cells"},
		{"cells over many lines", packed("email\na@example.com", ",\"\n\""), "more than 16,384 cells"},
		{"header cells", whole("email", strings.Repeat(",", 7_000_000), "\n"), "the header has more than 16,384 cells"},
		{"Firebase cells", whole(firebase, strings.Repeat("x,", 7_000_000)), "more than 16,384 cells"},
		{"empty lines in JSON Lines", packed(user, "\n"), "too much after this is empty"},
		{"empty lines in CSV", packed("email\n", "\n"), "too much after this is empty"},
		{"empty rows", repeated("email,name\n", ",\n", forEver), "too much after this is empty"},
		{"white space in JSON", packed("[", " "), "too much after this is empty"},
		{"byte-order marks", repeated("", "\ufeff", forEver), "no header"},
		{"empty gzip members", repeated(pack("email\n"), pack(""), 1<<28), "mostly padding"},
		{"padded users", packed("", `{"email":"a@example.com","x":"`+strings.Repeat("x", 1<<20)+"\"}\n"), "expands more than 300 times"},
		{"fields", whole(user, `{"email":"b@example.com"`, strings.Repeat(`,"a":1`, 2_000_000), "}\n"), "more than 16,384 cells or fields"},
		{"fields in a list", packed("[{", `"a":1,`), "more than 16,384 cells or fields"},
		{"items", whole(user, `{"email":"b@example.com","identities":[{}`, strings.Repeat(",{}", 5_000_000), "]}\n"), "more than a million JSON values"},
		{"nesting", packed(`[{"email":`, "["), "nested more than 2,000 levels"},
		{"invalid records", repeated("email\n", "x\n", forEver), "records so far are invalid"},
		{"other records", repeated("", "{}\n", forEver), "have no field of a user"},
		{"one user again and again", repeated("", user, forEver/16), "repeat an earlier one"},
	} {
		t.Run(c.name, func(t *testing.T) { refuses(t, Prepare(t, Setup{DB: SQLite.Ready(t)}), c.file, c.want) })
	}
	t.Run("--auth0-hashes", func(t *testing.T) {
		hashes := filepath.Join(t.TempDir(), "hashes.gz")
		content, err := io.ReadAll(packed("", `{"_id":{"$oid":"5dea"},"passwordHash":"x"}`+"\n"))
		Check(t, err)
		Check(t, os.WriteFile(hashes, content, 0o600))
		refuses(t, Prepare(t, Setup{DB: SQLite.Ready(t)}), strings.NewReader(user), "--auth0-hashes, line", "--auth0-hashes", hashes)
	})
}

func TestWhatPeopleReallyBringIsWithinTheLimits(t *testing.T) {
	t.Parallel()
	p := Prepare(t, Setup{DB: SQLite.Empty(t)})
	sheet := "email,name" + strings.Repeat(",", 16_382) + "\r\na@example.com,A\r\n" + strings.Repeat(",\r\n", 1_048_574)
	WantText(t, p.CLI(pack(sheet), "users", "import", "-"), "Imported 1 user ")
	places := make([]string, 20_000)
	for i := range places {
		places[i] = fmt.Sprintf(`{"id":"o%d","name":"Acme","slug":"acme-%[1]d","role":"admin"}`, i)
	}
	WantText(t, p.CLI(`{"email":"b@example.com","organizations":[`+strings.Join(places, ",")+"]}", "users", "import", "-", "--dry-run"), "would import 1 user ")
}
