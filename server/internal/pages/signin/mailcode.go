package signin

import (
	"cmp"
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/flow/mailcode"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const mailedCodePath = "/login/email"

func wantsCode(v *pages.Visit) bool { return v.Form.Get("do") == "mail_code" }

// sendCode leads to a page that can be loaded again, as a phone does after a visit to its mail app. The challenge goes there
// in a cookie, so that no link can make someone else's browser finish this sign-in.
func sendCode(v *pages.Visit, field string) error {
	if _, err := input.Line(v.Form.Get("name"), input.MaxName); err != nil { // the next page has no field to mend it in
		return fault.Reject("name", err)
	}
	challenge, err := v.MailCodes.Send(v.Ctx, field, v.Form.Get(field))
	if err != nil {
		return err
	}
	v.KeepChallenge(challenge, mailcode.TTL)
	get := v.Form.Get
	var resent string
	if get("challenge") != "" {
		resent = "1"
	}
	return v.GoTo(pages.WithQuery(mailedCodePath,
		"next", get("next"), "name", get("name"), "organization_name", get("organization_name"), "invite_token", get("invite_token"), "resent", resent))
}

type mailedCodePage struct {
	Email, Challenge string
	// Founding says that the code was right, and the new account lacks its organization.
	Founding bool
}

// MailedCode asks for the code or, once no code would help, starts again.
func MailedCode(v *pages.Visit) error {
	challenge := v.Challenge()
	if v.Failure != nil { // another tab may have asked for a code since
		challenge = cmp.Or(v.Form.Get("challenge"), challenge)
	}
	email, err := v.MailCodes.Address(v.Ctx, challenge)
	if err != nil || v.Failure != nil && (v.Failure.Code == fault.SignupClosed || v.Failure.Code == fault.AccountExists) {
		if v.Failure == nil {
			v.Fail(err)
		}
		if v.Form.Get("invite_token") != "" {
			return Register(v)
		}
		return Login(v)
	}
	founding := v.Failure != nil && slices.ContainsFunc(v.Failure.Fields, func(f fault.Field) bool { return f.Field == "organization_name" })
	title := v.T("common.check_mail")
	if founding {
		title = v.T("register.title")
	}
	v.StandsAt(mailedCodePath, "next", "name", "organization_name", "invite_token")
	return pages.Render(v, "mailed_code", title, mailedCodePage{email, challenge, founding})
}

func SubmitMailedCode(v *pages.Visit) error {
	if wantsCode(v) {
		return sendCode(v, "username")
	}
	answer := mailcode.Answer{Challenge: v.Form.Get("challenge"), Code: v.Form.Get("code"), Name: v.Form.Get("name"), Enrollment: enrollment(v)}
	issued, err := v.MailCodes.Verify(v.Ctx, answer, browserSpec(v))
	return signedIn(v, issued, err)
}
