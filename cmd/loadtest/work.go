package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/go-jose/go-jose/v4"
)

// work prepares one kind of load for a server.
type work func(*target) (*load, error)

// sessions signs in n times, and returns one field of each answer.
func (t *target) sessions(n int, client, scope, name string) ([]string, error) {
	tokens := make([]string, n)
	l := load{t.addr, connections, func(c *conn, worker, i int) error {
		answer, err := t.signIn(c, client, scope)
		tokens[i*connections+worker] = field(answer, name)
		return err
	}}
	_, err := l.drive(func(i int) bool { return i == n/connections })
	return tokens, err
}

// signatureCheck returns a check of an answer's access token. Every one must be an ES256 JWT; one in 256 is
// verified against the JWKS, since that costs more than signing it.
func (t *target) signatureCheck() (func(answer []byte, n int) error, error) {
	c, err := dial(t.addr)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	var published jose.JSONWebKeySet
	document, err := c.send("/.well-known/jwks.json", "", "", "keys")
	return func(answer []byte, n int) error {
		token := field(answer, "access_token")
		if strings.Count(token, ".") != 2 || len(token)-strings.LastIndexByte(token, '.') != len(".")+86 {
			return fmt.Errorf("%s gave an access token that is not an ES256 JWT", t.name)
		}
		if n%256 != 0 {
			return nil
		}
		signed, err := jose.ParseSignedCompact(token, []jose.SignatureAlgorithm{jose.ES256})
		if err == nil && !slices.ContainsFunc(published.Keys, func(k jose.JSONWebKey) bool {
			_, err := signed.Verify(k.Key)
			return err == nil
		}) {
			err = fmt.Errorf("%s gave an access token that its JWKS does not verify", t.name)
		}
		return err
	}, cmp.Or(err, json.Unmarshal(document, &published))
}

// refresh follows 1,024 chains: each request sends the token that the last one of its chain got.
func refresh(client, scope, want string) work {
	return func(t *target) (*load, error) {
		signed, err := t.signatureCheck()
		if err != nil {
			return nil, err
		}
		chains, err := t.sessions(1024, client, scope, "refresh_token")
		return &load{t.addr, connections, func(c *conn, worker, n int) error {
			token := &chains[(n*connections+worker)%len(chains)]
			answer, err := rotate(c, client, token, want)
			return cmp.Or(err, signed(answer, n))
		}}, err
	}
}

func plainRefresh(t *target) (*load, error) { return refresh("es", "email", "access_token")(t) }

// rotate replaces a refresh token with the next.
func rotate(c *conn, client string, token *string, want string) ([]byte, error) {
	answer, err := c.send("/oauth/token", "", "grant_type=refresh_token&client_id="+client+"&refresh_token="+*token, want)
	next := field(answer, "refresh_token")
	if err == nil && (next == "" || next == *token) {
		err = errors.New("the refresh token was not rotated")
	}
	*token = next
	return answer, err
}

func clientCredentials(t *target) (*load, error) {
	signed, err := t.signatureCheck()
	return &load{t.addr, connections, func(c *conn, _, n int) error {
		answer, err := c.send("/oauth/token", machine, "grant_type=client_credentials&scope=api", "access_token")
		return cmp.Or(err, signed(answer, n))
	}}, err
}

func jwks(t *target) (*load, error) {
	return &load{t.addr, connections, func(c *conn, _, _ int) error {
		_, err := c.send("/.well-known/jwks.json", "", "", `"keys"`)
		return err
	}}, nil
}

// withTokens takes turns among the access tokens of 1,024 sessions.
func withTokens(use func(c *conn, token string) ([]byte, error)) work {
	return func(t *target) (*load, error) {
		tokens, err := t.sessions(1024, "es", "openid email", "access_token")
		var turn atomic.Int64
		return &load{t.addr, connections, func(c *conn, _, _ int) error {
			_, err := use(c, tokens[turn.Add(1)%int64(len(tokens))])
			return err
		}}, err
	}
}

func userinfo(c *conn, token string) ([]byte, error) {
	return c.send("/oauth/userinfo", "Bearer "+token, "", "@example.com")
}

func introspect(c *conn, token string) ([]byte, error) {
	return c.send("/oauth/introspect", machine, "token="+token, `"active":true`)
}

func check(c *conn, token string) ([]byte, error) {
	answer, err := c.send("/oauth/check?audience="+issuer+"/oauth/userinfo", "Bearer "+token, "", "")
	if err == nil && c.header.Get("X-Auth-Subject") == "" {
		err = errors.New("/oauth/check named no subject")
	}
	return answer, err
}
