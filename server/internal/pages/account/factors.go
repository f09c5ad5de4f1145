package account

import (
	"encoding/json"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const totpPath = securityPath + "/totp"

func EnrollTOTP(v *pages.Visit) error {
	if _, err := v.MFA.Enroll(v.Ctx, v.Me); err != nil {
		return v.OrSignInAgain(securityPath, err)
	}
	return v.GoTo(totpPath)
}

func TOTP(v *pages.Visit) error {
	e, err := v.MFA.Pending(v.Ctx, v.Me)
	if fault.Is(err, fault.InvalidLink) {
		return Security(v)
	} else if err != nil {
		return err
	}
	return renderAccount(v, totpPath, "totp", v.T("totp.set_up"), pages.ShowSeed(e))
}

func ConfirmTOTP(v *pages.Visit) error {
	codes, err := v.MFA.Confirm(v.Ctx, v.Me, v.Form.Get("code"))
	return showCodes(v, codes, err)
}

// RemoveTOTP and ReplaceCodes ask first, and the answer is a code.
func RemoveTOTP(v *pages.Visit) error {
	return v.AskWithCode(pages.Question{
		Title: v.T("totp.off_title"), Text: v.T("totp.off_text"),
		Button: v.T("totp.off"), Back: securityPath,
	}, func(code string) error {
		return v.Done(securityPath, v.T("totp.removed"), v.MFA.Disable(v.Ctx, v.Me, code))
	})
}

func ReplaceCodes(v *pages.Visit) error {
	return v.AskWithCode(pages.Question{
		Title: v.T("recovery.replace_title"), Text: v.T("recovery.replace_text"),
		Button: v.T("recovery.replace"), Back: securityPath,
	}, func(code string) error {
		codes, err := v.MFA.ReplaceRecoveryCodes(v.Ctx, v.Me, code)
		return showCodes(v, codes, err)
	})
}

func showCodes(v *pages.Visit, codes []string, err error) error {
	if err != nil {
		return err
	}
	return renderAccount(v, securityPath, "recovery", v.T("recovery.title"), codes)
}

func BeginPasskey(v *pages.Visit) error {
	options, err := v.Passkeys.BeginRegistration(v.Ctx, v.Me)
	if err != nil {
		return v.OrSignInAgain(securityPath, err)
	}
	encoded, err := json.Marshal(options)
	if err != nil {
		return err
	}
	return renderAccount(v, securityPath, "passkey", v.T("passkeys.add"), string(encoded))
}

func FinishPasskey(v *pages.Visit) error {
	_, err := v.Passkeys.FinishRegistration(v.Ctx, v.Me, []byte(v.Form.Get("credential")), v.Form.Get("name"))
	return v.Done(securityPath, v.T("passkeys.added"), err)
}

// ChangePasskey serves both buttons of a passkey's row.
func ChangePasskey(v *pages.Visit) error {
	if v.Form.Get("do") != "remove" {
		_, err := v.Passkeys.Rename(v.Ctx, v.Me, v.Form.Get("id"), v.Form.Get("name"))
		return v.Done(securityPath, v.T("passkeys.renamed"), err)
	}
	return v.Ask(pages.Question{
		Title: v.T("passkeys.remove_title"), Text: v.T("passkeys.remove_text", "name", v.Form.Get("name")),
		Button: v.T("passkeys.remove_confirm"), Back: securityPath,
	}, func() error {
		return v.Done(securityPath, v.T("passkeys.removed"), v.Passkeys.Remove(v.Ctx, v.Me, v.Form.Get("id")))
	})
}
