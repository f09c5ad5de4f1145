package verifiers

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestThePackagesOwnSuites(t *testing.T) {
	t.Parallel()
	for name, suite := range map[string]struct {
		command func(testing.TB) *exec.Cmd
		passed  string
	}{
		"node": {func(t testing.TB) *exec.Cmd {
			files, _ := filepath.Glob(filepath.Join(Root(), "verify", "node", "test", "*.test.js"))
			cmd := Node(t, "verify/node/package.json")
			cmd.Args = append([]string{cmd.Path, "--test", "--test-reporter=tap"}, files...)
			return cmd
		}, `(?m)^# pass [1-9]\d*\n# fail 0\n# cancelled 0\n# skipped 0$`},
		"python": {func(t testing.TB) *exec.Cmd {
			return Python(t, "-m", "pytest", "--quiet", "verify/python")
		}, `(?m)^[1-9]\d* passed(, \d+ warnings?)? in `},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			DependsOn(t, "verify/"+name)
			if output, err := suite.command(t).CombinedOutput(); err != nil || !regexp.MustCompile(suite.passed).Match(output) {
				t.Fatalf("%v\n%s", err, output)
			}
		})
	}
}

// Each is installed by its manual's command. What it depends on comes from the checkout, in place of a download.
func TestEachPackageRunsItsExampleOutsideTheCheckout(t *testing.T) {
	t.Parallel()
	example := func(t testing.TB, app Project, path string) string {
		source, err := os.ReadFile(filepath.Join(Root(), "docs", "examples", path))
		Check(t, err)
		app.Write(filepath.Base(path), string(source))
		return filepath.Base(path)
	}
	node := kind{name: "node", command: func(t testing.TB) *exec.Cmd {
		Program(t, "npm", "npm")
		Node(t, "verify/node/package.json")
		app := NewProject(t, "verify/node")
		jose := strings.TrimSpace(app.Run("npm", "pack", "--silent", "--ignore-scripts", filepath.Join(Root(), "node_modules", "jose")))
		// An override is installed only if the package asks for it.
		app.Write("package.json", `{"private": true, "type": "module", "overrides": {"jose": "file:`+filepath.ToSlash(filepath.Join(app.Dir, jose))+`"}}`)
		app.Install(ManualBlock(t, "node.md", "sh"))
		app.Borrow("express")
		return app.Command("node", example(t, app, "node-api/server.js"))
	}}
	python := kind{name: "python", command: func(t testing.TB) *exec.Cmd {
		ours, app := Python(t).Path, NewProject(t, "verify/python")
		const where = "import sysconfig; print(sysconfig.get_path('purelib'))"
		app.Run(ours, "-m", "venv", "--without-pip", "env")
		// The checkout's own link to the package is a .pth file too, and those are not read from here.
		own, _ := filepath.Rel(app.Dir, strings.TrimSpace(app.Run("env/bin/python", "-c", where)))
		app.Write(filepath.Join(own, "borrowed.pth"), app.Run(ours, "-c", where))
		app.Install(`pip() { env/bin/python -m pip "$@" --no-build-isolation; }` + "\n" + ManualBlock(t, "python.md", "sh"))
		found := app.Run("env/bin/python", "-c", "import mintmark_verify as m, importlib.resources as r; print(r.files(m), r.files(m).joinpath('py.typed').is_file())")
		Equal(t, found, fmt.Sprintln(filepath.Join(app.Dir, own, "mintmark_verify"), "True"))
		return app.Command("env/bin/python", example(t, app, "python-api/server.py"))
	}}
	each(t, SQLite, []kind{node, python}, func(t *testing.T, p *Process, k kind) {
		x := trial{Process: p, t: t, root: p.Register("root"), api: k.start(t, p)}
		ada := x.signsIn("ada")
		ada.Get(x.api.url+"/hello").Has("sub", ada.ID, "email", ada.Email)
		x.says(denied, "/admin", Bearer(ada.Access))
		x.says(good, "/admin", Bearer(x.root.Access))
		key := NewClientKey(t, "ES256")
		bound := tokenOf(p.Client, "ada", "bound", key.Proves())
		p.Get(strings.Replace(x.api.url, "127.0.0.1", "localhost", 1)+"/hello", key.Presents(bound)).Want(200)
		ada.Post(Auth+"/logout", nil).Want(200)
		x.becomes(revoked, ada.Access)
	})
}
