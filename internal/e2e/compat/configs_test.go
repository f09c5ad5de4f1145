package compat

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// exampleVariables are those that the examples refer to. `config check` connects to nothing.
var exampleVariables = map[string]string{
	"DATABASE_URL": "postgres://mintmark@db.invalid/mintmark", "REDIS_URL": "redis://redis.invalid", "MASTER_KEY": MasterKey,
}

var referenceRE = regexp.MustCompile(`(?m)^[^#\n]*\$\{(\w+)\}`)

func TestEveryExampleConfigStillLoads(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		files, _ := filepath.Glob(r.path("configs/*.yaml"))
		if len(files) == 0 {
			t.Fatal("no config is stored")
		}
		for _, file := range files {
			t.Run(filepath.Base(file), func(t *testing.T) {
				check := exec.Command(Binary(t), "config", "check", "--config", file)
				check.Dir, check.Env = t.TempDir(), []string{}
				// Only those that it names are set, since some would take effect by themselves.
				for _, reference := range referenceRE.FindAllSubmatch(r.read(t, "configs/"+filepath.Base(file)), -1) {
					name := string(reference[1])
					check.Env = append(check.Env, name+"="+cmp.Or(exampleVariables[name], "example"))
				}
				WantText(t, output(t, check), "The settings are valid.")
			})
		}
	})
}

func (r release) recordConfigs(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(Root(), "docs", "examples", "*.yaml"))
	for _, file := range append(files, filepath.Join(Root(), "config.example.yaml")) {
		content, err := os.ReadFile(file)
		Check(t, err)
		r.write(t, "configs/"+filepath.Base(file), content)
	}
}
