package words

import (
	"slices"
	"sync"

	"github.com/goccy/go-yaml/parser"
	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"

	"github.com/mintmark/mintmark/web"
)

// source is a language's file, which is read at its first use, to keep an idle server small.
type source struct {
	tag  language.Tag
	name string
	file func() *File
}

// builtIn has English first.
var builtIn = []source{
	embedded("en", "English"), embedded("de", "Deutsch"), embedded("es", "Español"), embedded("fr", "Français"),
	embedded("ja", "日本語"), embedded("pt-BR", "Português (Brasil)"), embedded("zh-Hans", "简体中文"),
}

var english = newLanguage(language.English, builtIn[0].name, []func() *File{englishFile})

func englishFile() *File { return builtIn[0].file() }

// English is never reworded. The API and the console speak it.
func English() *Language { return english }

// Has reports whether there is a message with this id.
func Has(id string) bool { return englishFile().messages[id] != nil }

// BuiltIn lists the languages that need no file of the operator's.
func BuiltIn() (tags []string) {
	for _, s := range builtIn {
		tags = append(tags, s.tag.String())
	}
	return tags
}

// Original is the text of a built-in file, or nil.
func Original(tag string) []byte {
	if !slices.Contains(BuiltIn(), tag) {
		return nil
	}
	return original(tag)
}

func original(tag string) []byte {
	content, _ := web.FS.ReadFile("messages/" + tag + ".yaml")
	return content
}

func embedded(tag, name string) source {
	return source{language.MustParse(tag), name, sync.OnceValue(func() *File {
		parsed, err := parser.ParseBytes(original(tag), 0)
		if err != nil {
			panic(err) // the tests read every file
		}
		f, err := readFile(tag+".yaml", language.MustParse(tag), parsed.Docs[0].Body, func(*i18n.Message) error { return nil })
		if err != nil {
			panic(err)
		}
		return f
	})}
}
