package strangers

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestASchemeMustEndAtAnApp(t *testing.T) {
	Each(t, openYAML, func(t *testing.T, s *Server) {
		for scheme := range strings.FieldsSeq("android-app Android-App ios-app feed feeds pcast rtsp rtsps rtmp mms itms-services itms-apps market ms-word ssh ldap vnc tftp") {
			s.Post("/oauth/register", metadata(J{"redirect_uris": []string{scheme + "://com.android.chrome/https/evil.example/cb"}})).
				Fails(400, "invalid_redirect_uri").Says("own")
		}
		_, v := browser(s.Client, "ada")
		for uri, link := range map[string]string{
			"unheard-of://evil.example:8443/cb": "unheard-of://evil.example:8443", "com.example.app:/cb": "com.example.app:", "feedly://auth": "feedly://auth",
			"ms-app://s-1-15/": "ms-app://s-1-15", "app://%E2%80%AEelpmaxe/cb": "app://%E2%80%AEelpmaxe",
		} {
			a := register(s.Client, J{"redirect_uris": []string{uri}})
			a.authorize(v, F{"redirect_uri": uri}).Want(200).Says("opens <strong>" + link + "</strong> links")
		}
	})
}
