package verifiers

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// A verdict is the status and the first words of the challenge, which is all that nginx passes on.
const (
	good    = "200"
	asked   = "401 Bearer"
	invalid = "401 Bearer invalid_token the token is invalid"
	expired = "401 Bearer invalid_token the token has expired"
	revoked = "401 Bearer invalid_token the token has been revoked"
	denied  = "403 Bearer insufficient_scope"
)

var challengeRE = regexp.MustCompile(`^(\w+)(?: error="(\w+)"(?:, error_description="(the token [^:"]+))?)?`)

func verdict(r *Response) string {
	words := []string{fmt.Sprint(r.Status)}
	if match := challengeRE.FindStringSubmatch(r.Header.Get("WWW-Authenticate")); match != nil {
		words = append(words, match[1:]...)
	}
	return strings.TrimSpace(strings.Join(words, " "))
}

// trial is one API under test. A library's whole answers are also compared with those of a Go API beside it.
type trial struct {
	*Process
	t         *testing.T
	api       api
	reference string
	root      *Session
}

// ask returns the verdict, or else how the answer differs from Go's.
func (x trial) ask(path string, options ...Option) (string, *Response) {
	x.t.Helper()
	r := x.Get(x.api.url+path, options...)
	if x.reference != "" {
		if got, want := whole(r), whole(x.Get(x.reference+path, options...)); got != want {
			return fmt.Sprintf("%s\nwhere Go says\n%s", got, want), r
		}
	}
	return verdict(r), r
}

func whole(r *Response) string {
	if r.Status == 200 {
		return fmt.Sprint(200, r.At("sub"), r.At("sid"), r.At("cnf"), r.At("groups"))
	}
	return fmt.Sprint(r.Status, r.JSON, r.Header["Www-Authenticate"], r.Header["Cache-Control"], r.Header["Retry-After"], r.Header["Dpop-Nonce"] != nil)
}

// says asks twice, so that the second answer is about a token that may be remembered.
func (x trial) says(want, path string, options ...Option) (r *Response) {
	x.t.Helper()
	for range 2 {
		var got string
		if got, r = x.ask(path, options...); got != want {
			x.t.Fatalf("%s: got %s\nwant %s", path, got, want)
		}
	}
	return r
}

func (x trial) is(want, token string) *Response {
	x.t.Helper()
	return x.says(want, "/hello", Bearer(token))
}

func (x trial) becomes(want, token string) {
	x.t.Helper()
	var got string
	defer func() {
		if got != want {
			x.t.Logf("the last verdict was %s", got)
		}
	}()
	Eventually(x.t, "the verdict is "+want, func() bool {
		got, _ = x.ask("/hello", Bearer(token))
		return got == want
	})
}

// signsIn returns a user whose token the API has seen.
func (x trial) signsIn(name string) *Session {
	x.t.Helper()
	user := x.Register(name)
	x.becomes(good, user.Access)
	return user
}

// presents sends a new proof with each request, for the URL that the API has in public.
func presents(key *ClientKey, token string, changes ...J) Option {
	return func(r *http.Request) {
		key.Presents(token, append([]J{{"htu": audience + r.URL.EscapedPath()}}, changes...)...)(r)
	}
}

func begin(t *testing.T, p *Process, k kind, env ...string) trial {
	x := trial{Process: p, t: t, root: p.Register("root"), api: k.start(t, p, env...)}
	if k.proxy == nil && k.name != inGo.name {
		x.reference = inGo.start(t, p, env...).url
	}
	return x
}
