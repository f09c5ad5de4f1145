package signin

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// browserSpec describes the session that a sign-in on these pages starts.
func browserSpec(v *pages.Visit) session.Spec {
	spec := session.Spec{Kind: session.KindBrowser}
	if v.Browser != nil {
		spec.PreviousID = v.Browser.ID
	}
	return spec
}

// signedIn sets the session cookie and goes on, unless err is set. It asks for a second factor that is owed.
func signedIn(v *pages.Visit, issued *session.Issued, err error) error {
	if fault.Is(err, fault.MFARequired) {
		v.Form.Set("mfa_token", fault.From(err).MFAToken)
		return Code(v)
	}
	if err != nil {
		return err
	}
	v.KeepSession(issued)
	return v.GoTo(v.Next())
}
