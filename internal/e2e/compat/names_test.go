package compat

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/mintmark/mintmark/internal/base/event"
	"github.com/mintmark/mintmark/internal/base/words"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/web"
)

// A server refuses to start on a message, placeholder, language or type of event that it does not know.
func TestWhatOperatorsFilesNameIsStillThere(t *testing.T) {
	today := operatorsNames(t)
	eachLaterRelease(t, func(t *testing.T, r release) { r.judge(t, nameGuard, lost(r.lines(t, "names.txt"), today)) })
}

var (
	placeholderRE = regexp.MustCompile(`\{\w+\}`)
	rootRuleRE    = regexp.MustCompile(`:root \{[^}]*\}`)
	cssVariableRE = regexp.MustCompile(`(--[a-z-]+):`)
)

// operatorsNames lists what files in messages_dir, languages, a webhook's events and theme.css_file can refer to.
func operatorsNames(t *testing.T) (all []string) {
	var messages map[string]any // each is a text, or its plural forms
	Check(t, yaml.Unmarshal(words.Original("en"), &messages))
	for id, forms := range messages {
		all = append(all, "message "+id)
		for _, placeholder := range placeholderRE.FindAllString(fmt.Sprint(forms), -1) {
			all = append(all, "message "+id+" "+placeholder)
		}
	}
	for _, tag := range words.BuiltIn() {
		all = append(all, "language "+tag)
	}
	for _, name := range event.Types() {
		all = append(all, "event "+name)
	}
	styles, err := web.FS.ReadFile("assets/base.css")
	Check(t, err)
	for _, variable := range cssVariableRE.FindAllSubmatch(rootRuleRE.Find(styles), -1) {
		all = append(all, "style "+string(variable[1]))
	}
	return all
}
