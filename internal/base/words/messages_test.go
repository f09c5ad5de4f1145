package words

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml/parser"

	"github.com/mintmark/mintmark/web"
)

// alike lists the messages that are rightly the same as in English.
var alike = map[string]string{
	"de":    "apps.tab common.optional field.code field.name organization.name passkeys.heading passkeys.name",
	"es":    "home.discovery",
	"fr":    "field.code organization.invitations role.admin time.minutes",
	"pt-BR": "home.discovery",
}

func TestEveryLanguageHasEveryMessageWithItsPlaceholders(t *testing.T) {
	if files, _ := web.FS.ReadDir("messages"); len(files) != len(builtIn) {
		t.Errorf("web/messages has %d files, and builtIn %d languages", len(files), len(builtIn))
	}
	for _, s := range builtIn {
		t.Run(s.tag.String(), func(t *testing.T) {
			parsed, err := parser.ParseBytes(Original(s.tag.String()), 0)
			if err != nil {
				t.Fatal(err)
			}
			f, err := ReadFile(s.tag.String()+".yaml", s.tag, parsed.Docs[0].Body)
			if err != nil {
				t.Fatal(err)
			}
			for _, id := range slices.Sorted(maps.Keys(englishFile().messages)) {
				if f.messages[id] == nil {
					t.Errorf("%s is missing", id)
				} else {
					checkTranslation(t, f, id)
				}
			}
		})
	}
}

var wordRE = regexp.MustCompile(`[A-Za-z]{2}`)

func checkTranslation(t *testing.T, f *File, id string) {
	tag, m, original := f.tag.String(), f.messages[id], englishFile().messages[id]
	for form, text := range pluralForms(m) {
		got := placeholderRE.FindAllString(*text, -1)
		if slices.Sort(got); *text != "" && !slices.Equal(got, placeholders(original)) {
			t.Errorf("%s (%s) has the placeholders %v; want %v", id, form, got, placeholders(original))
		}
	}
	if inflects := tag != "ja" && tag != "zh-Hans"; original.One != "" && inflects != (m.One != "") {
		t.Errorf("%s has the plural form one: %v; want %v", id, !inflects, inflects)
	}
	same := m.Other == original.Other && wordRE.MatchString(placeholderRE.ReplaceAllString(strings.ReplaceAll(m.Other, "UTC", ""), ""))
	if listed := slices.Contains(strings.Fields(alike[tag]), id); tag != "en" && same != listed {
		t.Errorf("%s is as in English: %v; but listed in alike: %v", id, same, listed)
	}
	if regexp.MustCompile(`[^ ]\{url\}|\{url\}[^ ]`).MatchString(m.Other) {
		t.Errorf("%s has something against {url}, which a mail program would take for part of the link", id)
	}
}

func TestAProblemContinuesItsFieldsName(t *testing.T) {
	for id, m := range englishFile().messages {
		for _, text := range pluralForms(m) {
			if strings.HasPrefix(id, "invalid.") && *text != "" && !regexp.MustCompile(`^This [a-z].*\.$`).MatchString(*text) {
				t.Errorf("%s is %q, from which the API cannot make its message", id, *text)
			}
		}
	}
	if got := Problem("invalid.too_long", "count", 2000).Error(); got != "must be at most 2000 characters" {
		t.Errorf("got %q", got)
	}
}
