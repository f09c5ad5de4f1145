package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/base/words"
)

// messagesDir takes pairs of a file's name and its text, and returns the setting.
func messagesDir(t *testing.T, pairs ...string) string {
	dir := t.TempDir()
	for i := 0; i < len(pairs); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, pairs[i]), []byte(pairs[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return "messages_dir: " + dir + "\n"
}

func TestLanguagesOnOffer(t *testing.T) {
	const builtIn = "en de es fr ja pt-BR zh-Hans"
	added := messagesDir(t, "sv.yml", "language: Svenska", "de.yaml", "", "pt.yaml", "", "zh-CN.yaml", "", ".sv.yaml.swp", "\x00", "notes.txt", "{")
	for text, want := range map[string]string{
		"":                              builtIn,
		"languages: [PT_br, de-ch, no]": "",
		"languages: [PT_br, de-ch]":     "pt-BR de-CH",
		added:                           builtIn + " sv",
		added + "languages: [sv, de]":   "sv de",
	} {
		c, err := load(t, text)
		if want == "" && (err == nil || !strings.Contains(err.Error(), "add no.yaml to messages_dir")) || want != "" && (err != nil || strings.Join(c.Languages, " ") != want) {
			t.Errorf("%q gave %v, %v; want %s", text, c, err, want)
		}
	}
	if c := mustLoad(t, "", "MINTMARK_LANGUAGES=fr,en"); c.Words.Choose("ja").Tag != "fr" {
		t.Errorf("the variable gave %v", c.Languages)
	}
}

func TestWhereAMessageComesFrom(t *testing.T) {
	c := mustLoad(t, "languages: [de, en, de-CH, ru, pt-BR]\n"+messagesDir(t,
		"en.yaml", "\ufefflogin.title: Hello\r\nerror.banned: Go away\r\nmonth.1: 01\r\nhome.text: >\r\n  Two\r\n  lines\r\n",
		"de.yaml", "login.title: &hi Hallo\nhome.title: *hi", "de-CH.yaml", "login.title: Grüezi",
		"ru.yaml", `time.days: {one: "{count} день", few: "{count} дня", other: "{count} дней"}`, "fr.yaml", "", "pt.yaml", "login.title: Olá"))
	days := func(n time.Duration) words.Phrase { return words.Span(n * 24 * time.Hour) }
	for _, row := range []struct {
		tag    string
		phrase words.Phrase
		want   string
	}{
		{"en", words.Say("login.title"), "Hello"}, {"en", words.Say("home.title"), "Welcome"}, {"en", words.Say("home.text"), "Two lines"}, {"en", words.Say("month.1"), "01"},
		{"de", words.Say("login.title"), "Hallo"}, {"de-AT", words.Say("login.title"), "Hallo"}, {"de", words.Say("field.password"), "Passwort"},
		{"de-CH", words.Say("login.title"), "Grüezi"}, {"de-CH", words.Say("home.title"), "Hallo"}, {"de-CH", words.Say("field.password"), "Passwort"},
		{"pt-BR", words.Say("login.title"), "Olá"},
		{"ru", days(21), "21 день"}, {"ru", days(3), "3 дня"}, {"ru", days(5), "5 дней"}, {"ru", words.Say("field.password"), "Passwort"},
	} {
		if got := c.Words.Choose(row.tag).Text(row.phrase); got != row.want {
			t.Errorf("%s in %s is %q; want %q", row.phrase.ID, row.tag, got, row.want)
		}
	}
	if got := words.English().Text(words.Say("error.banned")); got != "This account is banned." {
		t.Errorf("the API's message became %q", got)
	}
	if got := c.Words.Choose("de-CH").Name; got != "Deutsch (de-CH)" {
		t.Errorf("de-CH is named %q", got)
	}
	for _, want := range []string{"ru.yaml in messages_dir does not name its language", "ru.yaml in messages_dir lacks", "fr.yaml in messages_dir is not used"} {
		if len(c.Warnings) != 3 || !slices.ContainsFunc(c.Warnings, func(w string) bool { return strings.HasPrefix(w, want) }) {
			t.Errorf("got the warnings %q; want %q", c.Warnings, want)
		}
	}
}

func TestFaultsInLanguagesAndMessages(t *testing.T) {
	english := func(text string) string { return messagesDir(t, "en.yaml", text) }
	for text, want := range map[string]string{
		"languages: []":                                   "must list from 1 to 100",
		"languages: [german]":                             `has "german", which is not a language tag`,
		"languages: [de, DE]":                             "has de twice",
		"languages: [zh-Hant]":                            "add zh-Hant.yaml to messages_dir",
		"messages_dir: /no/such/folder":                   "cannot be read",
		messagesDir(t, "german.yaml", ""):                 "has german.yaml, which is not named for a language",
		messagesDir(t, "de.yaml", "", "de.yml", ""):       "has two files for de",
		messagesDir(t, "tlh.yaml", "login.title: nuqneH"): "the plural rules of tlh are not known",
		english("home.title: Hi\nlogin.titel: Hi"):        "en.yaml:2: login.titel is not a message",
		english("home.text: Hi {user}"):                   "home.text has {user}, which is not among its placeholders ({brand})",
		english("home.text: Hi {{.Brand}}"):               "home.text has {{.Brand}}, which",
		english("home.text: {brand}"):                     "put quotes around text that starts with {",
		english("home.text: {brand} is here"):             "en.yaml:1: not valid YAML",
		english("login:\n  title: Hi"):                    "write an id whole",
		english("login.title: [Hi]"):                      "must be text",
		english("login.title:"):                           "is empty",
		english(`login.title: "a\rb"`):                    "control characters",
		english("login.title: {one: a, other: b}"):        "counts nothing",
		english("time.days: {one: a}"):                    "needs the plural form other",
		english("login.title: a\nlogin.title: b"):         "en.yaml:2: not valid YAML",
		english("- a"):                                    "must have a line such as",
		english("login.title: \xff"):                      "not UTF-8",
		english(strings.Repeat("[", 100_000)):             "nested more than",
		english(strings.Repeat("#\n", 1<<20)):             "larger than 1 MiB",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
