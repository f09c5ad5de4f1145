package stronger

import (
	"crypto/tls"
	"fmt"
	"net/http"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestFAPI2NarrowsTheServersCiphers(t *testing.T) {
	dir := t.TempDir()
	roots := WriteCertificate(t, dir)
	plain := fmt.Sprintf("tls: {cert_file: '%s/cert.pem', key_file: '%[1]s/key.pem'}", dir)
	EachBinary(t, plain, func(t *testing.T, p *Process) {
		p.HTTP.Transport = &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}
		// agreed is the protocol of a handshake, or "refused".
		agreed := func(version uint16, suites ...uint16) string {
			conn, err := tls.Dial("tcp", p.Addr, &tls.Config{
				RootCAs: roots, ServerName: "localhost", NextProtos: []string{"h2", "http/1.1"}, MinVersion: version, MaxVersion: version, CipherSuites: suites,
			})
			if err != nil {
				WantText(t, err.Error(), "remote error")
				return "refused"
			}
			defer conn.Close()
			return conn.ConnectionState().NegotiatedProtocol
		}
		const cbc, chacha = tls.TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA, tls.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256
		want := func(others string) {
			t.Helper()
			Equal(t, agreed(tls.VersionTLS11), "refused")
			Equal(t, agreed(tls.VersionTLS12, cbc), others)
			Equal(t, agreed(tls.VersionTLS12, chacha), others)
			Equal(t, agreed(tls.VersionTLS12, cbc, tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256), "h2")
			Equal(t, agreed(tls.VersionTLS13), "h2")
		}
		want("h2")

		root, key := p.Register("root"), NewClientKey(t, "ES256")
		root.Post(Admin+"/clients", J{"id": "bank", "profile": "fapi2", "jwks": keySet(key), "redirect_uris": []string{AppURI}}).Want(201)
		want("refused")
		root.Do("DELETE", Admin+"/clients/bank", nil).Want(200)
		want("h2")

		p.Reload(plain + "\nclients:" + keyed("bank", key, "profile: fapi2"))
		want("refused")
	})
}
