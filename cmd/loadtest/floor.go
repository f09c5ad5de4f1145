package main

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/google/uuid"
	"golang.org/x/crypto/argon2"
)

// floor is net/http with nothing on top: one signature for each token, one durable single-row UPDATE for a refresh,
// and fixed headers for a check.
type floor struct {
	es, rs   jose.Signer
	update   *sql.Stmt
	sessions atomic.Int64
}

const floorRows, rsaBits = 10_000, 2048

func serveFloor(addr, driver, source string) (err error) {
	debug.SetGCPercent(600) // as much room for garbage as Mintmark allows itself under load
	f := &floor{}
	if f.update, err = floorTable(driver, source); err != nil {
		return err
	}
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return err
	}
	if f.es, err = jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: key}, nil); err != nil {
		return err
	}
	rsaKey, err := rsa.GenerateKey(rand.Reader, rsaBits)
	if err != nil {
		return err
	}
	if f.rs, err = jose.NewSigner(jose.SigningKey{Algorithm: jose.RS256, Key: rsaKey}, nil); err != nil {
		return err
	}
	// As large as Mintmark's, with its four keys.
	jwks, err := json.Marshal(jose.JSONWebKeySet{Keys: []jose.JSONWebKey{{Key: key.Public(), KeyID: strings.Repeat("k", 1200)}}})
	if err != nil {
		return err
	}
	mux := http.NewServeMux()
	mux.HandleFunc("/.well-known/jwks.json", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(jwks)
	})
	mux.HandleFunc("/seed", func(w http.ResponseWriter, _ *http.Request) {
		// The access token is about as long as Mintmark's.
		fmt.Fprintf(w, `{"refresh_token":"%d-0","access_token":"%s"}`, f.sessions.Add(1)%floorRows, strings.Repeat("t", 800))
	})
	checked := http.Header{
		"X-Auth-Subject": {uuid.NewString()}, "X-Auth-Client": {"es"}, "X-Auth-Scope": {"openid email"}, "X-Auth-Email": {""},
		"X-Auth-Role": {"USER"}, "X-Auth-Groups": {""}, "X-Auth-Org": {""},
	}
	mux.HandleFunc("/oauth/check", func(w http.ResponseWriter, _ *http.Request) { maps.Copy(w.Header(), checked) })
	mux.HandleFunc("/oauth/token", func(w http.ResponseWriter, r *http.Request) {
		if err := f.token(w, r); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
		}
	})
	return (&http.Server{Addr: addr, Handler: mux}).ListenAndServe()
}

func floorTable(driver, source string) (*sql.Stmt, error) {
	size := connections
	if driver == "sqlite" {
		size, source = 1, source+"&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)"
	}
	db, err := sql.Open(driver, source)
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(size)
	db.SetMaxIdleConns(size)
	_, err = db.Exec(fmt.Sprintf(`CREATE TABLE sessions (id INTEGER PRIMARY KEY, generation INTEGER NOT NULL);
		WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < %d) INSERT INTO sessions SELECT i, 0 FROM n`, floorRows))
	if err != nil {
		return nil, err
	}
	return db.Prepare("UPDATE sessions SET generation = generation + 1 WHERE id = $1 RETURNING generation")
}

func (f *floor) token(w http.ResponseWriter, r *http.Request) error {
	var generation int64
	id, _, refreshing := strings.Cut(r.PostFormValue("refresh_token"), "-")
	if n, _ := strconv.Atoi(id); refreshing {
		if err := f.update.QueryRow(n).Scan(&generation); err != nil {
			return err
		}
	}
	access, err := signToken(f.es)
	var idToken string
	if err == nil && r.PostFormValue("client_id") == "rs" {
		idToken, err = signToken(f.rs)
	}
	w.Header().Set("Content-Type", "application/json")
	fmt.Fprintf(w, `{"access_token":"%s","id_token":"%s","refresh_token":"%s-%d"}`, access, idToken, id, generation)
	return err
}

func signToken(signer jose.Signer) (string, error) {
	signed, err := signer.Sign(fmt.Appendf(nil, `{"iss":"http://localhost","sub":"floor","aud":"api","exp":%d}`, time.Now().Unix()+900))
	if err != nil {
		return "", err
	}
	return signed.CompactSerialize()
}

// rawRSA signs on every core, with no server at all.
func rawRSA(*target) (*load, error) {
	key, err := rsa.GenerateKey(rand.Reader, rsaBits)
	return &load{workers: runtime.NumCPU(), step: func(*conn, int, int) error {
		_, err := rsa.SignPKCS1v15(nil, key, crypto.SHA256, make([]byte, sha256.Size))
		return err
	}}, err
}

// rawArgon2 hashes on every core.
func rawArgon2(*target) (*load, error) {
	return &load{workers: runtime.NumCPU(), step: func(*conn, int, int) error {
		argon2.IDKey([]byte(password), make([]byte, 16), uint32(defaultCost.Iterations), uint32(defaultCost.MemoryKiB), 1, 32)
		return nil
	}}, nil
}
