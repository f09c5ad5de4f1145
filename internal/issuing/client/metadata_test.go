package client

import (
	"encoding/base64"
	"encoding/json"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

const (
	documentID = "https://app.example.com/client.json"
	publicKeys = `{"keys":[{"kty":"OKP","crv":"Ed25519","x":"O2onvM62pC1io6jQKm8Nc2UyFXcd4kOmOsBIoYtZ2ik"}]}`
)

func FuzzMetadata(f *testing.F) {
	f.Add(`{"client_id":"` + documentID + `","client_name":"A\u202eb","redirect_uris":["https://a.example/cb","x.y:/cb"],"grant_types":["authorization_code","x"]}`)
	f.Add(`{"client_id":"` + documentID + `","redirect_uris":["http://[::1]/"],"token_endpoint_auth_method":"private_key_jwt","jwks":` + publicKeys + `}`)
	f.Add(`{"client_id":"` + documentID + `","redirect_uris":["http://localhost"],"token_endpoint_auth_methods_supported":[],"jwks_uri":"https://a.example/k"}`)
	f.Fuzz(func(t *testing.T, body string) {
		m, err := readDocument(documentID, []byte(body))
		if err != nil {
			if !fault.Is(err, fault.InvalidClientMetadata) && !fault.Is(err, fault.InvalidRedirectURI) {
				t.Fatal(err)
			}
			return
		}
		hidden := func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Cf, r) }
		if m.hasSecret() || strings.ContainsFunc(m.Name, hidden) || utf8.RuneCountInString(m.Name) > maxSelfName || input.Storable(m.encode()) != nil {
			t.Fatalf("%+v", m)
		}
		c, err := SelfRegistered(&config.Config{}, &storage.Registration{ID: documentID, Metadata: m.encode()})
		if err != nil || c.HasKeys() != (m.Method == MethodKey) || c.FirstParty || c.Allows(config.GrantPassword) || !slices.Equal(c.RedirectURIs, m.RedirectURIs) {
			t.Fatalf("what was accepted does not load as it should: %v, %+v", err, c)
		}
	})
}

// A browser ends the host at the first of these, and takes what is before an @ for a username.
var browserHostRE = regexp.MustCompile(`^https?://([^/\\?#@]+)(?:[/?]|$)`)

func FuzzRedirect(f *testing.F) {
	for _, uri := range []string{"https://a.example:8443/cb?x=1", "http://a.localhost:1/", "cursor://a.b/cb", `https://a.example\@b.example/`, "http://[::1]/cb"} {
		f.Add(uri)
	}
	f.Fuzz(func(t *testing.T, uri string) {
		if checkRedirect(uri) != nil {
			return
		}
		place := PlaceOf(uri)
		if place.Scheme != "" {
			if slices.Contains([]string{"javascript", "data", "file", "blob"}, place.Scheme) || !strings.HasPrefix(strings.ToLower(uri), place.Scheme+":") {
				t.Fatalf("%q is shown as %+v", uri, place)
			}
			return
		}
		host := browserHostRE.FindStringSubmatch(strings.ToLower(uri))
		if host == nil || place.Host == "" || !strings.HasPrefix(strings.TrimPrefix(host[1], "["), strings.TrimPrefix(place.Host, "[")) || !place.Loopback && !strings.HasPrefix(uri, "https:") {
			t.Fatalf("%q is shown as %+v", uri, place)
		}
	})
}

func FuzzDocumentID(f *testing.F) {
	f.Add(documentID + "?a=b")
	f.Add("https://a.example/%2e%2E/b")
	f.Fuzz(func(t *testing.T, id string) {
		u, err := checkDocumentID(id)
		if err != nil {
			return
		}
		resolved := u.ResolveReference(&url.URL{Path: u.Path})
		if !IsDocumentID(id) || u.Hostname() == "" || resolved.Path != u.Path || strings.ContainsAny(id, "# \\") {
			t.Fatalf("%q passed", id)
		}
	})
}

func FuzzKeys(f *testing.F) {
	f.Add(publicKeys)
	f.Add(`{"keys":[{"kty":"RSA","e":"AQAB","n":"` + strings.Repeat("_", 343) + `","alg":"RS256","use":"sig"},{"kty":"EC"},7]}`)
	f.Fuzz(func(t *testing.T, document string) {
		keys, err := clientjwt.ParseKeys([]byte(document))
		if (err == nil) == (len(keys) == 0) {
			t.Fatal(keys, err)
		}
		for _, key := range keys {
			if _, err := json.Marshal(key); err != nil || !key.IsPublic() {
				t.Fatal(key, err)
			}
		}
	})
}

func FuzzAssertion(f *testing.F) {
	f.Add(`{"alg":"ES256","kid":"a"}`, `{"iss":"a","sub":"a","aud":["https://id.example.com"],"jti":"1","exp":1000,"nbf":1e99}`)
	keys, _ := clientjwt.ParseKeys([]byte(publicKeys))
	f.Fuzz(func(t *testing.T, header, claims string) {
		encode := base64.RawURLEncoding.EncodeToString
		parsed, err := clientjwt.Parse(encode([]byte(header)) + "." + encode([]byte(claims)) + "." + encode(make([]byte, 64)))
		if err != nil {
			return
		}
		now := time.Unix(900, 0)
		if checkTimes(parsed, now) == nil && (!parsed.Expiry.Time().After(now) || parsed.Expiry.Time().After(now.Add(2*time.Hour))) || keys.Signed(parsed) {
			t.Fatalf("%+v passed", parsed)
		}
		if checkAudience(&config.Config{Issuer: "https://id.example.com"}, &config.Client{}, parsed, "https://id.example.com/oauth/par") == nil && parsed.Audience == nil {
			t.Fatal("no aud passed")
		}
	})
}
