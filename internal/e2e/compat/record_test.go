package compat

import (
	"os"
	"path/filepath"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// TestRecordRelease writes everything that the guards compare against, from the commit that is checked out.
func TestRecordRelease(t *testing.T) {
	name := os.Getenv("NEW_RELEASE")
	if name == "" {
		t.Skip("skipped, because it records a release: set NEW_RELEASE to its name")
	}
	if name != filepath.Base(name) {
		t.Fatalf("NEW_RELEASE is %q; give the name of one folder", name)
	}
	r := release(filepath.Join(releasesDir(), name))
	if err := os.Mkdir(string(r), 0o755); err != nil {
		t.Fatalf("%v; a release is recorded only once", err)
	}
	t.Cleanup(func() {
		if t.Failed() || t.Skipped() { // half a release would fail every guard
			Check(t, os.RemoveAll(string(r)))
			t.Error("the release is not recorded")
		}
	})
	r.recordSource(t)
	r.recordDatabase(t, SQLite)
	r.recordDatabase(t, PostgreSQL)
	r.recordInterface(t)
}

func (r release) recordInterface(t *testing.T) {
	r.write(t, "accepted.json", []byte("[]\n"))
	r.write(t, "openapi.yaml", servedOpenAPI(t))
	r.writeLines(t, "routes.txt", routes(t))
	r.writeLines(t, "commands.txt", commands(t))
	r.writeLines(t, "settings.txt", settings())
	r.writeLines(t, "variables.txt", variables())
	r.writeLines(t, "migrations.sha256", migrationSums(t))
	r.writeLines(t, "names.txt", operatorsNames(t))
	r.writeLines(t, "javascript.txt", javaScriptNames(t))
	r.writeLines(t, "python.txt", pythonNames(t))
	r.recordConfigs(t)
}
