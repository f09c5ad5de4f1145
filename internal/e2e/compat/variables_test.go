package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mintmark/mintmark/internal/config"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// A variable that is no longer known is ignored with at most a warning, so each is tried on the loader.
func TestEveryVariableIsStillRead(t *testing.T) {
	file, value := filepath.Join(t.TempDir(), "config.yaml"), filepath.Join(t.TempDir(), "value")
	Check(t, os.WriteFile(file, []byte(variablesYAML), 0o600))
	Check(t, os.WriteFile(value, []byte("1"), 0o600))
	eachRelease(t, func(t *testing.T, r release) {
		var differences []string
		for _, line := range r.lines(t, "variables.txt") {
			fields := strings.Fields(line)
			name, path, others := fields[0], fields[1], fields[2:]
			for name, value := range map[string]string{name: "1", name + "_FILE": value} {
				// The loader names where a setting came from, whether it takes the value or refuses it.
				cfg, err := config.Load(config.Options{File: file, Environ: append([]string{name + "=" + value}, others...)})
				if err == nil && cfg.Source(path) != name || err != nil && !strings.Contains(err.Error(), name+": "+path) {
					differences = append(differences, name+" does not set "+path)
				}
			}
		}
		r.judge(t, variableGuard, differences)
	})
}

// variablesYAML has an item in each list, since variables only change those that are there. Nothing connects to it.
const variablesYAML = `
clients: [{id: app}]
providers: [{id: sso, type: github, client_id: id, client_secret: secret}]
resources: [{id: api, scopes: {free: {}}}]
webhooks: [{id: crm, url: "http://127.0.0.1/", secret: whsec_YW5kIHRoZSBvbmUgdGhhdCByZXBsYWNlcyBpdA==}]
`

// companions are needed beside a setting, or the loader would complain of another.
func companions(path string) string {
	if strings.HasPrefix(path, "providers[].fields.") {
		const sso, url = " MINTMARK_PROVIDERS_SSO_", "_URL=http://127.0.0.1/"
		return sso + "TYPE=oauth2" + sso + "AUTHORIZE" + url + sso + "TOKEN" + url + sso + "USERINFO" + url
	}
	return map[string]string{
		"tls.cert_file":    " MINTMARK_TLS_KEY_FILE=key.pem",
		"tls.key_file":     " MINTMARK_TLS_CERT_FILE=cert.pem",
		"resources[].open": " MINTMARK_RESOURCES_API_ID=urn:example:api",
	}[path]
}

// variables lists each name, the setting that it sets, and any other variables that it needs.
func variables() []string {
	all := []string{
		"DATABASE_URL database.url", "REDIS_URL redis_url", "CORS_ALLOWED_ORIGINS cors_origins", "EMAIL_VERIFICATION_ENABLED email.verification",
		"JWT_ACCESS_EXPIRES_IN tokens.access_ttl", "JWT_REFRESH_EXPIRES_IN tokens.refresh_ttl",
	}
	for _, provider := range []string{"GOOGLE", "GITHUB"} {
		id, secret := " "+provider+"_CLIENT_ID=id", " "+provider+"_CLIENT_SECRET=secret"
		all = append(all,
			provider+"_CLIENT_ID providers[1].client_id OAUTH_ENABLED=true"+secret,
			provider+"_CLIENT_SECRET providers[1].client_secret OAUTH_ENABLED=true"+id,
			provider+"_CALLBACK_URL providers[1].callback_url OAUTH_ENABLED=true"+id+secret)
	}
	toName := strings.NewReplacer("clients[]", "clients_app", "providers[]", "providers_sso", "resources[]", "resources_api", "webhooks[]", "webhooks_crm", "*", "free", ".", "_")
	toPath := strings.NewReplacer("[]", "[0]", "*", "free")
	for _, setting := range settings() {
		if path, takes, _ := strings.Cut(setting, " "); takes != "free-form" {
			path = strings.TrimSuffix(strings.TrimSuffix(path, "[]"), ".*") // a list, or a map of texts, is one variable
			all = append(all, "MINTMARK_"+strings.ToUpper(toName.Replace(path))+" "+toPath.Replace(path)+companions(path))
		}
	}
	return all
}
