package words

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"
)

// Catalog is the languages on offer.
type Catalog struct {
	// Offered has the fallback first.
	Offered []*Language
	// Warnings name the files that are incomplete or unused.
	Warnings []string
}

// NewCatalog offers each of the tags. A message comes from the first of these that has it: the operator's files
// for the language, the built-in ones, the fallback's, and English.
func NewCatalog(tags []language.Tag, own []*File) (*Catalog, error) {
	var all []source
	for _, f := range own {
		all = append(all, source{f.tag, f.name, func() *File { return f }})
	}
	c, last := &Catalog{}, slices.Concat(sourcesFor(all, tags[0]), sourcesFor(all, language.English))
	for _, tag := range tags {
		sources := sourcesFor(all, tag)
		if len(sources) == 0 {
			return nil, fmt.Errorf("has %s, which is not built in (%s); add %s.yaml to messages_dir", tag, strings.Join(BuiltIn(), ", "), tag)
		}
		var files []func() *File
		for _, s := range slices.Concat(sources, last) {
			files = append(files, s.file)
		}
		c.Offered = append(c.Offered, newLanguage(tag, nameOf(tag, sources), files))
		c.checkAdded(tag, sources)
	}
	for _, f := range own {
		if !slices.ContainsFunc(append(tags, language.English), func(tag language.Tag) bool { return serves(f.tag, tag, true) }) {
			c.warn("%s.yaml in messages_dir is not used, because languages does not list %[1]s; list it, or name the file for one that is on offer", f.tag)
		}
	}
	return c, nil
}

func (c *Catalog) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}

// sourcesFor has the operator's files before the built-in ones, and of each the tag's own before its relatives'.
func sourcesFor(own []source, tag language.Tag) (found []source) {
	for i, group := range [][]source{own, builtIn} {
		for _, exact := range []bool{true, false} {
			for _, s := range group {
				if serves(s.tag, tag, i == 0) && (s.tag == tag) == exact {
					found = append(found, s)
				}
			}
		}
	}
	return found
}

// serves lets de.yaml reword de-CH, and keeps de-CH.yaml out of de. A built-in file serves every region.
func serves(file, tag language.Tag, isOwn bool) bool {
	_, _, region := file.Raw()
	return file == tag || related(file, tag) && (!isOwn || region == language.Region{})
}

// related reports whether two tags are one language in one script.
func related(a, b language.Tag) bool {
	scriptA, _ := a.Script()
	scriptB, _ := b.Script()
	return baseOf(a) == baseOf(b) && scriptA == scriptB
}

func baseOf(tag language.Tag) language.Base {
	base, _ := tag.Base()
	return base
}

// nameOf tells a region from its relative: "Deutsch (de-CH)".
func nameOf(tag language.Tag, sources []source) string {
	for _, s := range sources {
		if s.name != "" && s.tag == tag {
			return s.name
		}
	}
	for _, s := range sources {
		if name, _, _ := strings.Cut(s.name, " ("); name != "" {
			return name + " (" + tag.String() + ")"
		}
	}
	return tag.String()
}

// IsNew reports whether no built-in file is in this language.
func IsNew(tag language.Tag) bool { return len(sourcesFor(nil, tag)) == 0 }

// checkAdded warns of the gaps in a new language.
func (c *Catalog) checkAdded(tag language.Tag, sources []source) {
	if !IsNew(tag) {
		return
	}
	if nameOf(tag, sources) == tag.String() {
		c.warn("%s.yaml in messages_dir does not name its language; add a line such as `language: Svenska`", tag)
	}
	var missing []string
	for id := range englishFile().messages {
		if !slices.ContainsFunc(sources, func(s source) bool { return s.file().messages[id] != nil }) {
			missing = append(missing, id)
		}
	}
	if len(missing) > 0 {
		c.warn("%s.yaml in messages_dir lacks %d of the messages, such as %s; those are shown in another language", tag, len(missing), slices.Min(missing))
	}
}

// Choose is Match, or else the fallback.
func (c *Catalog) Choose(wishes ...string) *Language { return cmp.Or(c.Match(wishes...), c.Offered[0]) }

// Match returns the language of the first wish that can be met, or nil. A wish is a list as in Accept-Language.
func (c *Catalog) Match(wishes ...string) *Language {
	for _, list := range wishes {
		for _, wanted := range parseWishes(list) {
			if l := c.nearest(wanted); l != nil {
				return l
			}
		}
	}
	return nil
}

// nearest stays within the language that was asked for. x/text's Matcher would answer Bengali with English, and so
// pass over the next wish.
func (c *Catalog) nearest(wanted language.Tag) *Language {
	var same []*Language
	var tags []language.Tag
	for _, l := range c.Offered {
		if related(l.tag, wanted) {
			same, tags = append(same, l), append(tags, l.tag)
		}
	}
	switch len(same) {
	case 0:
		return nil
	case 1:
		return same[0]
	}
	_, i, _ := language.NewMatcher(tags).Match(wanted)
	return same[i]
}
