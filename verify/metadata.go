package verify

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
)

// Metadata describes an API to clients that know only its address (RFC 9728). The zero value is enough. Every 401
// and 403 of the middleware and the guards then points to the document, which names the issuer.
type Metadata struct {
	// Name is for people to read.
	Name string
	// Scopes are those that a client should ask for at first. They are in the document and in each 401, but only
	// [RequireScope] enforces one. MCP clients come back for another when its 403 names it.
	Scopes []string
}

// MetadataHandler returns the well-known path that Audience implies, and the handler of the document, for a server
// where that path does not pass through [Verifier.Middleware]. It panics without [Config.Metadata].
//
//	mux.Handle(v.MetadataHandler())
//	mux.Handle("/mcp", v.Middleware(handler))
func (v *Verifier) MetadataHandler() (path string, handler http.Handler) {
	if v.resource == nil {
		panic("verify: MetadataHandler needs Config.Metadata")
	}
	return v.resource.path, v.resource
}

// resource is the API as its Metadata publishes it.
type resource struct {
	// address is the document's, and path the escaped path in that.
	address, path string
	scope         string
	document      []byte
}

func newResource(c *Config) (*resource, error) {
	id := webURL(c.Audience)
	if id == nil || id.User != nil || strings.Contains(c.Audience, "#") {
		return nil, errors.New("with Config.Metadata, Config.Audience must be the URL that clients connect to, with no user or fragment")
	}
	for _, scope := range c.Metadata.Scopes {
		if scope == "" || strings.ContainsFunc(scope, func(r rune) bool { return r <= ' ' || r > '~' || r == '"' || r == '\\' }) { // RFC 6749 §3.3
			return nil, fmt.Errorf("Config.Metadata.Scopes has %q, which is not one scope", scope)
		}
	}
	// §3.1: the well-known name goes between the host and the path.
	r := &resource{path: "/.well-known/oauth-protected-resource", scope: strings.Join(c.Metadata.Scopes, " ")}
	if path := id.EscapedPath(); path != "/" {
		r.path += path
	}
	if r.address = id.Scheme + "://" + id.Host + r.path; id.RawQuery != "" {
		r.address += "?" + id.RawQuery
	}
	var err error
	r.document, err = json.Marshal(struct {
		Resource   string   `json:"resource"`
		Name       string   `json:"resource_name,omitempty"`
		Issuers    []string `json:"authorization_servers"`
		Scopes     []string `json:"scopes_supported,omitempty"`
		Methods    []string `json:"bearer_methods_supported"`
		Algorithms []string `json:"dpop_signing_alg_values_supported"`
	}{c.Audience, c.Metadata.Name, []string{c.Issuer}, c.Metadata.Scopes, []string{"header"}, clientjwt.Algorithms()})
	return r, err
}

// ServeHTTP lets any origin read the document, which is public.
func (res *resource) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Access-Control-Allow-Origin", "*")
	switch r.Method {
	case http.MethodGet, http.MethodHead:
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Cache-Control", "max-age=300")
		_, _ = w.Write(res.document) // fails only when the client has gone
	case http.MethodOptions:
		w.Header().Set("Access-Control-Allow-Headers", "*") // MCP clients send MCP-Protocol-Version
		w.WriteHeader(http.StatusNoContent)
	default:
		w.Header().Set("Allow", "GET, HEAD, OPTIONS")
		w.WriteHeader(http.StatusMethodNotAllowed)
	}
}
