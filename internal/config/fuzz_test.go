package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Any file is either refused with a message, or gives settings that the server can run on.
func FuzzConfig(f *testing.F) {
	examples, _ := filepath.Glob("../../docs/examples/*.yaml")
	for _, name := range append(examples, "../../config.example.yaml") {
		text, _ := os.ReadFile(name)
		f.Add(string(text), "15m")
	}
	f.Add("a: &a {<<: *a}\nplans: {x: {limits: {y: [1]}}}", "10/m")
	f.Fuzz(func(t *testing.T, text, value string) {
		if d, err := ParseDuration(value); err == nil && (d < 0 || d > maxDuration) {
			t.Fatalf("%q is %s", value, d)
		}
		var w Window
		if w.UnmarshalText([]byte(value)) == nil && (w.Count < 1 || w.Period < time.Second) {
			t.Fatalf("%q is %v", value, w)
		}
		l := &loader{Config: defaults(), env: map[string]string{"VALUE": value}}
		if l.readFile("c.yaml", strings.NewReader(text)) != nil || l.LogoFile != "" || l.Theme.CSSFile != "" { // no file of this machine's is to be read
			return
		}
		if l.addAppClient(); len(l.problems) == 0 {
			l.check()
		}
		if len(l.problems) == 0 && (l.App().AccessTTL < time.Second || l.Plan("") == nil || !l.Secure() && !l.Local()) {
			t.Fatalf("accepted %q", text)
		}
	})
}
