package words

import (
	"html/template"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/language"
)

func offer(t testing.TB, list string, own ...*File) *Catalog {
	var tags []language.Tag
	for tag := range strings.FieldsSeq(list) {
		tags = append(tags, language.MustParse(tag))
	}
	c, err := NewCatalog(tags, own)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestMatching(t *testing.T) {
	c := offer(t, "fr en de es ja pt-BR zh-Hans en-GB")
	for wish, want := range map[string]string{
		"de-AT,de;q=0.9,en;q=0.8": "de", "en;q=0.5, ja": "ja", "pt": "pt-BR", "pt-PT": "pt-BR", "zh-CN": "zh-Hans", "zh": "zh-Hans", "es-419": "es", "DE_de": "de",
		"en-US": "en", "en-GB": "en-GB", "en-AU": "en-GB", "zh-TW,de;q=0.1": "de", "bn,ja;q=0.5": "ja", "xx-nonsense-!,de": "de", "de;q=0,ja;q=0.1": "ja",
		"": "", "*": "", "und": "", "sv": "", "de;q=0": "", "x-private": "", strings.Repeat("sv,", 100) + "de": "", UILocales(" sv  ja de"): "ja",
	} {
		var got string
		if l := c.Match(wish); l != nil {
			got = l.Tag
		}
		if got != want {
			t.Errorf("%q gave %q; want %q", wish, got, want)
		}
	}
	if got := c.Choose("sv", "", "ja", "de").Tag + " " + c.Choose("sv").Tag; got != "ja fr" {
		t.Errorf("got %s", got)
	}
}

func TestValuesStayText(t *testing.T) {
	p := Say("mail.invite.body", "inviter", "{brand}", "organization", "<b>", "brand", template.HTML("<i>x</i>"), "role", Say("consent.use_scope", "name", "&"))
	if got, want := English().HTML(p), "{brand} invited you to join “&lt;b&gt;” on <i>x</i>, with the role Use “&amp;” on your behalf."; string(got) != want {
		t.Errorf("got %s; want %s", got, want)
	}
}

func TestRightToLeftIsolatesValuesButNotLinks(t *testing.T) {
	hebrew, err := ReadFile("he.yaml", language.Hebrew, nil)
	if err != nil {
		t.Fatal(err)
	}
	l := offer(t, "he", hebrew).Choose()
	got := l.Text(Say("mail.password_changed.body", "brand", "Acme", "url", "https://id.example/account"))
	if l.Direction != "rtl" || English().Direction != "ltr" || !strings.Contains(got, "\u2068Acme\u2069") || !strings.HasSuffix(got, " https://id.example/account") {
		t.Errorf("%s: %q", l.Direction, got)
	}
	if got := l.Text(Say("login.forgot")); got != "\u2066Forgot your password?\u2069" {
		t.Errorf("the fallback is %q", got)
	}
}

func TestDatesAndPlurals(t *testing.T) {
	c, at := offer(t, "en de fr ja"), Moment(time.Date(2030, 3, 1, 0, 4, 0, 0, time.FixedZone("", -3600)))
	for _, row := range []struct {
		tag    string
		phrase Phrase
		want   string
	}{
		{"en", at, "1 Mar 2030, 01:04 UTC"}, {"de", Date(time.Date(2030, 3, 1, 0, 0, 0, 0, time.UTC)), "1. März 2030"}, {"ja", Date(time.Date(2030, 3, 1, 0, 0, 0, 0, time.UTC)), "2030年3月1日"},
		{"en", Span(time.Hour), "1 hour"}, {"en", Span(61 * time.Second), "2 minutes"}, {"en", Span(0), "0 seconds"}, {"en", Span(24 * time.Hour), "24 hours"},
		{"de", Span(time.Hour), "1 Stunde"}, {"de", Span(72 * time.Hour), "3 Tage"}, {"fr", Span(0), "0 seconde"}, {"fr", Say("time.days", "count", 1_000_000), "1000000 jours"},
	} {
		if got := strings.ReplaceAll(c.Choose(row.tag).Text(row.phrase), "\u00a0", " "); got != row.want {
			t.Errorf("%s: got %q; want %q", row.tag, got, row.want)
		}
	}
}

func FuzzLanguageTags(f *testing.F) {
	for _, seed := range []string{"de-CH,de;q=0.9", "zh-cmn-Hans-CN", "en-u-co-phonebk-x-a", "i-klingon", "und-DE", "*;q=1e9"} {
		f.Add(seed)
	}
	c := offer(f, "en de de-CH zh-Hans")
	f.Fuzz(func(t *testing.T, text string) {
		if c.Choose(text, UILocales(text)) == nil {
			t.Fatal("no language")
		}
		if tag, err := ParseTag(text); err == nil {
			if again, err := ParseTag(tag.String()); err != nil || again.String() != tag.String() {
				t.Fatalf("%q is stored as %s, which reads as %s, %v", text, tag, again, err)
			}
		}
	})
}
