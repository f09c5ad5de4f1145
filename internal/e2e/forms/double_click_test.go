package forms

import (
	"cmp"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mintmark/mintmark/internal/base/words"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/web"
)

// A row is one button of one form.
type row struct {
	// page and source say where the button is in web/pages, and what its text is there, in English, if that is not press.
	page, source string
	// open leaves the form on the screen, filled in.
	open func(s *scene)
	// press is clicked twice.
	press string
	// sees, events and mails are what one click gives.
	sees, events string
	mails        int
	// script says that a script sends the form, and does so once. selfSending says that it needs no first click.
	script, selfSending bool
	// file is the request for the file that the answer leads to. The page then stays.
	file string
}

// scene is one row's user and tab.
type scene struct {
	*Client
	*Session
	tab      *Tab
	name     string
	provider *Upstream
	recovery []string
	// reload adds to the settings, until the row ends.
	reload func(more string)
}

const settings = `
issuer: NETWORK
clients:
  - {id: app, post_logout_redirect_uris: ["NETWORK/cb"]}
  - {id: shop, name: Shop, secret: shop secret, redirect_uris: ["NETWORK/cb"]}
  - {id: vault, name: Vault, secret: vault secret, redirect_uris: ["NETWORK/cb"], allow: {verified_email: true}}
  - {id: tv, grants: [device_code]}
providers:
`

func TestADoubleClickGivesWhatOneClickGives(t *testing.T) {
	t.Parallel()
	const lanes = 3 // a row spends most of its time waiting for the slow network
	sent := make([]string, len(rows))
	Race(lanes, func(lane int) {
		t.Run(fmt.Sprint("lane ", lane), func(t *testing.T) {
			browser, provider := NewBrowser(t), NewUpstream(t)
			var p *Process
			n := newNetwork(t, func() string { return p.Addr })
			yaml := strings.ReplaceAll(settings, "NETWORK", n.URL) + provider.Provider("google", "google", "")
			p = Run(t, Setup{DB: SQLite.Ready(t), YAML: yaml})
			p.Register("root")
			for i := lane; i < len(rows); i += lanes {
				r := rows[i]
				t.Run(r.page+" "+r.press, func(t *testing.T) {
					s := &scene{Client: p.For(t), tab: &Tab{T: t, Ctx: browser.Ctx}, name: fmt.Sprint("user", i), provider: provider}
					s.reload = func(more string) {
						p.Reload(yaml + more)
						t.Cleanup(func() { p.Reload(yaml) })
					}
					s.Session = s.Verified(s.name)
					r.open(s)
					sent[i] = r.clickTwice(t, s, n)
				})
			}
		})
	})
	if slices.Contains(sent, "") { // a row failed, or -run left it out
		return
	}
	for _, route := range Start(t, Setup{DB: SQLite.Ready(t)}).Routes {
		isForm := strings.HasPrefix(route, "POST ") && !regexp.MustCompile(`^POST /(api|oauth|admin)/`).MatchString(route)
		if isForm && !slices.ContainsFunc(sent, regexp.MustCompile("^"+strings.ReplaceAll(route, ":id", "[^/]+")+"$").MatchString) {
			t.Errorf("no row sends %s", route)
		}
	}
}

// clickTwice returns the request that the button sends.
func (r row) clickTwice(t *testing.T, s *scene, n *network) string {
	click := s.tab.Aim(r.press, true)
	events, mails := s.events(), s.mails()
	release := n.slow(t)
	if r.selfSending {
		s.tab.Eval(`void import("/assets/submit.js?now")`)
	} else {
		click()
	}
	Eventually(t, "the first click arrives", func() bool { return len(n.requests()) == 1 })
	request, times := n.requests()[0], 1
	if click(); !r.script {
		times++
		Eventually(t, "the second click arrives", func() bool { return len(n.requests()) == times })
	}
	release()
	if r.file != "" {
		Eventually(t, "the file is sent", func() bool { return slices.Contains(n.requests(), r.file) })
		s.tab.Eval("window.leaving = false")
	}

	s.tab.Until("true")
	if text := s.tab.Eval("[document.body.innerText]").Str("0"); !strings.Contains(text, r.sees) {
		t.Fatalf("the page says %q; want %q", text, r.sees)
	}
	Equal(t, s.tab.Eval(`[document.querySelector(".alert")?.innerText]`).Str("0"), "")
	Equal(t, strings.Join(s.events()[len(events):], " "), r.events)
	Equal(t, s.mails()-mails, r.mails)
	Equal(t, len(slices.DeleteFunc(n.requests(), func(other string) bool { return other != request })), times)
	return request
}

var messageRE = regexp.MustCompile(`\{\{\$?\.T "([^"]+)"[^}]*\}\}`)

func TestEveryButtonHasARow(t *testing.T) {
	buttonRE, postRE := regexp.MustCompile(`(?s)<button[^>]*>(.*?)</button>`), regexp.MustCompile(`(?s)<form [^>]*method="post".*?</form>`)
	Check(t, fs.WalkDir(web.FS, "pages", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := web.FS.ReadFile(file)
		content = messageRE.ReplaceAllFunc(content, func(call []byte) []byte {
			return []byte(words.English().Text(words.Say(string(messageRE.FindSubmatch(call)[1]))))
		})
		page := strings.TrimSuffix(strings.TrimPrefix(file, "pages/"), ".html")
		for _, form := range postRE.FindAllString(string(content), -1) {
			if page != "form_post" && !strings.Contains(form, `{{template "csrf"`) && !strings.Contains(form, `{{template "next"`) {
				t.Errorf("%s has a form without the shared fields:\n%s", page, form)
			}
		}
		for _, button := range buttonRE.FindAllStringSubmatch(string(content), -1) {
			hasRow := slices.ContainsFunc(rows, func(r row) bool { return r.page == page && cmp.Or(r.source, r.press) == button[1] })
			sendsNothing := strings.HasPrefix(button[0], `<button type="button"`)
			if !hasRow && !sendsNothing && !strings.HasPrefix(page, "console/") && !strings.HasPrefix(page, "shared/console_") {
				t.Errorf("the button %q of %s has no row", button[1], page)
			}
		}
		return err
	}))
}

func (s *scene) events() (types []string) {
	rows, err := s.DB.SQL(s.T).Query("SELECT type FROM mintmark_events ORDER BY id")
	Check(s.T, err)
	defer rows.Close()
	for rows.Next() {
		types = append(types, "")
		Check(s.T, rows.Scan(&types[len(types)-1]))
	}
	Check(s.T, rows.Err())
	return types
}

func (s *scene) mails() int {
	Eventually(s.T, "the outbox is empty", func() bool { return s.DB.Count(s.T, "mintmark_jobs") == 0 })
	files, _ := filepath.Glob(filepath.Join(s.DB.Dir, "mail", "*.eml"))
	return len(files)
}
