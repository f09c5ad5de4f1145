package oauth

import (
	"encoding/base64"
	"net/url"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestARequestObjectIsRefusedWhereItsClientListens(t *testing.T) {
	const refused = "request_not_supported"
	object := func(claims string) F {
		return F{"state": "", "request": "eyJhbGciOiJub25lIn0." + base64.RawURLEncoding.EncodeToString([]byte(claims)) + "."}
	}
	EachBinary(t, OpenIDYAML, func(t *testing.T, p *Process) {
		p.Register("ada")
		v := p.SignedIn("ada")
		SentBack(t, Authorize(v, object(`{"state": "xyz"}`)), refused)
		SentBack(t, Authorize(v, object(`{"state": "xyz", "response_mode": "jwt"}`)), refused)
		Authorize(v, object(`{"state": "\"><b>", "response_mode": "form_post"}`)).Want(200).
			Says(`action="` + AppURI + `"`).Says(`name="error" value="` + refused + `"`).Says(`name="state" value="&#34;&gt;&lt;b&gt;"`)

		back := Authorize(v, object(`{"state": "a\r\nb", "response_mode": "fragment"}`)).Want(303).Location()
		fragment, err := url.ParseQuery(back.EscapedFragment())
		Check(t, err)
		Equal(t, back.RawQuery, "")
		Equal(t, fragment.Get("error"), refused)
		Equal(t, fragment.Get("state"), "a\r\nb")

		// The URL's own parameters win, and an object never chooses the redirect URI.
		other := object(`{"state": "other", "response_mode": "form_post", "redirect_uri": "https://evil.example/cb"}`)
		answer := Authorize(v, other, F{"state": "xyz", "response_mode": "query"})
		SentBack(t, answer, refused)
		Equal(t, strings.HasPrefix(answer.Location().String(), AppURI+"?"), true)
		Authorize(v, other).Want(200).Says(`action="` + AppURI + `"`)

		for _, unreadable := range []F{
			object(`[]`), object(`{"state": 1}`), object(`{"state": "` + strings.Repeat("x", 4097) + `"}`),
			{"state": "", "request": "x"}, {"state": "", "request": "a.!.c"}, {"state": "", "request": "a.b.c.d.e"},
		} {
			query := Authorize(v, unreadable).Want(303).Location().Query()
			Equal(t, query.Get("error"), refused)
			Equal(t, query.Has("state"), false)
		}
	})
}
