package doctor

import (
	"context"
	"errors"
	"net/url"
	"regexp"
	"strings"

	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/provider"
)

// refusalRE reads the status and the error code of a token endpoint from the provider package's error.
var refusalRE = regexp.MustCompile(`redeeming the code: the provider answered (\d+) "(.*)"`)

// checkProvider redeems a made-up code just as a sign-in would. A provider that looks at the client first
// (RFC 6749 §4.1.3) refuses a wrong secret in other words than it refuses the code.
func checkProvider(ctx context.Context, p *config.Provider) Finding {
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	err := redeemNothing(ctx, p)
	if err == nil {
		return found(Failed, "%s accepted a code that was made up; do not use it until it is mended", p.Issuer)
	}
	text := err.Error()
	if p.ClientSecret != "" {
		text = strings.NewReplacer(p.ClientSecret, "…", url.QueryEscape(p.ClientSecret), "…").Replace(text)
	}
	refusal := refusalRE.FindStringSubmatch(err.Error())
	if refusal == nil {
		return found(Failed, "%s; check its address (%s), and that this machine can reach it", text, p.Issuer)
	}
	switch status, code := refusal[1], refusal[2]; {
	case code == "invalid_grant", code == "bad_verification_code":
		return found(OK, "%s answers, and has no objection to client_id or client_secret, though some check those only at a real sign-in; its callback must be %s",
			p.Issuer, p.CallbackURL)
	case code == "redirect_uri_mismatch":
		return found(Failed, "%s does not know the callback; register %s there", p.Issuer, p.CallbackURL)
	case code == "invalid_client", code == "unauthorized_client", code == "incorrect_client_credentials", status == "401":
		return found(Failed, "%s refuses the client; copy client_id and client_secret from it again, and check that the secret has not expired", p.Issuer)
	case status == "404", status == "405", status[0] == '3':
		return found(Failed, "the token endpoint of %s answered %s; check its address, and client_id", p.Issuer, status)
	}
	return found(Warning, "%s answers, but says nothing of the client (%s); try a sign-in", p.Issuer, text)
}

func redeemNothing(ctx context.Context, p *config.Provider) (err error) {
	upstream := provider.New(provider.Config{
		Type: p.Type, ClientID: p.ClientID, ClientSecret: p.ClientSecret, Issuer: p.Issuer, APIURL: p.APIURL, CallbackURL: p.CallbackURL, Scopes: p.Scopes,
	})
	// The callback must have iss as the provider spells it, or none. A wrong one is refused before anything is sent.
	for _, iss := range [][]string{{p.IdentityIssuer()}, {p.IdentityIssuer() + "/"}, nil} {
		callback := url.Values{"code": {secret.New()}}
		if iss != nil {
			callback["iss"] = iss
		}
		_, err = upstream.Identify(ctx, provider.Attempt{Verifier: secret.New(), Nonce: secret.New()}, callback)
		if err == nil || errors.Is(err, provider.ErrUnavailable) || !strings.Contains(err.Error(), "from another issuer") {
			break
		}
	}
	return err
}
