package languages

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
	"golang.org/x/text/language"

	"github.com/mintmark/mintmark/internal/base/words"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// reader knows one language, and no other.
type reader struct {
	t *testing.T
	*words.Language
	known map[string]bool
}

// names are the same in every language: those of products, and of what the tests make.
const names = "Mintmark Acme Ada Google GitHub Microsoft Chrome Firefox Linux Windows JWKS OpenAPI UTC Shop Vault TV Laptop Orders staff free"

var (
	// machineRE finds links, addresses, codes and keys.
	machineRE     = regexp.MustCompile(`The <Shop>|https?://\S+|[\w.+-]+@[\w.-]+|\b[a-z]+\.example(\.com)?\b|\b\w*\d\w*\b|\b[A-Z]{4}-[A-Z]{4}\b`)
	latinRE       = regexp.MustCompile(`\p{Latin}+`)
	notMessagesRE = regexp.MustCompile(`(?m)^#.*|^ *[a-z_.0-9]+:|\{[a-z_]+\}`)
)

func newReader(t *testing.T, tag string) reader {
	offered, err := words.NewCatalog([]language.Tag{language.MustParse(tag)}, nil)
	Check(t, err)
	r := reader{t, offered.Choose(), map[string]bool{}}
	for _, word := range latinRE.FindAllString(names+" "+notMessagesRE.ReplaceAllString(string(words.Original(tag)), " "), -1) {
		r.known[word] = true
	}
	return r
}

func (r reader) say(id string, pairs ...any) string { return r.Text(words.Say(id, pairs...)) }

// reads fails on any word that is in none of the language's messages.
func (r reader) reads(what, text string) {
	r.t.Helper()
	if foreign := slices.DeleteFunc(latinRE.FindAllString(machineRE.ReplaceAllString(text, " "), -1), func(word string) bool { return r.known[word] }); len(foreign) > 0 {
		r.t.Errorf("%s has words that are not %s: %v", what, r.Tag, foreign)
	}
	if strings.ContainsAny(text, "{}") {
		r.t.Errorf("%s shows a placeholder: %s", what, text)
	}
}

// readsHTML includes what is only spoken, or shown by a script. It passes over codes, and what is marked as another language.
func (r reader) readsHTML(what, page string) {
	r.t.Helper()
	doc, err := html.Parse(strings.NewReader(page))
	Check(r.t, err)
	var text []string
	var read func(n *html.Node)
	read = func(n *html.Node) {
		for _, a := range n.Attr {
			switch {
			case a.Key == "lang" && a.Val != r.Tag && n.Data != "html", a.Key == "class" && a.Val == "code":
				return
			case a.Key == "lang" && a.Val != r.Tag:
				r.t.Errorf("%s is marked as %s", what, a.Val)
			case slices.Contains(strings.Fields("aria-label alt title placeholder data-duplicate data-cancelled data-failed data-show data-hide"), a.Key):
				text = append(text, a.Val)
			}
		}
		if n.Type == html.TextNode && !slices.Contains([]string{"code", "style", "script"}, n.Parent.Data) {
			text = append(text, strings.ReplaceAll(n.Data, r.Name, ""))
		}
		for child := range n.ChildNodes() {
			read(child)
		}
	}
	read(doc)
	r.reads(what, strings.Join(text, " "))
}

// sees reads a page, which must have a message.
func (r reader) sees(page *Response, id string, pairs ...any) *Response {
	r.t.Helper()
	r.readsHTML(id, page.HasHeader("Content-Language", r.Tag).Body)
	return page.Says(string(r.HTML(words.Say(id, pairs...))))
}

// gets reads both parts of a message, which must have a subject.
func (r reader) gets(m *Mail, subject string, pairs ...any) *Mail {
	r.t.Helper()
	Equal(r.t, m.Subject, r.say(subject, pairs...))
	Equal(r.t, m.Header.Get("Content-Language"), r.Tag)
	r.reads(subject, m.Text)
	r.readsHTML(subject, m.HTML)
	return m
}

type speaking struct {
	http.RoundTripper
	languages string
}

func (s speaking) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Header.Set("Accept-Language", s.languages)
	return s.RoundTripper.RoundTrip(r)
}

// browser is a Visitor who sends Accept-Language.
func browser(c *Client, languages string) *Visitor {
	v := c.Visitor()
	if v.HTTP.Transport == nil {
		v.HTTP.Transport = http.DefaultTransport
	}
	v.HTTP.Transport = speaking{v.HTTP.Transport, languages}
	return v
}

func isIn(t *testing.T, page *Response, tag string) *Response {
	t.Helper()
	return page.HasHeader("Content-Language", tag).Says(`<html lang="` + tag + `"`)
}
