package authorize

import (
	"net/url"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/client"
)

// Values of response_mode.
const (
	ModeQuery    = "query"
	ModeFragment = "fragment"
	ModeFormPost = "form_post"
)

func ResponseModes() []string { return []string{ModeQuery, ModeFragment, ModeFormPost} }

// Callback is where the answer to a request goes. Its URI is registered.
type Callback struct {
	RedirectURI string `json:"r"`
	State       string `json:"s,omitempty"`
	Mode        string `json:"m,omitempty"`
}

// Answer is the parameters that go back to the client: the code, unless err is set. iss is in both (RFC 9207).
func (s *Service) Answer(to Callback, code string, err error) url.Values {
	params := url.Values{"iss": {s.Config().Issuer}}
	if to.State != "" {
		params.Set("state", to.State)
	}
	if err == nil {
		params.Set("code", code)
		return params
	}
	f := fault.From(err)
	params.Set("error", string(f.Code.OAuth()))
	params.Set("error_description", f.OAuthDescription())
	return params
}

// URL carries an answer, for the modes that redirect.
func (to Callback) URL(answer url.Values) string {
	if to.Mode == ModeFragment {
		return to.RedirectURI + "#" + client.AddQuery("", answer)[1:]
	}
	return client.AddQuery(to.RedirectURI, answer)
}
