package authorize

import (
	"encoding/base64"
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
)

// refuseObject answers a request object. Its client may have put state and response_mode only inside it (OpenID Connect
// Core §6.1), and would drop a refusal that ignored them. They need no signature, because anyone could have put them in the URL.
func (to *Callback) refuseObject(params url.Values) error {
	var inside struct {
		State string `json:"state"`
		Mode  string `json:"response_mode"`
	}
	if parts := strings.Split(params.Get("request"), "."); len(parts) == 3 {
		payload, _ := base64.RawURLEncoding.DecodeString(parts[1])
		_ = json.Unmarshal(payload, &inside) // what cannot be read is refused all the same
	}
	if !params.Has("state") && len(inside.State) <= maxState {
		to.State = inside.State
	}
	if !params.Has("response_mode") && slices.Contains(ResponseModes(), inside.Mode) {
		to.Mode = inside.Mode
	}
	return fault.New(fault.RequestNotSupported, "Request objects are not supported; send plain parameters.")
}
