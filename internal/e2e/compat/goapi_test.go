package compat

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	. "github.com/mintmark/mintmark/internal/testkit"
)

const module = "github.com/mintmark/mintmark"

func TestExportedGoNamesStillWork(t *testing.T) {
	OnlyInCI(t, "compiles every release")
	today := exportAPI(t, tree{Root(), imageFlags})
	eachRelease(t, func(t *testing.T, r release) {
		source := r.unpack(t)
		Check(t, os.RemoveAll(filepath.Join(source.dir, "cmd"))) // which nobody can import, though apidiff would compare it
		r.judge(t, goGuard, apiBreaks(t, exportAPI(t, source), today))
	})
}

func apidiff(t *testing.T) string {
	t.Helper()
	makefile, err := os.ReadFile(filepath.Join(Root(), "Makefile"))
	Check(t, err)
	version := regexp.MustCompile(`(?m)^APIDIFF_VERSION := (\S+)`).FindSubmatch(makefile)
	if version == nil {
		t.Fatal("the Makefile has no APIDIFF_VERSION")
	}
	program := filepath.Join(Root(), ".ci", "bin", string(version[1]), "apidiff")
	if _, err := os.Stat(program); err != nil {
		Missing(t, "apidiff", "run `make compat`")
	}
	return program
}

// exportAPI is run on both sides every time. Export data changes with the version of Go, so none is stored.
func exportAPI(t *testing.T, source tree) (file string) {
	t.Helper()
	file = filepath.Join(t.TempDir(), "api")
	source.run(t, apidiff(t), "-m", "-w", file, module)
	return file
}

// apiBreaks goes by what apidiff prints, because it exits 0 whatever it finds.
func apiBreaks(t *testing.T, released, today string) (breaks []string) {
	t.Helper()
	for _, line := range splitLines(output(t, exec.Command(apidiff(t), "-m", "-incompatible", released, today))) {
		if !onlyMoved(line) {
			breaks = append(breaks, strings.TrimPrefix(line, "- "))
		}
	}
	return breaks
}

var (
	changedRE  = regexp.MustCompile(`: changed from (.+) to (.+)$`)
	internalRE = regexp.MustCompile(regexp.QuoteMeta(module) + `(/\w+)*/internal(/\w+)*\.`)
)

// onlyMoved is true when a signature differs only in which internal package a type comes from. Some released ones
// mention such types, as server.Params does *app.App. No other module can import them, so neither their paths nor
// their members are promised, and apidiff does not look inside them. The exported name, the shape of its signature
// and the type's own name still count.
func onlyMoved(line string) bool {
	sides := changedRE.FindStringSubmatch(line)
	return sides != nil && sides[1] != sides[2] &&
		internalRE.ReplaceAllString(sides[1], "internal.") == internalRE.ReplaceAllString(sides[2], "internal.")
}

// A version of apidiff that printed something else, or nothing, would leave the guard passing for good.
func TestAPIDiffSeesEachKindOfBreak(t *testing.T) {
	OnlyInCI(t, "needs apidiff built")
	export := func(sources map[string]string) string {
		dir, files := t.TempDir(), fstest.MapFS{"go.mod": {Data: []byte("module " + module + "\ngo 1.26\n")}}
		for name, source := range sources {
			files[name+"/source.go"] = &fstest.MapFile{Data: []byte("package " + filepath.Base(name) + "; " + source)}
		}
		Check(t, os.CopyFS(dir, files))
		return exportAPI(t, tree{dir, imageFlags})
	}
	released := export(map[string]string{
		"gone":         "func F() {}",
		"internal/app": "type App struct{ Field int }",
		"kept": `import "` + module + `/internal/app"; func Removed() {}; func Changed(int) {}
			type Params struct{ Moved *app.App }; func Widened(*app.App) {}`,
	})
	today := export(map[string]string{
		"added":               "func F() {}",
		"internal/wiring/app": "type App struct{}",
		"kept": `import "` + module + `/internal/wiring/app"; func Added() {}; func Changed(string) {}
			type Params struct{ Moved *app.App; Added int }; func Widened(*app.App, int) {}`,
	})
	Equal(t, apiBreaks(t, released, today), []string{
		"package " + module + "/gone: removed",
		"./kept.Changed: changed from func(int) to func(string)",
		"./kept.Removed: removed",
		"./kept.Widened: changed from func(*" + module + "/internal/app.App) to func(*" + module + "/internal/wiring/app.App, int)",
	})
}
