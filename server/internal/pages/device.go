package pages

import (
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
)

// Device always names the client and asks, even when the link carried the code (RFC 8628 §5.4).
func Device(v *Visit) error {
	typed := v.form.Get("user_code")
	if v.me == nil && v.failure != nil {
		return v.failure
	}
	if v.me == nil {
		return v.goTo(withQuery("/login", "next", withQuery("/device", "user_code", typed)))
	}
	if typed != "" && v.failure == nil {
		spec, err := v.Authorize.DeviceRequest(v.ctx, typed)
		if err == nil {
			ask := v.approval(spec, "/device", "user_code", strings.ToUpper(typed))
			return render(v, "consent", "Connect "+ask.Client+"?", ask)
		}
		v.failure = fault.From(err)
	}
	return render(v, "device", "Connect a device", struct{}{})
}

func SubmitDevice(v *Visit) error {
	if !v.sameUser() {
		return Device(v)
	}
	allow := v.form.Get("decision") == "allow"
	if err := v.Authorize.DecideDevice(v.ctx, v.me, v.form.Get("user_code"), allow); err != nil {
		return err
	}
	if !allow {
		return v.tell("Request declined", message{Text: "The device was given no access."})
	}
	return v.tell("Device connected", message{Text: "You can close this page and go back to your device."})
}
