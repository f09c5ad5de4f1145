package apps

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMain(m *testing.M) { Main(m) }

const (
	issuer = "https://id.example.com"
	// secret is the value of every ${…_SECRET}. It has the length of what the page has readers generate.
	secret = "0123456789abcdef0123456789abcdef"
)

var (
	blockRE  = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	secretRE = regexp.MustCompile(`\b[A-Z]+_SECRET\b`)
)

// recipe is one section of the page.
type recipe struct {
	t    *testing.T
	text string
}

// sections maps the heading of each recipe to its text.
func sections(t *testing.T) map[string]string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(Root(), "docs", "apps.md"))
	Check(t, err)
	all := map[string]string{}
	for _, section := range strings.Split(string(page), "\n## ")[1:] {
		if heading, text, _ := strings.Cut(section, "\n"); heading != "What they share" {
			all[heading] = text
		}
	}
	return all
}

func recipeFor(t *testing.T, heading string) recipe {
	t.Helper()
	return recipe{t, sections(t)[heading]}
}

// with replaces pairs of a host, port or path and its stand-in. Each must be there.
func (r recipe) with(pairs ...string) recipe {
	r.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(r.text, pair[0]) {
			r.t.Fatalf("the recipe has no %q", pair[0])
		}
	}
	return recipe{r.t, strings.NewReplacer(pairs...).Replace(r.text)}
}

// block is the fenced block of a language with that index, from 0.
func (r recipe) block(language string, index int) string {
	r.t.Helper()
	blocks := slices.DeleteFunc(blockRE.FindAllStringSubmatch(r.text, -1), func(b []string) bool { return b[1] != language })
	if index >= len(blocks) {
		r.t.Fatalf("the recipe has %d blocks of %s; want at least %d", len(blocks), language, index+1)
	}
	return blocks[index][2]
}

// environ sets each secret that the recipe names.
func (r recipe) environ() []string {
	environ := []string{}
	for _, name := range secretRE.FindAllString(r.text, -1) {
		environ = append(environ, name+"="+secret)
	}
	return environ
}

// serve runs Mintmark with the recipe's config. Its first user, who becomes the operator, is taken.
func (r recipe) serve(e Engine, env ...string) *Process {
	r.t.Helper()
	p := Run(r.t, Setup{DB: e.Ready(r.t), YAML: r.block("yaml", 0), Env: append(r.environ(), env...)})
	p.Register("root")
	return p
}

// member makes a user with a verified address, and puts them in groups that exist.
func member(p *Process, name string, groups ...string) *Session {
	p.T.Helper()
	user := p.Verified(name)
	for _, group := range groups {
		p.CLI("", "groups", "add", group, user.Email)
	}
	return user
}

func createGroups(p *Process, names ...string) {
	p.T.Helper()
	for _, name := range names {
		p.CLI("", "groups", "create", name)
	}
}

// enter opens an app's page in a new browser, and signs in where that leads.
func enter(p *Process, name, page string) *Visitor {
	p.T.Helper()
	v := p.Visitor()
	v.Open(page)
	v.SignIn(name)
	return v
}

// answered asserts which server gave a response, and its status.
func answered(t *testing.T, r *Response, addr string, status int) *Response {
	t.Helper()
	if r.Request.URL.Host != addr {
		t.Fatalf("%s\ncame from %s; want it from %s", r, r.Request.URL.Host, addr)
	}
	return r.Want(status)
}

// showOnFailure adds a program's output to a failed test's.
func showOnFailure(t *testing.T, name string, d *Daemon) {
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the output of %s:\n%s", name, d.Output)
		}
	})
}
