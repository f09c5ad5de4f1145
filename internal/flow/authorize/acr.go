package authorize

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/client"
)

// asksForMFA reports whether mfa is the only class of ours that a request accepts, in acr_values or in the acr of claims.
// Other classes are ignored, unless they are essential and none of ours is beside them (OpenID Connect Core §5.5.1.1).
func asksForMFA(params url.Values) (bool, error) {
	var claims struct {
		IDToken struct {
			ACR struct {
				Essential bool     `json:"essential"`
				Value     string   `json:"value"`
				Values    []string `json:"values"`
			} `json:"acr"`
		} `json:"id_token"`
	}
	_ = json.Unmarshal([]byte(params.Get("claims")), &claims) // nothing else in it is read, so the rest may be anything
	acr := claims.IDToken.ACR
	claimed := append(acr.Values, strings.Fields(acr.Value)...)
	if acr.Essential && len(claimed) > 0 && !slices.Contains(claimed, client.ACRMultiple) && !slices.Contains(claimed, client.ACRSingle) {
		return false, fault.New(fault.UnmetAuthentication, "None of the essential acr values is supported; use sfa or mfa.")
	}
	onlyMFA := func(classes []string) bool {
		return slices.Contains(classes, client.ACRMultiple) && !slices.Contains(classes, client.ACRSingle)
	}
	return onlyMFA(claimed) || onlyMFA(strings.Fields(params.Get("acr_values"))), nil
}
