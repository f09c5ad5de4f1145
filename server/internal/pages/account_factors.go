package pages

import (
	"encoding/json"
	"html/template"
	"net/http"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
)

const totpPath = securityPath + "/totp"

func EnrollTOTP(v *Visit) error {
	if _, err := v.MFA.Enroll(v.ctx, v.me); err != nil {
		return v.orSignInAgain(securityPath, err)
	}
	return v.goTo(totpPath)
}

func TOTP(v *Visit) error {
	e, err := v.MFA.Pending(v.ctx, v.me)
	if fault.Is(err, fault.InvalidLink) {
		return Security(v)
	} else if err != nil {
		return err
	}
	var groups []string
	for group := range slices.Chunk([]byte(e.Secret), 4) {
		groups = append(groups, string(group))
	}
	return renderAccount(v, totpPath, "totp", "Set up an authenticator app", struct {
		Secret      string
		URI, QRCode template.URL // made here, and not of a scheme that templates allow by themselves
	}{strings.Join(groups, " "), template.URL(e.URI), template.URL(e.QRCode)})
}

func ConfirmTOTP(v *Visit) error { return v.showCodes(v.MFA.Confirm(v.ctx, v.me, v.form.Get("code"))) }

// RemoveTOTP and ReplaceCodes ask first, and the answer is a code.
func RemoveTOTP(v *Visit) error {
	return v.askWithCode(question{"Turn off your second factor?", "Your password alone will then sign you in.", "Turn off", securityPath}, func(code string) error {
		return v.done(securityPath, "Your second factor is removed.", v.MFA.Disable(v.ctx, v.me, code))
	})
}

func ReplaceCodes(v *Visit) error {
	return v.askWithCode(question{"Replace your recovery codes?", "The ones that you have now stop working.", "Replace codes", securityPath}, func(code string) error {
		return v.showCodes(v.MFA.ReplaceRecoveryCodes(v.ctx, v.me, code))
	})
}

func (v *Visit) askWithCode(q question, action func(code string) error) error {
	if v.failure == nil && v.c.Request().Method == http.MethodPost {
		return action(v.form.Get("code"))
	}
	return v.showQuestion(q, true)
}

func (v *Visit) showCodes(codes []string, err error) error {
	if err != nil {
		return err
	}
	return renderAccount(v, securityPath, "recovery", "Save your recovery codes", codes)
}

func BeginPasskey(v *Visit) error {
	options, err := v.Passkeys.BeginRegistration(v.ctx, v.me)
	if err != nil {
		return v.orSignInAgain(securityPath, err)
	}
	encoded, err := json.Marshal(options)
	if err != nil {
		return err
	}
	return renderAccount(v, securityPath, "passkey", "Add a passkey", string(encoded))
}

func FinishPasskey(v *Visit) error {
	_, err := v.Passkeys.FinishRegistration(v.ctx, v.me, []byte(v.form.Get("credential")), v.form.Get("name"))
	return v.done(securityPath, "Your passkey is added.", err)
}

// ChangePasskey serves both buttons of a passkey's row.
func ChangePasskey(v *Visit) error {
	if v.form.Get("do") != "remove" {
		_, err := v.Passkeys.Rename(v.ctx, v.me, v.form.Get("id"), v.form.Get("name"))
		return v.done(securityPath, "The passkey is renamed.", err)
	}
	return v.ask(question{"Remove this passkey?", "“" + v.form.Get("name") + "” will no longer sign you in.", "Remove passkey", securityPath}, func() error {
		return v.done(securityPath, "The passkey is removed.", v.Passkeys.Remove(v.ctx, v.me, v.form.Get("id")))
	})
}
