package words

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/nicksnyder/go-i18n/v2/i18n"
)

var bracedRE = regexp.MustCompile(`\{+[^{}]*\}+`)

// placeholders lists those of all a message's forms, sorted.
func placeholders(m *i18n.Message) (all []string) {
	for _, text := range pluralForms(m) {
		all = append(all, placeholderRE.FindAllString(*text, -1)...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// checkAgainstEnglish lets a message leave a placeholder out, and refuses whatever would show as braces.
func checkAgainstEnglish(m *i18n.Message) error {
	original := englishFile().messages[m.ID]
	if original == nil {
		return errors.New("is not a message; `mintmark messages` lists them")
	}
	known, forms := placeholders(original), pluralForms(m)
	for _, name := range slices.Sorted(maps.Keys(forms)) {
		text := *forms[name]
		if text != "" && name != "other" && !slices.Contains(known, "{count}") {
			return errors.New("counts nothing, so it has no plural forms; give it one text")
		}
		for _, placeholder := range known {
			text = strings.ReplaceAll(text, placeholder, "")
		}
		if strings.ContainsAny(text, "{}") {
			return fmt.Errorf("has %s, which is not among its placeholders (%s)",
				cmp.Or(bracedRE.FindString(text), "a brace"), cmp.Or(strings.Join(known, " "), "it has none"))
		}
	}
	return nil
}
