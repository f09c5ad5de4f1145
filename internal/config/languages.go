package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/mintmark/mintmark/internal/base/words"
)

// maxLanguages bounds the list on every page, and the files in messages_dir.
const maxLanguages = 100

// checkLanguages offers the built-in languages and each new one that has a file, unless languages is set.
func (l *loader) checkLanguages() {
	before := len(l.problems)
	own, added := l.readMessages()
	if !l.isSet("languages") {
		l.Languages = words.BuiltIn()
		for _, tag := range added {
			if words.IsNew(tag) {
				l.Languages = append(l.Languages, tag.String())
			}
		}
	} else if len(l.Languages) == 0 || len(l.Languages) > maxLanguages {
		l.fail("languages", "must list from 1 to %d languages, such as [en, de]", maxLanguages)
		return
	}
	var tags []language.Tag
	for i, text := range l.Languages {
		tag, err := words.ParseTag(text)
		switch {
		case err != nil:
			l.fail("languages", "has %q, which is not a language tag such as de or pt-BR", text)
		case slices.Contains(tags, tag):
			l.fail("languages", "has %s twice", tag)
		}
		tags, l.Languages[i] = append(tags, tag), tag.String()
	}
	if len(l.problems) > before {
		return
	}
	var err error
	if l.Words, err = words.NewCatalog(tags, own); err != nil {
		l.fail("languages", "%v", err)
		return
	}
	l.Warnings = append(l.Warnings, l.Words.Warnings...)
}

// readMessages passes over what is hidden or is not YAML, as a mounted ConfigMap or an editor leaves there.
func (l *loader) readMessages() (files []*words.File, tags []language.Tag) {
	if l.MessagesDir == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(l.MessagesDir)
	if err != nil {
		l.fail("messages_dir", "cannot be read: %v", err)
		return nil, nil
	}
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool {
		return strings.HasPrefix(e.Name(), ".") || !slices.Contains([]string{".yaml", ".yml"}, filepath.Ext(e.Name()))
	})
	if len(entries) == 0 {
		l.warn("messages_dir has no file such as en.yaml, so nothing is reworded")
	} else if len(entries) > maxLanguages {
		l.fail("messages_dir", "has more than %d YAML files; check that it is the right folder", maxLanguages)
		return nil, nil
	}
	for _, entry := range entries {
		tag, err := words.ParseTag(strings.TrimSuffix(entry.Name(), filepath.Ext(entry.Name())))
		switch {
		case err != nil:
			l.fail("messages_dir", "has %s, which is not named for a language, as de.yaml and pt-BR.yaml are", entry.Name())
		case slices.Contains(tags, tag):
			l.fail("messages_dir", "has two files for %s; merge them", tag)
		default:
			file, err := readMessageFile(filepath.Join(l.MessagesDir, entry.Name()), tag)
			l.failEach("messages_dir", err)
			files, tags = append(files, file), append(tags, tag)
		}
	}
	return files, tags
}

// failEach reports each line of an error, if there is one.
func (l *loader) failEach(path string, err error) {
	if err != nil {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			l.fail(path, "has a fault: %s", line)
		}
	}
}

func readMessageFile(name string, tag language.Tag) (*words.File, error) {
	file, err := openRegular(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	body, _, err := parseYAML(name, file)
	if err != nil {
		return nil, err
	}
	return words.ReadFile(name, tag, body)
}
