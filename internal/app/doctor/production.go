package doctor

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/admin"
)

// Step is one thing that production needs.
type Step struct {
	Title string
	// Text says what is wrong and ends with the cure. It is empty once the step is done.
	Text string
	// Example is for the config file, or is a command.
	Example string
}

type Steps []Step

func (all Steps) Left() (n int) {
	for _, step := range all {
		if step.Text != "" {
			n++
		}
	}
	return n
}

// ToProduction judges what a running server knows, and contacts nothing. seen must be the reader's own request:
// anyone else's could claim to come from a proxy, and have its address offered for trusted_proxies.
func ToProduction(cfg *config.Config, seen *View, operators admin.Operators) Steps {
	step := func(title string) func(text, example string) Step {
		return func(text, example string) Step { return Step{title, text, example} }
	}
	return Steps{
		step("A public issuer")(issuerCure(cfg)),
		step("A mail server")(mailCure(cfg)),
		step("TLS, directly or through a trusted proxy")(proxyCure(cfg, seen)),
		step("A second factor for every operator")(factorCure(cfg, operators)),
	}
}

func issuerCure(cfg *config.Config) (text, example string) {
	switch {
	case !config.IsBrowserLoopback(cfg.Hostname()): // and so on https, or the config would not have loaded
		return "", ""
	case slices.Contains(cfg.NeedsRestart, "issuer"):
		return "The config has a new issuer, but " + cfg.Issuer + " is still served. Restart the server.", ""
	}
	return "The issuer is " + cfg.Issuer + ", which only this machine can reach. Set issuer to the https URL that users will open, and restart the server. " +
		"Do this first: passkeys and tokens are tied to it.", "issuer: https://id.example.com"
}

func mailCure(cfg *config.Config) (text, example string) {
	if cfg.Email.Relay != nil {
		return "", ""
	}
	return "Mail is written to files, so no reset link or invitation reaches anyone. Set email.smtp_url, and email.from to a sender that the server accepts.",
		"email:\n  smtp_url: smtp://user:password@smtp.example.com:587\n  from: no-reply@example.com"
}

func proxyCure(cfg *config.Config, seen *View) (text, example string) {
	switch {
	case trustsEveryone(cfg):
		return everyoneTrusted + ".", ""
	case seen.ForwardedFor != "":
		problem, untrusted := seen.checkForwarding()
		return problem.sentence(), alsoTrusting(cfg, untrusted)
	case cfg.TLS.CertFile != "":
		return "", ""
	case cfg.Secure() && seen.PeerTrusted: // something else has ended TLS
		return seen.notForwarded().sentence(), ""
	case cfg.Secure():
		return seen.notForwarded().sentence(), alsoTrusting(cfg, seen.peer().String())
	case len(cfg.TrustedProxies) > 0: // which is all that can be told before the issuer leads through them
		return "", ""
	}
	return "Requests arrive over plain HTTP. Put a TLS proxy in front and list its address in trusted_proxies, or else set tls.cert_file and tls.key_file and restart the server.",
		"trusted_proxies: [127.0.0.1]"
}

func (f Finding) sentence() string {
	if f.Text == "" {
		return ""
	}
	return strings.ToUpper(f.Text[:1]) + f.Text[1:] + "."
}

// alsoTrusting is the whole setting with one more address, or is empty without one.
func alsoTrusting(cfg *config.Config, addr string) string {
	if addr == "" {
		return ""
	}
	var quoted []string
	for _, network := range cfg.TrustedProxies {
		quoted = append(quoted, strconv.Quote(network.String()))
	}
	return "trusted_proxies: [" + strings.Join(append(quoted, strconv.Quote(addr)), ", ") + "]"
}

// mostNamed is how many operators a step names.
const mostNamed = 5

func factorCure(cfg *config.Config, operators admin.Operators) (text, example string) {
	exposed := operators.Exposed
	switch {
	case operators.Count == 0:
		return "No OPERATOR can sign in. Create one on the server's command line.", "mintmark users create --email you@example.com --role OPERATOR"
	case len(exposed) == 0:
		return "", ""
	}
	names := strings.Join(exposed[:min(len(exposed), mostNamed)], ", ")
	if len(exposed) > mostNamed {
		names += fmt.Sprintf(" and %d more", len(exposed)-mostNamed)
	}
	if cfg.RequiresMFA(role.Operator) {
		return "Still without one: " + names + ". Have each sign in, which leads through setting it up.", ""
	}
	return "One factor is enough to sign in as " + names + ". Set up an authenticator app under Your account, then Security. " +
		"Or set mfa.required_for, which makes every operator add one, and lets a passkey count.", "mfa: {required_for: OPERATOR}"
}
