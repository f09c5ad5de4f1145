package packaging

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

var (
	fenceRE = regexp.MustCompile("(?m)^[ \t>]*(```|~~~)")
	blockRE = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
)

// reader follows a page from top to bottom in a shell. It can take the fenced blocks only in order, so it can skip none.
type reader struct {
	t    *testing.T
	page string
	// rest is what follows the last block that was taken.
	rest string
	// standIns are pairs of a host, port or secret on the page and the test's own.
	standIns []string
	dir      string
	environ  []string
}

func newReader(t *testing.T, name string) *reader {
	t.Helper()
	page := manual(t, name)
	if fences, blocks := len(fenceRE.FindAllString(page, -1)), len(blockRE.FindAllString(page, -1)); fences != 2*blocks {
		t.Fatalf("%s has %d fences for %d blocks; start each at the margin, with its language", name, fences, blocks)
	}
	return &reader{t: t, page: page, rest: page, dir: t.TempDir(), environ: append(BuildEnviron(), "DATABASE_URL=", "REDIS_URL=")}
}

func manual(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(Root(), "docs", name))
	Check(t, err)
	return string(text)
}

func (r *reader) local(text string) string { return strings.NewReplacer(r.standIns...).Replace(text) }

// told asserts that the page's prose gives a value, between these marks, and returns it.
func (r *reader) told(before, value, after string) string {
	r.t.Helper()
	if !strings.Contains(blockRE.ReplaceAllString(r.page, ""), before+value+after) {
		r.t.Fatalf("the page does not mention %s", before+value+after)
	}
	return r.local(value)
}

func (r *reader) label(text string) string { r.t.Helper(); return r.told("**", text, "**") }
func (r *reader) link(url string) string   { r.t.Helper(); return r.told("<", url, ">") }
func (r *reader) code(text string) string  { r.t.Helper(); return r.told("`", text, "`") }

// take returns the next block, and the prose that leads to it.
func (r *reader) take(language string) (block, lead string) {
	r.t.Helper()
	at := blockRE.FindStringSubmatchIndex(r.rest)
	if at == nil || r.rest[at[2]:at[3]] != language {
		r.t.Fatalf("want a block of %s next, in:\n%.600s", language, r.rest)
	}
	block, lead, r.rest = r.local(r.rest[at[4]:at[5]]), r.rest[:at[0]], r.rest[at[1]:]
	return block, lead
}

func (r *reader) next(language string) string {
	r.t.Helper()
	block, _ := r.take(language)
	return block
}

func (r *reader) finish() {
	r.t.Helper()
	if left := blockRE.FindString(r.rest); left != "" {
		r.t.Fatalf("nothing runs or checks:\n%s", left)
	}
}

// save writes the next block to the file that the page names.
func (r *reader) save(language string) {
	r.t.Helper()
	block, lead := r.take(language)
	name := regexp.MustCompile("Save this as `(.+?)`").FindStringSubmatch(lead)
	if name == nil {
		r.t.Fatalf("no file is named in:\n%s", lead)
	}
	Check(r.t, os.WriteFile(filepath.Join(r.dir, name[1]), []byte(block), 0o600))
}

// shell has a process group of its own, which is what Ctrl-C reaches.
func (r *reader) shell(script string, args ...string) *exec.Cmd {
	cmd := exec.Command(Program(r.t, "sh", "dash"), append([]string{"-ec", script}, args...)...)
	cmd.Dir, cmd.Env, cmd.SysProcAttr = r.dir, slices.Clone(r.environ), &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

// run returns what a script prints. As in a terminal, the folder and variables that it leaves hold for the next.
func (r *reader) run(script, typed string) string {
	r.t.Helper()
	state := filepath.Join(r.t.TempDir(), "environ")
	cmd := r.shell(script+"\nenv -0 >\"$0\"", state)
	cmd.Stdin = strings.NewReader(typed)
	out, err := cmd.CombinedOutput()
	if err != nil {
		r.t.Fatalf("%s%v\n%s", script, err, out)
	}
	environ, err := os.ReadFile(state)
	Check(r.t, err)
	r.environ = strings.Split(strings.TrimSuffix(string(environ), "\x00"), "\x00")
	for _, variable := range r.environ {
		if dir, found := strings.CutPrefix(variable, "PWD="); found {
			r.dir = dir
		}
	}
	return string(out)
}

// shows reports whether some output has these lines in order. In them, … stands for any part of a line.
func shows(output, lines string) bool {
	pattern := strings.NewReplacer("…", ".*", "\n", `\r?$(?s:.*)`).Replace(regexp.QuoteMeta(lines))
	return regexp.MustCompile("(?m)" + pattern).MatchString(output)
}

// sees holds some output to the next block.
func (r *reader) sees(output string) {
	r.t.Helper()
	if want := r.next("text"); !shows(output, want) {
		r.t.Fatalf("%s\nwant it to show:\n%s", output, want)
	}
}

// start leaves a script running, once it listens on addr and has printed the lines that the page promises.
func (r *reader) start(script, lines, addr string) (interrupt func()) {
	r.t.Helper()
	t, output := r.t, &Buffer{}
	d, err := Launch(r.shell(script), output, func() bool { return shows(output.String(), lines) && Listening(addr) })
	Check(t, err)
	stopped := false
	stop := func(signal syscall.Signal) {
		if !stopped {
			stopped = true
			_ = syscall.Kill(-d.Cmd.Process.Pid, signal)
			Eventually(t, addr+" is free", func() bool { return d.Exited() && !Listening(addr) })
		}
	}
	t.Cleanup(func() {
		if stop(syscall.SIGKILL); t.Failed() {
			log := output.String()
			t.Logf("the last output of %s%s", script, log[max(0, len(log)-2000):])
		}
	})
	return func() { stop(syscall.SIGINT) }
}
