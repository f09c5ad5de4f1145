package config

import (
	"strings"
	"testing"
)

const publicJWKS = "{keys: [{kty: OKP, crv: Ed25519, x: O2onvM62pC1io6jQKm8Nc2UyFXcd4kOmOsBIoYtZ2ik}]}"

func TestBadKeysProfilesAndOpenResourcesNameTheirLine(t *testing.T) {
	client := func(lines ...string) string { return "clients:\n  - id: a\n    " + strings.Join(lines, "\n    ") }
	const keys, fapi = "jwks: " + publicJWKS, "profile: FAPI2"
	for text, want := range map[string]string{
		client("secret: s", keys):                                   ":4: clients[0].jwks stands in place of a secret",
		client(keys, "jwks_uri: https://a.example/k"):               ":3: clients[0].jwks must not be given as well as jwks_uri",
		client("jwks: {kty: OKP}"):                                  ":3: clients[0].jwks must be a JWK Set",
		client("jwks: {keys: [{kty: oct, k: AAAA}]}"):               ":3: clients[0].jwks has a private or shared key",
		client("jwks: {keys: [{kty: RSA, e: AQAB, n: AQAB}]}"):      ":3: clients[0].jwks has no key for signatures",
		client("jwks_uri: http://keys.example/k"):                   ":3: clients[0].jwks_uri must be an https URL",
		client("jwks_uri: ${EMPTY}"):                                ":3: clients[0].jwks_uri is ${EMPTY}, which is empty",
		"clients: [{id: app, " + keys + "}]":                        "clients[0].jwks must be left out",
		client("jwks:"):                                             "clients[0].jwks has no value",
		client("jwks_uri:"):                                         "clients[0].jwks_uri has no value",
		client("profile: fapi1"):                                    ":3: clients[0].profile must be one of fapi2",
		client(fapi, "secret: s"):                                   ":3: clients[0].profile is fapi2, which needs keys",
		client(fapi, keys, "grants: [password]"):                    ":5: clients[0].grants has password",
		client(fapi, keys, "id_token_alg: RS256"):                   ":5: clients[0].id_token_alg must be ES256",
		client(fapi, keys, "access_token_alg: rs256"):               ":5: clients[0].access_token_alg must be ES256",
		client(fapi, keys, "allow_http: true"):                      ":5: clients[0].allow_http is forbidden",
		client(fapi, keys, "refresh_grace: 0s"):                     ":5: clients[0].refresh_grace must be left out",
		client("grants: [token_exchange]"):                          ":3: clients[0].grants has token_exchange, which needs a secret",
		client("serves: ['HTTP://localhost:8080/']"):                ":3: clients[0].serves[0] cannot be the issuer",
		client("serves: [a, http://localhost:8080/oauth/userinfo]"): ":3: clients[0].serves[1] cannot be the issuer",
		"resources: [{id: orders, open: true}]":                     ":1: resources[0].id must be the server's whole URL",
		"resources: [{id: 'localhost:3000/mcp', open: true}]":       ":1: resources[0].id must be the server's whole URL",
		"resources: [{id: 'http://localhost:8080', open: true}]":    ":1: resources[0].open cannot be set on Mintmark's own API",
		"registration: {allowed_hosts: ['https://claude.ai']}":      ":1: registration.allowed_hosts[0] must be one host name",
		"registration: {allowed_hosts: ['*.claude.ai']}":            ":1: registration.allowed_hosts[0] must be one host name",
	} {
		if _, err := load(t, text, "EMPTY="); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngave %v\nwant %s", text, err, want)
		}
	}
	if _, err := load(t, client("jwks_uri: https://a.example/k"), "MINTMARK_CLIENTS_A_JWKS_URI="); err == nil {
		t.Error("an empty variable passed for a client's keys")
	}
}

func TestFAPI2FillsInWhatItRequires(t *testing.T) {
	c := mustLoad(t, "clients: [{id: a, profile: fapi2, require_par: false, jwks: "+publicJWKS+"}]").Client("a")
	if !c.RequirePAR || !c.RequireDPoP || c.IDTokenAlg != "ES256" || c.Public() || len(c.Keys) != 1 {
		t.Errorf("%+v", c)
	}
}
