package compat

import (
	"encoding/json"
	"fmt"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const exportFile = "users.jsonl"

// An export that was kept must import whole, and a program that reads exports must find each field where it was.
func TestAReleasesExportReadsBackWhole(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		eachLaterRelease(t, func(t *testing.T, r release) {
			p := Prepare(t, Setup{DB: e.Ready(t), YAML: FixedIssuer})
			p.CLI("", "users", "import", r.path(exportFile))
			r.judge(t, exportGuard, lost(exported(t, r.lines(t, exportFile)), exported(t, splitLines(p.CLI("", "users", "export")))))
			p.Start()
			p.Login("grace").Claims().Has("groups", []string{"staff"})
		})
	})
}

// exported has a fact for each value, as in `ada@example.com.groups[] "staff"`.
func exported(t *testing.T, lines []string) (facts []string) {
	for _, line := range lines {
		user := Parse(t, line)
		facts = append(facts, leaves(user.Str("email"), user.JSON)...)
	}
	return facts
}

func leaves(path string, value any) (facts []string) {
	switch value := value.(type) {
	case map[string]any:
		for name, member := range value {
			facts = append(facts, leaves(path+"."+name, member)...)
		}
	case []any:
		for _, item := range value {
			facts = append(facts, leaves(path+"[]", item)...)
		}
	default:
		encoded, _ := json.Marshal(value)
		facts = []string{fmt.Sprintf("%s %s", path, encoded)}
	}
	return facts
}
