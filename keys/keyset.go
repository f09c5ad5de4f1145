package keys

import (
	"crypto/sha256"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/go-jose/go-jose/v4"

	"github.com/mintmark/mintmark/storage"
)

// keySet is the keys at one moment, ready for use. It is never changed.
type keySet struct {
	rows    []storage.SigningKey
	signers map[Header]jose.Signer
	public  map[string]publicKey
	jwks    []byte
	etag    string
}

type publicKey struct {
	jose.JSONWebKey
	published, revoked bool
}

func (set *keySet) describes(rows []storage.SigningKey, now storage.Time) bool {
	return slices.Equal(set.rows, rows) &&
		!slices.ContainsFunc(rows, func(k storage.SigningKey) bool { return set.public[k.ID].published != published(&k, now) })
}

// Header selects the alg and typ of a JWT. The types are "JWT", "at+jwt" and "logout+jwt".
type Header struct {
	Alg  string
	Type string
}

func newKeySet(box *Box, rows []storage.SigningKey, now storage.Time) (*keySet, error) {
	set := &keySet{rows: rows, signers: map[Header]jose.Signer{}, public: map[string]publicKey{}}
	var document jose.JSONWebKeySet
	for _, row := range rows {
		public := publicKey{published: published(&row, now), revoked: state(&row) == Revoked}
		if err := public.UnmarshalJSON([]byte(row.PublicJWK)); err != nil {
			return nil, fmt.Errorf("signing key %s: %w", row.ID, err)
		}
		set.public[row.ID] = public
		if public.published {
			document.Keys = append(document.Keys, public.JSONWebKey)
		}
		if state(&row) == Active {
			if err := set.addSigners(box, row); err != nil {
				return nil, fmt.Errorf("signing key %s: %w", row.ID, err)
			}
		}
	}
	var err error
	set.jwks, err = json.Marshal(document)
	sum := sha256.Sum256(set.jwks)
	set.etag = fmt.Sprintf(`"%x"`, sum[:12])
	return set, err
}

func (set *keySet) addSigners(box *Box, row storage.SigningKey) error {
	der, err := box.Open(privatePurpose(row.ID), row.SealedPrivate)
	if err != nil {
		return err
	}
	private, err := x509.ParsePKCS8PrivateKey(der)
	if err != nil {
		return err
	}
	key := jose.SigningKey{Algorithm: jose.SignatureAlgorithm(row.Alg), Key: jose.JSONWebKey{Key: private, KeyID: row.ID}}
	for _, typ := range []string{"JWT", "at+jwt", "logout+jwt"} {
		signer, err := jose.NewSigner(key, new(jose.SignerOptions).WithType(jose.ContentType(typ)))
		if err != nil {
			return err
		}
		set.signers[Header{row.Alg, typ}] = signer
	}
	return nil
}

// Sign returns a compact JWS under the active key.
func (r *Ring) Sign(h Header, payload []byte) (string, error) {
	signer, ok := r.current.Load().signers[h]
	if !ok {
		return "", fmt.Errorf("no active key for %s with typ %s", h.Alg, h.Type)
	}
	signed, err := signer.Sign(payload)
	if err != nil {
		return "", err
	}
	return signed.CompactSerialize()
}

// Signed is a JWS whose signature is good.
type Signed struct {
	Header
	KeyID   string
	Payload []byte
	// Published is false for a key so old that every token it signed has expired.
	Published bool
}

// ErrKeyRevoked is from [Ring.Verify], for a token that names a key that has been revoked.
var ErrKeyRevoked = errors.New("its key has been revoked")

// Verify checks that one of the ring's keys signed a compact JWS. Its errors say why not, and quote nothing
// from the token.
func (r *Ring) Verify(token string) (*Signed, error) {
	parsed, err := jose.ParseSignedCompact(token, algorithms())
	if unexpected := (*jose.ErrUnexpectedSignatureAlgorithm)(nil); errors.As(err, &unexpected) {
		return nil, errors.New("its algorithm is neither ES256 nor RS256")
	}
	if err != nil {
		return nil, errors.New("it is not a well-formed JWT")
	}
	header := parsed.Signatures[0].Protected
	public, ok := r.current.Load().public[header.KeyID]
	if !ok || public.Algorithm != header.Algorithm {
		return nil, errors.New("its key is not one of this issuer's")
	}
	if public.revoked {
		return nil, ErrKeyRevoked
	}
	payload, err := parsed.Verify(public.Key)
	if err != nil {
		return nil, errors.New("its signature is wrong")
	}
	typ, _ := header.ExtraHeaders[jose.HeaderType].(string)
	return &Signed{Header{header.Algorithm, typ}, header.KeyID, payload, public.published}, nil
}
