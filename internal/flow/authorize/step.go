package authorize

import (
	"context"
	"strconv"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/storage"
)

// Step is what a request needs next.
type Step int

const (
	Ready Step = iota
	NeedsLogin
	NeedsSignUp
	NeedsProvider
	// NeedsAccess is for a user whom a rule refuses. Foresee says why.
	NeedsAccess
	NeedsConsent
)

func loginOf(me *storage.LiveSession) string {
	if me == nil {
		return ""
	}
	return me.ID + " " + strconv.FormatInt(me.Generation, 10)
}

// replicaSkew is how far behind the clock of the replica that signs a user in may be.
const replicaSkew = 2 * time.Second

// precedes reports whether the browser signed in after the request was made. The time matters too, because
// a request may have come without the cookie, as a POST from another site does.
func (r *Request) precedes(me *storage.LiveSession) bool {
	return me != nil && loginOf(me) != r.SeenLogin && me.AuthTime.Add(replicaSkew) >= r.At
}

// anyAppCouldSend reports whether an earlier consent says nothing about who is asking now (RFC 8252 §8.6).
func (r *Request) anyAppCouldSend() bool {
	return r.SelfRegistered && client.PlaceOf(r.RedirectURI).Site() == ""
}

func (r *Request) prompts(value string) bool { return client.Has(r.Prompt, value) }

// Reauthenticates reports whether a provider too should ask the user again.
func (r *Request) Reauthenticates() bool {
	return r.prompts("login") || r.prompts("select_account") || r.MaxAge != nil
}

// Next decides what stands between a request and its code. Its errors go back to the client.
func (s *Service) Next(ctx context.Context, r *Request, me *storage.LiveSession) (Step, error) {
	if step, err := s.loginStep(r, me); step != Ready || err != nil {
		return step, err
	}
	spec, err := s.Sessions.Foresee(s.Store.Read(ctx), r.Spec, me)
	switch unmet := client.UnmetIn(err); {
	case unmet == nil && err != nil:
		return 0, err
	case unmet == nil:
	case !r.prompts("none"):
		return NeedsAccess, nil
	case unmet.Need == client.NeedsAddress, unmet.Need == client.NeedsFactor:
		return 0, fault.New(fault.InteractionRequired, unmet.Refusal().Detail)
	default:
		return 0, err
	}
	consented, err := s.consented(s.Store.Read(ctx), me.UserID, spec, r.RedirectURI)
	switch {
	case err != nil:
		return 0, err
	case consented && !r.prompts("consent") && !r.anyAppCouldSend():
		return Ready, nil
	case r.prompts("none"):
		return 0, fault.New(fault.ConsentRequired, "The user has not allowed this client these scopes.")
	}
	return NeedsConsent, nil
}

func (s *Service) loginStep(r *Request, me *storage.LiveSession) (Step, error) {
	rightUser := me != nil && (r.HintedUser == "" || r.HintedUser == me.UserID)
	justSignedIn := r.precedes(me) && s.Sessions.RequireRecent(me) == nil
	switch {
	case justSignedIn && rightUser:
		return Ready, nil
	case justSignedIn:
		return 0, fault.New(fault.LoginRequired, "Another user signed in than the one in id_token_hint.")
	case rightUser && r.acceptsLoginFrom(me.AuthTime, s.Now()):
		return Ready, nil
	case r.prompts("none"):
		return 0, fault.New(fault.LoginRequired, "The user must sign in.")
	case r.Provider != "":
		return NeedsProvider, nil
	case r.prompts("create"):
		return NeedsSignUp, nil
	}
	return NeedsLogin, nil
}

// acceptsLoginFrom reports whether a sign-in from before the request will do.
func (r *Request) acceptsLoginFrom(then, now storage.Time) bool {
	if r.prompts("login") || r.prompts("select_account") || r.prompts("create") || r.Provider != "" && !r.prompts("none") {
		return false
	}
	return r.MaxAge == nil || *r.MaxAge > 0 && now.Unix()-then.Unix() <= *r.MaxAge
}
