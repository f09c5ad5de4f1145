package stronger

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestFAPI2OffersANonceOnlyWhereOneWouldHelp(t *testing.T) {
	key, rsa := NewClientKey(t, "ES256"), NewClientKey(t, "RS256")
	EachBinary(t, "clients:"+keyed("bank", key, "profile: fapi2"), func(t *testing.T, p *Process) {
		p.Register("ada")
		asBank := func(form F) F { return Merged(form, key.Asserts("bank", p.Issuer)) }
		request := AuthorizeForm(F{"client_id": "bank"})
		code := CodeOf(t, openPushed(p.SignedIn("ada"), "bank", p.Post("/oauth/par", asBank(request)).Want(201)))
		access := p.Post(token, asBank(F{"grant_type": "authorization_code", "code": code, "redirect_uri": AppURI, "code_verifier": CodeVerifier}), key.Proves()).
			Want(200).Str("access_token")

		ahead, behind := key.Now().Unix()+3600, key.Now().Unix()-3600
		for _, door := range []struct {
			accepts, refuses int
			send             func(*ClientKey, J) *Response
		}{
			{200, 400, func(k *ClientKey, change J) *Response { return p.Post(token, asBank(machineGrant), k.Proves(change)) }},
			{201, 400, func(k *ClientKey, change J) *Response { return p.Post("/oauth/par", asBank(request), k.Proves(change)) }},
			{200, 401, func(k *ClientKey, change J) *Response { return p.Get("/oauth/userinfo", k.Presents(access, change)) }},
		} {
			for _, claim := range []string{"iat", "nbf"} {
				door.send(key, J{claim: ahead}).Fails(door.refuses, "invalid_dpop_proof").Says("a minute ahead").HasHeader("DPoP-Nonce", "")
			}
			door.send(rsa, J{"iat": behind}).Fails(door.refuses, "invalid_dpop_proof").HasHeader("DPoP-Nonce", "")
			nonce := door.send(key, J{"iat": behind}).Fails(door.refuses, "use_dpop_nonce").Header.Get("DPoP-Nonce")
			door.send(key, J{"iat": behind, "nonce": nonce}).Want(door.accepts)
		}
	})
}
