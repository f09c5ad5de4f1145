package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/language"

	"github.com/mintmark/mintmark/internal/base/words"
)

// everyFeature is valid, so that a small edit of it reaches the checks of each section. Loading connects to nothing.
const everyFeature = `
languages: [de, en]
theme: {color: "#1a56db"}
mfa: {required_for: ADMIN}
email: {sign_in: true}
registration: {allowed_hosts: [agent.example.com]}
clients:
  - {id: wiki, secret: s, redirect_uris: ["https://wiki.example.com/cb"], allow: {groups: [staff], mfa: true}, claims: {home: "/{sub}", plan: null}}
  - {id: bank, profile: fapi2, jwks_uri: "https://bank.example.com/keys", redirect_uris: ["https://bank.example.com/cb"]}
  - {id: mcp, secret: s, grants: [token_exchange], serves: ["https://mcp.example.com"], audiences: [orders], access_ttl: "${VALUE}"}
resources: [{id: "https://mcp.example.com", open: true, scopes: {notes: {description: Notes, allow: {role: ADMIN}}}}]
webhooks: [{id: crm, url: "https://crm.example.com", secret: whsec_YW5kIHRoZSBvbmUgdGhhdCByZXBsYWNlcyBpdA==, events: ["user.*"]}]
providers: [{id: github, client_id: i, client_secret: s, groups: {map: {acme/sre: ops}}}]
`

// Any file is either refused with a message, or gives settings that the server can run on.
func FuzzConfig(f *testing.F) {
	examples, _ := filepath.Glob("../../docs/examples/*.yaml")
	for _, name := range append(examples, "../../config.example.yaml") {
		text, _ := os.ReadFile(name)
		f.Add(string(text), "15m")
	}
	f.Add("a: &a {<<: *a}\nplans: {x: {limits: {y: [1]}}}", "10/m")
	f.Add(everyFeature, "15m")
	f.Fuzz(func(t *testing.T, text, value string) {
		if d, err := ParseDuration(value); err == nil && (d < 0 || d > maxDuration) {
			t.Fatalf("%q is %s", value, d)
		}
		var w Window
		if w.UnmarshalText([]byte(value)) == nil && (w.Count < 1 || w.Period < time.Second) {
			t.Fatalf("%q is %v", value, w)
		}
		l := &loader{Config: defaults(), env: map[string]string{"VALUE": value}}
		if l.readFile("c.yaml", strings.NewReader(text)) != nil || l.LogoFile != "" || l.Theme.CSSFile != "" || l.MessagesDir != "" { // no file of this machine's is to be read
			return
		}
		if l.addAppClient(); len(l.problems) == 0 {
			l.check()
		}
		if len(l.problems) == 0 && (l.App().AccessTTL < time.Second || l.Plan("") == nil || !l.Secure() && !l.Local()) {
			t.Fatalf("accepted %q", text)
		}
		if text == everyFeature && value == "15m" && len(l.problems) > 0 {
			t.Fatal(l.problems)
		}
	})
}

// Whatever an operator's file says, it is refused, or gives text of one line with no markup and no placeholder left in it.
func FuzzMessageFile(f *testing.F) {
	f.Add("language: Cymraeg\nlogin.title: <b>Croeso</b>\ncommon.signed_in_as: \"{user}!\"\npassword.length: {one: \"{count}\", other: \"{count} & mwy\"}", "cy", 1)
	f.Add("login.title: &a |\n  two\n  lines\ncommon.signed_in_as: *a", "ar-EG", 11)
	f.Add("login.title: '{{.Secret}}'", "en", -1)
	f.Fuzz(func(t *testing.T, text, name string, count int) {
		tag, badTag := words.ParseTag(name)
		body, _, err := parseYAML("messages.yaml", strings.NewReader(text))
		if badTag != nil || err != nil {
			return
		}
		file, err := words.ReadFile("messages.yaml", tag, body)
		if err != nil {
			return
		}
		catalog, err := words.NewCatalog([]language.Tag{tag}, []*words.File{file})
		if err != nil {
			return
		}
		for _, phrase := range []words.Phrase{words.Say("login.title"), words.Say("common.signed_in_as", "user", "<ada>"), words.Say("password.length", "count", count)} {
			if said := catalog.Choose().Text(phrase); said == "" || strings.ContainsAny(said, "{}\r\n") {
				t.Fatalf("%q says %q", text, said)
			}
			if shown := string(catalog.Choose().HTML(phrase)); strings.Contains(shown, "<") {
				t.Fatalf("%q shows %q", text, shown)
			}
		}
	})
}
