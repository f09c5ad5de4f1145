// Command mcp-server is an MCP server behind Mintmark. Clients find the issuer from its first 401, and register themselves.
//
//	mintmark serve --config docs/examples/mcp.yaml
//	go run ./docs/examples/mcp-server
//
// Then give an MCP client the address http://127.0.0.1:8082/mcp.
package main

import (
	"cmp"
	"context"
	"flag"
	"log"
	"net/http"
	"time"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/mintmark/mintmark/verify"
)

func main() {
	issuer := flag.String("issuer", "http://localhost:8080", "Mintmark's issuer")
	audience := flag.String("audience", "", "the resource's id, which is the URL that clients connect to (default: /mcp at the listen address)")
	listen := flag.String("listen", "127.0.0.1:8082", "address to listen on")
	origin := flag.String("origin", "", "the origin of a client that runs in a browser")
	flag.Parse()

	v, err := verify.New(context.Background(), verify.Config{
		Issuer:   *issuer,
		Audience: cmp.Or(*audience, "http://"+*listen+"/mcp"),
		Metadata: &verify.Metadata{Name: "Notes", Scopes: []string{scopeRead}},
	})
	if err != nil {
		log.Fatal(err)
	}

	tools := newTools()
	endpoint := mcp.NewStreamableHTTPHandler(func(*http.Request) *mcp.Server { return tools }, &mcp.StreamableHTTPOptions{
		// There is no session for another user to take over, and a tool's context is that of its own request. With
		// sessions, it would keep the claims of whoever opened one.
		Stateless: true,
		// That check refuses the public Host from a proxy on this machine. allowOrigin and the token stop DNS rebinding.
		DisableLocalhostProtection: true,
	})
	mux := http.NewServeMux()
	mux.Handle(v.MetadataHandler())
	mux.Handle("/mcp", allowOrigin(*origin, v.Middleware(askForScopes(endpoint))))

	server := http.Server{Addr: *listen, Handler: mux, ReadHeaderTimeout: 5 * time.Second}
	log.Fatal(server.ListenAndServe())
}

// allowOrigin goes outside the verifier, because a browser's preflight has no token. MCP has servers refuse other origins.
func allowOrigin(origin string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if from := r.Header.Get("Origin"); from != "" {
			if from != origin {
				http.Error(w, "this origin is not allowed; see the flag -origin", http.StatusForbidden)
				return
			}
			w.Header().Set("Access-Control-Allow-Origin", origin)
			w.Header().Set("Access-Control-Allow-Headers", "Authorization, *") // the wildcard leaves out Authorization
			w.Header().Set("Access-Control-Expose-Headers", "WWW-Authenticate, DPoP-Nonce")
		}
		if r.Method != http.MethodOptions {
			next.ServeHTTP(w, r)
		}
	})
}
