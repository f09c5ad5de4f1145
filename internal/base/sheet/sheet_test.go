package sheet

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestText(t *testing.T) {
	for typed, want := range map[string]string{
		"": "", "ada@example.com": "ada@example.com", "Zoë 山田": "Zoë 山田", "a=b": "a=b", "Mozilla/5.0 (X11; Linux)": "Mozilla/5.0 (X11; Linux)", "3dprinter": "3dprinter",
		"=1+1": "'=1+1", "+1": "'+1", "-x": "'-x", "@SUM(A1)": "'@SUM(A1)", "\tx": "'\tx", "\rx": "'\rx",
		"  =1": "'  =1", "\u3000\u200b=1": "'\u3000\u200b=1", `"=1"`: `'"=1"`, "＝1": "'＝1", "＋1": "'＋1", "－1": "'－1", "＠a": "'＠a", "﹦1": "'﹦1",
		"a;=1": "a;'=1", `a; "=1";+2`: `a;' "=1";'+2`, "a\n=1": "a\n'=1", "a\t@b": "a\t'@b", "a;": "a;",
		"007": "'007", "1e5": "'1e5", "1-2": "'1-2", "12:30": "'12:30", "TRUE": "'TRUE",
	} {
		if got := Text(typed); got != want {
			t.Errorf("Text(%q) = %q; want %q", typed, got, want)
		}
	}
}

func FuzzCells(f *testing.F) {
	for _, seed := range []string{"=1", "a;=1", "a;\t;\r-1", `\;=1`, `";" @x`} {
		f.Add(seed)
	}
	formula := regexp.MustCompile(`(^|[;\t\r\n])[\s"]*[=+@＝＋－＠-]`)
	f.Fuzz(func(t *testing.T, typed string) {
		if !utf8.ValidString(typed) {
			return
		}
		object, _ := json.Marshal(map[string]string{"name": typed})
		text, details := Text(typed), JSON(string(object))
		if formula.MatchString(text) || formula.MatchString(details) {
			t.Errorf("%q gives a formula: %q, %q", typed, text, details)
		}
		var back map[string]string
		if err := json.Unmarshal([]byte(details), &back); err != nil || back["name"] != typed || strings.ReplaceAll(text, "'", "") != strings.ReplaceAll(typed, "'", "") {
			t.Errorf("%q is changed: %q, %q", typed, text, details)
		}
	})
}
