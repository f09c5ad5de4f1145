package compat

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestExportedJavaScriptNamesAreStillThere(t *testing.T) {
	t.Parallel()
	eachLaterRelease(t, func(t *testing.T, r release) {
		r.judge(t, javaScriptGuard, lost(r.lines(t, "javascript.txt"), javaScriptNames(t)))
	})
}

func TestExportedPythonNamesAreStillThere(t *testing.T) {
	t.Parallel()
	eachLaterRelease(t, func(t *testing.T, r release) { r.judge(t, pythonGuard, lost(r.lines(t, "python.txt"), pythonNames(t))) })
}

func pythonNames(t *testing.T) []string {
	DependsOn(t, "verify/python")
	DependsOn(t, "internal/e2e/compat/python")
	return splitLines(output(t, Python(t, "internal/e2e/compat/python/names.py", "verify/python/src")))
}

// javaScriptNames has what each entry point exports when it is run, and what its types declare.
func javaScriptNames(t *testing.T) (all []string) {
	for folder, types := range map[string]string{"verify/node": "types/*.d.ts", "web/client": "*.d.ts"} {
		DependsOn(t, folder)
		dir := filepath.Join(Root(), folder)
		var manifest struct{ Name string }
		Check(t, json.Unmarshal([]byte(readText(t, filepath.Join(dir, "package.json"))), &manifest))
		all = append(all, splitLines(output(t, Node(t, "internal/e2e/compat/node/names.js", dir)))...)
		files, _ := filepath.Glob(filepath.Join(dir, types))
		for _, file := range files {
			for _, name := range declared(readText(t, file)) {
				all = append(all, manifest.Name+" "+filepath.Base(file)+": "+name)
			}
		}
	}
	return all
}

func readText(t *testing.T, file string) string {
	content, err := os.ReadFile(file)
	Check(t, err)
	return string(content)
}

var (
	declarationRE = regexp.MustCompile(`^export (?:function|const|type|interface|class) (\w+)`)
	passedOnRE    = regexp.MustCompile(`^export (?:type )?\{ (.*) \}`)
	memberRE      = regexp.MustCompile(`^  (?:readonly )?(\w+)\??[:(<]`)
)

// declared goes by the layout of the project's own files: a declaration starts a line, and its members are indented once.
func declared(source string) (names []string) {
	var owner string
	for _, line := range splitLines(source) {
		if found := declarationRE.FindStringSubmatch(line); found != nil {
			if names = append(names, found[1]); strings.HasSuffix(line, "{") {
				owner = found[1]
			}
		} else if found := passedOnRE.FindStringSubmatch(line); found != nil {
			names = append(names, strings.Split(found[1], ", ")...)
		} else if found := memberRE.FindStringSubmatch(line); found != nil && owner != "" {
			names = append(names, owner+"."+found[1])
		} else if strings.HasPrefix(line, "}") {
			owner = ""
		}
	}
	return names
}

func TestEachKindOfDeclarationIsSeen(t *testing.T) {
	Equal(t, declared(`
export type { Actor, Role } from "./claims.js";
export interface Options extends Base {
  /** hint: not a member */
  readonly issuer?: string;
  close(): void;
}
export function protect<T>(
  verifier: Verifier,
): T;
interface Hidden {
  secret: string;
}`), []string{"Actor", "Role", "Options", "Options.issuer", "Options.close", "protect"})
}
