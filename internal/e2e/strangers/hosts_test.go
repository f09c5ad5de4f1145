package strangers

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAllowedHostsReachExistingClients(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		site := NewSite(t)
		p := Run(t, site.TrustedBy(Setup{DB: e.Ready(t), YAML: openYAML}))
		root, v := browser(p.Client, "root")
		const allowedURI = "https://allowed.example/cb"
		only, also := J{"redirect_uris": []string{webURI}}, J{"redirect_uris": []string{webURI, allowedURI}}
		allowed, partly := register(p.Client, J{"redirect_uris": []string{allowedURI}}), publish(p.Client, site, "/partly", also)
		allowed.redirectURI = allowedURI
		excluded := []*agent{register(p.Client, only), register(p.Client, also), register(p.Client), publish(p.Client, site, "/only", only)}
		tokens := map[*agent]*Response{}
		for _, a := range append(excluded, allowed, partly) {
			tokens[a] = a.signIn(v)
		}

		p.Reload(openYAML + "registration: {allowed_hosts: [allowed.example, 127.0.0.1]}")
		for _, a := range excluded {
			a.refresh(tokens[a]).Fails(401, "invalid_client").Says("allowed_hosts")
			shown(a.authorize(v), "allowed_hosts")
			Equal(t, active(p.Client, tokens[a]), false)
			root.Get(a.path()).Want(200).Has("redirect_uris.0", webURI)
		}
		allowed.refresh(tokens[allowed]).Want(200)
		partly.refresh(tokens[partly]).Want(200)
		shown(partly.authorize(v), "redirect_uri")

		p.Reload(openYAML)
		excluded[0].refresh(tokens[excluded[0]]).Want(200)
	})
}
