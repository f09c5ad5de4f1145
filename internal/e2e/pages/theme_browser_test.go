package pages

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// everyProvider has one of each type. Nobody signs in with them, so they all lead to one stand-in.
func everyProvider(t *testing.T) string {
	up := NewUpstream(t)
	yaml := "providers:\n" + NewApple(t).Provider("apple", "") + NewDiscord(t).Provider("discord", "") + NewFacebook(t).Provider("facebook", "")
	for _, kind := range []string{"github", "gitlab", "google", "microsoft"} {
		yaml += up.Provider(kind, kind, "")
	}
	return yaml + up.Provider("corp", "oidc", ", name: Corp SSO") + NewOAuth2(t, OAuth2Habits{}).Provider("forum", "")
}

// drawnMarks has the file of each mark that the browser can draw.
const drawnMarks = `Promise.all([...document.querySelectorAll("[data-mark]")].map(async e => {
	const image = new Image();
	image.src = getComputedStyle(e, "::before").maskImage.split('"')[1];
	await image.decode();
	return image.src.match(/([\w-]+)\.svg/)[1];
})).then(names => [names.join(" ")])`

func TestABrandInChromium(t *testing.T) {
	t.Parallel()
	referers := make(chan string, 1)
	site := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/terms" {
			referers <- r.Referer()
		}
	}))
	t.Cleanup(site.Close)
	tab := NewBrowser(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: fmt.Sprintf("name: Acme\ntheme: {color: '#d21f26', css_file: '%s'}\n",
		writeTemp(t, "acme.css", ":root { --page: #fafafa } @media (prefers-color-scheme: dark) { :root { --page: #000 } }")) +
		strings.Replace(linksYAML, termsURL, site.URL+"/terms", 1) + everyProvider(t)})
	const marks = "provider-apple provider-discord provider-facebook provider-github provider-gitlab provider-google provider-microsoft provider provider"
	style := func(selector, property string) string {
		return tab.Eval(fmt.Sprintf("[getComputedStyle(document.querySelector(%q)).%s]", selector, property)).Str("0")
	}

	tab.Open(p.Issuer+"/register").Inspect("brand register").Eval(drawnMarks).Has("0", marks)
	Equal(t, style("button:not([class])", "backgroundColor"), "rgb(210, 31, 38)")
	Equal(t, style("body", "backgroundColor"), "rgb(250, 250, 250)") // the operator's file wins
	tab.Eval(`document.documentElement.dir = "rtl"`)
	Equal(t, []string{style("#email", "direction"), style("#name", "direction"), style("#password", "direction")}, []string{"ltr", "rtl", "ltr"})

	tab.Type("Email", "ada@example.com").Type("Password", Password).Enter().Press("Your account").Press("Security")
	tab.Sees("Linked accounts").Inspect("brand security").Eval(drawnMarks).Has("0", marks)
	tab.Open(p.Issuer + "/nowhere").Sees("Contact support").Inspect("brand error")

	tab.Open(p.LastMail("ada@example.com", "Verify").Link).Press("Verify address").Sees("Address verified")
	tab.Open(p.Issuer + "/account").Sees("verified")
	Equal(t, style(".badge", "color"), "rgb(29, 99, 201)") // not red, as "not verified" is

	p.Post(Auth+"/password/forgot", J{"email": "ada@example.com"})
	tab.Open(p.LastMail("ada@example.com", "Reset").Link).Sees("New password").Click("Terms")
	Eventually(t, "the terms are opened", func() bool { return len(referers) > 0 })
	Equal(t, <-referers, "")
}

func TestShowingAPassword(t *testing.T) {
	t.Parallel()
	tab, s := NewBrowser(t), Start(t, Setup{DB: SQLite.Ready(t)})
	ada := s.Register("ada")
	keys := func(text string) { Check(t, chromedp.Do(tab.Ctx, chromedp.KeyEvent(text))) }
	wantState := func(kind, label string) {
		t.Helper()
		tab.Eval(`[password.type, document.querySelector(".reveal").ariaLabel]`).Has("0", kind, "1", label)
	}
	Equal(t, captured(`class="reveal"[^>]* (hidden)>`, s.Get("/login").Body), "hidden") // until the script runs

	tab.Open(s.Issuer+"/login").Type("Email", ada.Email).Type("Password", Password[:5]).Click("Show password")
	wantState("text", "Hide password")
	keys(Password[5:])
	tab.Eval(`[password.value, password.spellcheck]`).Has("0", Password, "1", false)
	keys("\t ")
	wantState("password", "Show password")
	keys("\r")
	wantState("text", "Hide password")

	for _, event := range []string{"pagehide", "pageshow"} {
		tab.Eval(fmt.Sprintf(`dispatchEvent(new PageTransitionEvent(%q, {persisted: true}))`, event))
		wantState("password", "Show password")
		tab.Click("Show password")
	}

	t.Log("Enter in the field signs in, and the field is a password again by then")
	tab.Eval(`addEventListener("formdata", () => sessionStorage.sentAs = password.type, true)`)
	tab.Type("Password", Password).Enter().Sees("You are signed in").Eval(`[sessionStorage.sentAs]`).Has("0", "password")

	t.Log("each field has its own button")
	tab.Open(s.Issuer + "/account/security").Click("Show password")
	tab.Eval(`[current_password.type, new_password.type]`).Has("0", "text", "1", "password")
	tab.Click("Show password").Eval(`[current_password.type, new_password.type]`).Has("0", "text", "1", "text")
}
