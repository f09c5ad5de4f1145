package oauth

import (
	"os"
	"testing"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestGoClients(t *testing.T) {
	EachBinary(t, ClientsYAML, func(t *testing.T, p *Process) {
		ctx, ada := t.Context(), p.Register("ada")
		provider, err := oidc.NewProvider(ctx, p.Issuer)
		Check(t, err)
		for id, secret := range map[string]string{"app": "", "partner": OddSecret} {
			client := oauth2.Config{ClientID: id, ClientSecret: secret, Endpoint: provider.Endpoint(), Scopes: []string{"openid", "email"}}
			first, err := client.PasswordCredentialsToken(ctx, ada.Email, Password)
			Check(t, err)
			second, err := client.TokenSource(ctx, &oauth2.Token{RefreshToken: first.RefreshToken}).Token()
			Check(t, err)
			Equal(t, second.RefreshToken == first.RefreshToken, false)
			for _, token := range []*oauth2.Token{first, second} {
				idToken, err := provider.Verifier(&oidc.Config{ClientID: id}).Verify(ctx, token.Extra("id_token").(string))
				Check(t, err)
				Check(t, idToken.VerifyAccessToken(token.AccessToken))
				Equal(t, idToken.Subject, ada.ID)
			}
		}
		VerifyFromJWKS(t, p.Issuer, ada.Rotate().Access)
	})
}

func runNode(t *testing.T, script string, args ...string) {
	t.Helper()
	if out, err := Node(t, "internal/e2e/node/"+script, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", script, err, out)
	}
}

func TestNodeClients(t *testing.T) {
	EachBinary(t, ClientsYAML, func(t *testing.T, p *Process) {
		ada := p.Register("ada")
		runNode(t, "password.js", p.Issuer, ada.Email, Password, ada.ID, OddSecret)
	})
}

func TestTokensSurviveAKill(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		ada, gone := p.Register("ada").Rotate(), p.Login("ada")
		gone.Post(Auth+"/logout", nil).Want(200)
		jwks := p.Get("/.well-known/jwks.json").Body
		p.Stop(os.Kill)
		p.Start()
		Equal(t, p.Get("/.well-known/jwks.json").Body, jwks)
		VerifyFromJWKS(t, p.Issuer, ada.Access)
		ada.Alive()
		gone.Dead()
		p.Login("ada")
	})
}

func TestOpenIDClientCompletesEveryFlow(t *testing.T) {
	EachBinary(t, OpenIDYAML+"  - {id: web, secret: web secret, redirect_uris: [https://web.example.com/cb]}", func(t *testing.T, p *Process) {
		runNode(t, "flows.js", p.Issuer, p.Register("ada").Email, Password)
	})
}
