package signin

import (
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const devicePath = "/device"

// Device always names the client and asks, even when the link carried the code (RFC 8628 §5.4).
func Device(v *pages.Visit) error {
	typed := v.Form.Get("user_code")
	if v.Me == nil && v.Failure != nil {
		return v.Failure
	}
	if v.Me == nil {
		return v.GoTo(pages.WithQuery("/login", "next", pages.WithQuery(devicePath, "user_code", typed)))
	}
	if typed != "" && v.Failure == nil {
		spec, err := v.Authorize.DeviceRequest(v.Ctx, typed)
		if err == nil {
			return askApproval(v, spec, "", devicePath, "user_code", strings.ToUpper(typed))
		}
		v.Failure = fault.From(err)
	}
	return pages.Render(v, "device", v.T("connect.title"), struct{}{})
}

func SubmitDevice(v *pages.Visit) error {
	if !sameUser(v) {
		return Device(v)
	}
	allow := v.Form.Get("decision") == "allow"
	if err := v.Authorize.DecideDevice(v.Ctx, v.Me, v.Form.Get("user_code"), allow); client.UnmetIn(err) != nil {
		return Device(v)
	} else if err != nil {
		return err
	}
	if !allow {
		return v.Tell(v.T("connect.declined_title"), pages.Message{Text: v.T("connect.declined_text")})
	}
	return v.Tell(v.T("connect.done_title"), pages.Message{Text: v.T("connect.done_text")})
}
