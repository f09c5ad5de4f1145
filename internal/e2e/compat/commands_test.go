package compat

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestEveryCommandAndFlagIsStillThere(t *testing.T) {
	today := commands(t)
	eachRelease(t, func(t *testing.T, r release) { r.judge(t, commandGuard, lost(r.lines(t, "commands.txt"), today)) })
}

// commands lists what the real binary's help says, one fact to a line, so that an addition changes no line.
func commands(t *testing.T) []string {
	h := &helpReader{t: t, program: Binary(t), types: map[string]string{}}
	h.read(nil)
	return h.facts
}

type helpReader struct {
	t       *testing.T
	program string
	facts   []string
	// types remembers the answer for a line of help, which for an inherited flag comes up under every command.
	types map[string]string
}

// read lists a command under each of its names, so one may be renamed if the old name stays as an alias.
func (h *helpReader) read(path []string) {
	help := output(h.t, h.command(path, "--help"))
	h.describe(path, help)
	for _, line := range section(help, "Aliases") {
		for _, alias := range strings.Split(line, ", ") {
			if last := len(path) - 1; alias != path[last] {
				h.describe(append(slices.Clone(path[:last]), alias), help)
			}
		}
	}
}

var (
	flagRE    = regexp.MustCompile(`^(?:(-\w), )?(--[\w-]+)(?: (\S+))?(?:  +(.*))?$`)
	defaultRE = regexp.MustCompile(`\(default ([^()]*|".*")\)$`)
	// notArgumentRE matches, in a line of usage, what is optional, the alternatives after the first, and a flag with its value.
	notArgumentRE = regexp.MustCompile(`\[[^\]]*\]|\|[^}]*\}|--\S+( [A-Z]+)?`)
)

func (h *helpReader) describe(path []string, help string) {
	name := strings.Join(append([]string{"mintmark"}, path...), " ")
	words := strings.Fields(notArgumentRE.ReplaceAllString(section(help, "Usage")[0], ""))
	h.facts = append(h.facts, name, fmt.Sprint(name, ": arguments needed: ", len(words)-1-len(path)))
	for _, line := range append(section(help, "Flags"), section(help, "Global Flags")...) {
		parts := flagRE.FindStringSubmatch(line)
		if parts == nil {
			h.t.Fatalf("%s --help: cannot read the flag in %q", name, line)
		}
		short, long, placeholder, usage := parts[1], parts[2], parts[3], parts[4]
		flag, value := name+" "+long, "none"
		if given := defaultRE.FindStringSubmatch(usage); given != nil {
			value = given[1]
		}
		h.facts = append(h.facts, flag+": "+h.typeOf(path, long, placeholder, usage)+", default "+value)
		if short != "" {
			h.facts = append(h.facts, flag+": also "+short)
		}
	}
	for _, line := range section(help, "Available Commands") {
		h.read(append(slices.Clone(path), strings.Fields(line)[0]))
	}
}

// typeOf tries values on a flag whose type the help hides behind a word such as FILE. With --help, nothing runs.
func (h *helpReader) typeOf(path []string, flag, placeholder, usage string) string {
	if placeholder == "" {
		return "switch"
	}
	key := flag + " " + placeholder + " " + usage
	if h.types[key] == "" {
		h.types[key] = placeholder
		for _, sample := range [][2]string{{"text", "some,words"}, {"number", "1.5"}, {"integer", "7"}, {"duration", "7s"}} {
			if h.command(path, flag+"="+sample[1], "--help").Run() == nil {
				h.types[key] = sample[0]
				break
			}
		}
	}
	return h.types[key]
}

func (h *helpReader) command(path []string, args ...string) *exec.Cmd {
	return exec.Command(h.program, slices.Concat(path, args)...)
}

// section returns the entries under a heading of the help. One that goes on does so with a deep indent.
func section(help, heading string) (lines []string) {
	_, rest, _ := strings.Cut(help, "\n"+heading+":\n")
	body, _, _ := strings.Cut(rest, "\n\n")
	for _, line := range splitLines(body) {
		if strings.HasPrefix(line, strings.Repeat(" ", 8)) && len(lines) > 0 {
			lines[len(lines)-1] += " " + strings.TrimSpace(line)
		} else {
			lines = append(lines, strings.TrimSpace(line))
		}
	}
	return lines
}
