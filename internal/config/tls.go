package config

import "crypto/tls"

// NarrowCiphers makes a server offer only the TLS 1.2 suites that RFC 9325 §4.2 recommends, for as long as any client in force
// has the profile fapi2 (FAPI 2.0 §5.2.2). A handshake does not say which client it is for, so that holds for every caller.
// Without such a client Go's defaults stay, because some old programs have only its CBC suites.
func NarrowCiphers(server *tls.Config, inForce func() *Config) {
	server.GetConfigForClient = func(*tls.ClientHelloInfo) (*tls.Config, error) {
		if !inForce().hasFAPI2 {
			return nil, nil
		}
		narrow := server.Clone() // not sooner: net/http adds its protocols when it starts to serve
		narrow.CipherSuites = []uint16{
			tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256, tls.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
			tls.TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, tls.TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
		}
		return narrow, nil
	}
}
