package words

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/language"
)

const (
	// maxTag is the length that RFC 5646 §4.4.1 asks every program to take.
	maxTag = 35
	// maxWishes is in bytes. What follows is ignored.
	maxWishes = 256
)

// ParseTag reads a language tag (RFC 5646) in any case, and also with the _ of POSIX.
func ParseTag(text string) (language.Tag, error) {
	if text = strings.TrimSpace(text); len(text) <= maxTag {
		tag, err := language.Parse(text)
		if _, confidence := tag.Base(); err == nil && confidence == language.Exact {
			return tag, nil
		}
	}
	return language.Und, Problem("invalid.locale")
}

// UILocales turns OpenID Connect's list, which has spaces, into a wish.
func UILocales(list string) string { return strings.Join(strings.Fields(bounded(list, " ")), ",") }

// bounded cuts between entries, because the start of one tag can be another.
func bounded(list, separator string) string {
	if len(list) > maxWishes {
		return list[:max(0, strings.LastIndex(list[:maxWishes], separator))]
	}
	return list
}

// parseWishes passes over an entry that it cannot read, where ParseAcceptLanguage would refuse the whole list.
func parseWishes(list string) (tags []language.Tag) {
	type wish struct {
		tag    language.Tag
		weight float32
	}
	var all []wish
	for entry := range strings.SplitSeq(bounded(list, ","), ",") {
		if tag, weight, err := language.ParseAcceptLanguage(entry); err == nil && len(tag) == 1 && tag[0] != language.Und {
			all = append(all, wish{tag[0], weight[0]})
		}
	}
	slices.SortStableFunc(all, func(a, b wish) int { return cmp.Compare(b.weight, a.weight) })
	for _, w := range all {
		tags = append(tags, w.tag)
	}
	return tags
}
