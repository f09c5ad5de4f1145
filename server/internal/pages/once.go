package pages

import (
	"bytes"
	"context"
	"crypto/rand"
	"maps"
	"net/http"
	"slices"

	"github.com/mintmark/mintmark/internal/platform/replay"
)

// A double click sends a form twice, and the browser shows only the second answer. So the second request waits for
// the first, on any replica, and gets its answer.

// onceField tells a double click from the same values typed into a page that was loaded again.
const onceField = "once"

// Once is the value of onceField.
func (frame) Once() string { return rand.Text() }

// answer is a response as it was sent.
type answer struct {
	Status int
	Header http.Header
	Body   []byte
	// Sessions has the session cookie that the request came with, and any that the answer set.
	Sessions []string
}

type recorder struct {
	http.ResponseWriter
	body bytes.Buffer
}

func (r *recorder) Write(p []byte) (int, error) {
	r.body.Write(p)
	return r.ResponseWriter.Write(p)
}

// once runs serve, unless this very form has just been sent.
func (v *Visit) once(serve func() error) error {
	if !v.Form.Has(onceField) {
		return serve()
	}
	key := v.c.Request().URL.EscapedPath() + " " + v.Form.Encode()
	earlier, claim, err := v.handlers.answers.Begin(v.Ctx, key)
	switch {
	case err != nil:
		return err
	case earlier != nil && slices.Contains(earlier.Sessions, v.cookie(sessionCookie)): // not after a sign-out
		maps.Copy(v.c.Response().Header(), earlier.Header)
		v.c.Response().WriteHeader(earlier.Status)
		_, err = v.c.Response().Write(earlier.Body)
		return err
	case claim == nil:
		return serve()
	}

	var cancel context.CancelFunc
	v.Ctx, cancel = context.WithTimeout(context.WithoutCancel(v.Ctx), replay.Window) // the second click hangs up on this request
	defer cancel()
	sent := &recorder{ResponseWriter: v.c.Response().Writer}
	v.c.Response().Writer = sent
	err = serve()
	claim.End(v.Ctx, v.repeatable(sent))
	return err
}

// repeatable is nil when a second click had better run by itself: after a failure that may pass, and when the answer
// carries a code or state, which the other site takes only once and may have taken already.
func (v *Visit) repeatable(sent *recorder) *answer {
	r := v.c.Response()
	if !r.Committed || v.left || r.Status >= http.StatusTooManyRequests {
		return nil
	}
	a := &answer{r.Status, r.Header().Clone(), sent.body.Bytes(), append(v.sessionsSet, v.cookie(sessionCookie))}
	a.Header.Del("X-Request-Id")
	return a
}

// Leaving says that the answer leads to another site, so a second click must not be given it again.
func (v *Visit) Leaving() { v.left = true }
