// Command go-api is an API that accepts Mintmark's tokens, and refuses them within a second of logout.
//
//	go run ./docs/examples/go-api
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"log"
	"net/http"
	"time"

	"github.com/mintmark/mintmark/verify"
)

func main() {
	issuer := flag.String("issuer", "http://localhost:8080", "Mintmark's issuer")
	audience := flag.String("audience", "", "one of the client's audiences (default: the issuer)")
	listen := flag.String("listen", "127.0.0.1:8081", "address to listen on")
	origin := flag.String("origin", "http://localhost:8000", "the origin of the SPA")
	flag.Parse()

	v, err := verify.New(context.Background(), verify.Config{Issuer: *issuer, Audience: cmp.Or(*audience, *issuer)})
	if err != nil {
		log.Fatal(err)
	}

	hello := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		claims := verify.FromContext(r.Context())
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(map[string]string{"sub": claims.Subject, "email": claims.Email})
	})
	mux := http.NewServeMux()
	mux.Handle("GET /hello", hello)
	mux.Handle("GET /verified", verify.RequireVerifiedEmail()(hello))
	mux.Handle("GET /admin", verify.RequireRole(verify.RoleAdmin)(hello))

	server := http.Server{Addr: *listen, Handler: allowOrigin(*origin, v.Middleware(mux)), ReadHeaderTimeout: 5 * time.Second}
	log.Fatal(server.ListenAndServe())
}

// allowOrigin goes outside the verifier, because a browser's preflight has no token.
func allowOrigin(origin string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Access-Control-Allow-Origin", origin)
		w.Header().Set("Access-Control-Allow-Headers", "Authorization, Content-Type, DPoP")
		w.Header().Set("Access-Control-Expose-Headers", "WWW-Authenticate, DPoP-Nonce")
		if r.Method != http.MethodOptions {
			next.ServeHTTP(w, r)
		}
	})
}
