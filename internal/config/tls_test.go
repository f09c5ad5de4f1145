package config

import (
	"crypto/tls"
	"slices"
	"strings"
	"testing"

	"github.com/mintmark/mintmark/storage"
)

func TestCiphersNarrowOnlyWhileAClientHasFAPI2(t *testing.T) {
	plain := mustLoad(t, "clients: [{id: a, require_par: true, require_dpop: true, jwks: "+publicJWKS+"}]")
	bank := []storage.Client{{ID: "a", Settings: `{"profile": "fapi2", "jwks_uri": "https://a.example/k"}`}}
	overruled, _ := plain.WithStored(bank)
	stored, _ := mustLoad(t, "").WithStored(bank)
	deleted, _ := stored.WithStored(nil)

	var inForce *Config
	server := &tls.Config{MinVersion: tls.VersionTLS12}
	NarrowCiphers(server, func() *Config { return inForce })
	server.NextProtos = []string{"h2"}
	for _, c := range []struct {
		name   string
		cfg    *Config
		narrow bool
	}{
		{"no profile", plain, false},
		{"in the file", mustLoad(t, "clients: [{id: a, profile: fapi2, jwks: "+publicJWKS+"}, {id: b}]"), true},
		{"stored, under an id that the file has", overruled, false},
		{"stored", stored, true},
		{"deleted", deleted, false},
	} {
		inForce = c.cfg
		used, err := server.GetConfigForClient(nil)
		if err != nil || (used != nil) != c.narrow {
			t.Fatalf("%s: gave %v, %v", c.name, used, err)
		}
		if !c.narrow {
			continue
		}
		for _, suite := range slices.Concat(tls.CipherSuites(), tls.InsecureCipherSuites()) {
			recommended := strings.HasPrefix(suite.Name, "TLS_ECDHE_") && strings.Contains(suite.Name, "_GCM_")
			if slices.Contains(used.CipherSuites, suite.ID) != recommended {
				t.Errorf("%s: %s is recommended: %t", c.name, suite.Name, recommended)
			}
		}
		if used.MinVersion != tls.VersionTLS12 || !slices.Equal(used.NextProtos, server.NextProtos) {
			t.Errorf("%s: lost the server's other settings", c.name)
		}
	}
}
