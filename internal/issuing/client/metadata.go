package client

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/go-jose/go-jose/v4"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/config"
)

// Values of token_endpoint_auth_method.
const (
	MethodBasic = "client_secret_basic"
	MethodPost  = "client_secret_post"
	MethodKey   = "private_key_jwt"
	MethodNone  = "none"
)

const (
	maxRedirectURIs = 20
	// maxSelfName is in characters. A longer name is cut, so that it cannot push the rest off the consent page.
	maxSelfName = 80
	// maxMetadata bounds what is stored, in bytes of JSON.
	maxMetadata = 8 << 10
)

// Metadata is all that is read of what a client says about itself (RFC 7591 §2).
type Metadata struct {
	Name         string          `json:"client_name,omitempty"`
	RedirectURIs []string        `json:"redirect_uris"`
	Grants       []string        `json:"grant_types"`
	Method       string          `json:"token_endpoint_auth_method"`
	JWKSURI      string          `json:"jwks_uri,omitempty"`
	JWKS         json.RawMessage `json:"jwks,omitempty"`
	// FetchedAt is Mintmark's own note on the copy of a document, in Unix milliseconds. No client can set it.
	FetchedAt int64 `json:"fetched_at,omitempty"`
}

func badMetadata(format string, args ...any) error {
	return fault.New(fault.InvalidClientMetadata, fmt.Sprintf(format, args...))
}

// errNoAttempt is for what is not even an attempt at metadata, such as a maintenance page.
var errNoAttempt = errors.New("it is no metadata at all")

// members keeps names in their exact case, which decoding into a struct would not. A null counts as left out.
type members map[string]json.RawMessage

func readMembers(body []byte) (m members, err error) {
	if json.Unmarshal(bytes.TrimPrefix(body, []byte("\ufeff")), &m) != nil || m == nil {
		return nil, fault.New(fault.InvalidClientMetadata, "The metadata must be a JSON object.").Because(errNoAttempt)
	}
	return m, nil
}

func (m members) has(name string) bool { return m[name] != nil && string(m[name]) != "null" }

func hasMember(body []byte, name string) bool {
	m, _ := readMembers(body) // nil has none
	return m.has(name)
}

func member[T string | []string](m members, name string, into *T, kind string) error {
	if !m.has(name) {
		return nil
	}
	// Decoding passes over a null in a list, which would leave a default's item in its place.
	var items []*string
	hasNull := json.Unmarshal(m[name], &items) == nil && slices.Contains(items, nil)
	if hasNull || json.Unmarshal(m[name], into) != nil {
		return badMetadata("%s must be %s.", name, kind)
	}
	return nil
}

// readMetadata checks a registration or a document. They differ in the method that applies when none is named.
func readMetadata(sent members, defaultMethod string) (*Metadata, error) {
	// RFC 7591's default has no refresh_token, but the MCP SDKs name no grants and then need it. §3.2.1 lets a server choose.
	m := &Metadata{Method: defaultMethod, Grants: []string{config.GrantCode, config.GrantRefresh}}
	for _, err := range []error{
		member(sent, "client_name", &m.Name, "a string"), member(sent, "redirect_uris", &m.RedirectURIs, "a list of strings"),
		member(sent, "grant_types", &m.Grants, "a list of strings"), member(sent, "token_endpoint_auth_method", &m.Method, "a string"),
	} {
		if err != nil {
			return nil, err
		}
	}
	m.Name = plainName(m.Name)
	m.Grants = slices.DeleteFunc([]string{config.GrantCode, config.GrantRefresh}, func(grant string) bool { return !slices.Contains(m.Grants, grant) })
	if !slices.Contains(m.Grants, config.GrantCode) {
		return nil, badMetadata("grant_types must have authorization_code.")
	}
	if len(m.RedirectURIs) == 0 || len(m.RedirectURIs) > maxRedirectURIs {
		return nil, fault.New(fault.InvalidRedirectURI, fmt.Sprintf("redirect_uris must have from 1 to %d URIs.", maxRedirectURIs))
	}
	for i, uri := range m.RedirectURIs {
		if err := checkRedirect(uri); err != nil {
			return nil, fault.New(fault.InvalidRedirectURI, fmt.Sprintf("redirect_uris[%d] %v.", i, err))
		}
	}
	if err := m.readCredentials(sent); err != nil {
		return nil, err
	}
	if len(m.encode()) > maxMetadata {
		return nil, badMetadata("The name, redirect URIs and keys must be at most %d KiB in all.", maxMetadata>>10)
	}
	return m, nil
}

func (m *Metadata) readCredentials(sent members) error {
	switch {
	case slices.Contains([]string{MethodNone, MethodBasic, MethodPost}, m.Method):
		return nil
	case m.Method != MethodKey:
		return badMetadata("token_endpoint_auth_method must be none, private_key_jwt, client_secret_basic or client_secret_post.")
	case sent.has("jwks") == sent.has("jwks_uri"):
		return badMetadata("private_key_jwt needs either jwks_uri or jwks, and not both.")
	case sent.has("jwks"):
		keys, err := clientjwt.ParseKeys(sent["jwks"])
		if err == nil {
			m.JWKS, err = json.Marshal(jose.JSONWebKeySet{Keys: keys})
		}
		if err != nil {
			return badMetadata("jwks %v.", err)
		}
		return nil
	}
	if err := member(sent, "jwks_uri", &m.JWKSURI, "a string"); err != nil {
		return err
	}
	if _, err := httpsURL(m.JWKSURI); err != nil {
		return badMetadata("jwks_uri %v.", err)
	}
	return nil
}

func (m *Metadata) hasSecret() bool { return m.Method == MethodBasic || m.Method == MethodPost }

func (m *Metadata) encode() string {
	encoded, _ := json.Marshal(m) // strings, and JSON that has been parsed
	return string(encoded)
}

// plainName drops the characters that cannot be seen, with which a name could reverse the text around it or pass for another.
func plainName(name string) string {
	name = strings.Map(func(r rune) rune {
		if !unicode.IsSpace(r) && (!unicode.IsGraphic(r) || unicode.Is(unicode.Other_Default_Ignorable_Code_Point, r)) {
			return -1
		}
		return r
	}, name)
	return input.Clean(strings.Join(strings.Fields(name), " "), maxSelfName)
}
