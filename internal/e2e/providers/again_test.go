package providers

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestASignedInBrowserMustSignInAgainAtTheProvider(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		corp := NewUpstream(t)
		s := Start(t, Setup{DB: e.Ready(t), YAML: "password: {enabled: false}\ntokens: {refresh_cookie: true}" + OpenIDYAML + "providers:\n" + corp.Provider("corp", "oidc", ", name: Corp")})
		corp.Next(Person("1", "ada", true))
		asks := func(how string, prompt string) {
			t.Helper()
			if got := corp.LastQuery().Get("prompt"); got != prompt {
				t.Errorf("%s sent prompt=%q, want %q", how, got, prompt)
			}
		}
		onPages, withCookie := s.Visitor(), s.Visitor()
		onPages.Open("/login").Want(200)
		asks("a first sign-in", "")
		withCookie.Open(StartURL("corp")).Want(200)
		asks("a first sign-in through the API", "")

		loginForApp := s.Get("/oauth/authorize?" + AuthorizeForm().Encode()).Want(303).Location().RequestURI()
		for how, start := range map[string]func(){
			"the button":         func() { onPages.Open("/login?again=1"); onPages.Press("Continue with Corp") },
			"the plain page":     func() { onPages.Open("/login"); onPages.Press("Continue with Corp") },
			"going straight on":  func() { CodeOf(t, onPages.Open(loginForApp)) },
			"an app's provider":  func() { CodeOf(t, Authorize(onPages, F{"provider": "corp"})) },
			"the API":            func() { CodeOf(t, onPages.Open(StartURL("corp", ViaApp))) },
			"the refresh cookie": func() { withCookie.Open(StartURL("corp")).Want(200) },
		} {
			CodeOf(t, onPages.Open(StartURL("corp", ViaApp, F{"intent": "link"})))
			asks("linking", "")
			start()
			asks(how, "login")
		}

		withCookie.Post(Auth+"/logout", nil, Header("Origin", s.Issuer)).Want(200)
		withCookie.Open(StartURL("corp")).Want(200)
		asks("a sign-in after a logout", "")
	})
}
