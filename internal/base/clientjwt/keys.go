package clientjwt

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/go-jose/go-jose/v4"
)

// maxKeys bounds the signatures that one JWT without a kid makes us check.
const maxKeys = 20

// Keys are the keys with which a client signs.
type Keys []jose.JSONWebKey

// ParseKeys reads a JWK Set. It passes over keys of other uses and kinds (RFC 7517 §5), and refuses a set that has a secret.
func ParseKeys(document []byte) (keys Keys, err error) {
	var set struct {
		Keys []json.RawMessage `json:"keys"`
	}
	if json.Unmarshal(document, &set) != nil || len(set.Keys) == 0 {
		return nil, errors.New("must be a JWK Set: an object with a list of keys")
	}
	if len(set.Keys) > maxKeys {
		return nil, fmt.Errorf("must have at most %d keys", maxKeys)
	}
	for _, raw := range set.Keys {
		var secrets struct{ D, K json.RawMessage }
		if _ = json.Unmarshal(raw, &secrets); secrets.D != nil || secrets.K != nil {
			return nil, errors.New("has a private or shared key; give only public keys")
		}
		var key jose.JSONWebKey
		if key.UnmarshalJSON(raw) == nil && key.Valid() && CheckKey(&key) == nil && (key.Use == "" || key.Use == "sig") {
			keys = append(keys, jose.JSONWebKey{Key: key.Key, KeyID: key.KeyID, Algorithm: key.Algorithm})
		}
	}
	if keys == nil {
		return nil, errors.New("has no key for signatures that is P-256, Ed25519, or RSA of 2048 to 4096 bits, and whose members, such as kid, are all text")
	}
	return keys, nil
}

// Signed reports whether one of the keys signed a JWT. A kid counts only where both sides have one.
func (keys Keys) Signed(t *JWT) bool {
	return slices.ContainsFunc(keys, func(key jose.JSONWebKey) bool {
		return (t.KeyID == "" || key.KeyID == "" || key.KeyID == t.KeyID) && t.SignedBy(&key)
	})
}
