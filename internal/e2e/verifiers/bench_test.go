package verifiers

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

// BenchmarkLogoutToRefusal times from sending a logout to one replica, to the first 401 from an API that follows another.
func BenchmarkLogoutToRefusal(b *testing.B) {
	for _, k := range append(slices.Clone(libraries), nginx) {
		b.Run(k.name, func(b *testing.B) {
			db := PostgreSQL.Ready(b)
			followed := Run(b, Setup{DB: db, YAML: clientsYAML})
			other := Run(b, Setup{DB: db, YAML: "issuer: " + followed.Issuer + clientsYAML})
			other.Register("ada")
			hello := k.start(b, followed).url + "/hello"
			var delays []time.Duration
			for b.Loop() {
				s := other.Login("ada")
				s.Get(hello).Want(200)
				time.Sleep(time.Duration(len(delays)*37%100) * time.Millisecond) // to land at every point of the replica's polls
				began := time.Now()
				s.Post(Auth+"/logout", nil).Want(200)
				for s.Get(hello).Status == 200 && time.Since(began) < time.Minute {
					time.Sleep(time.Millisecond)
				}
				delays = append(delays, time.Since(began))
				Equal(b, verdict(s.Get(hello)), revoked)
			}
			slices.Sort(delays)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(delays[len(delays)/2].Milliseconds()), "p50-ms")
			b.ReportMetric(float64(delays[len(delays)*99/100].Milliseconds()), "p99-ms")
			b.ReportMetric(float64(delays[len(delays)-1].Milliseconds()), "max-ms")
		})
	}
}

// job and rates are what the scripts for Node and Python read and print. A rate is in tokens a second.
type (
	job struct {
		Issuer   string   `json:"issuer"`
		Audience string   `json:"audience"`
		Tokens   []string `json:"tokens"`
	}
	rates struct {
		BareNew        float64 `json:"bare_new"`
		VerifyNew      float64 `json:"verify_new"`
		BareRepeated   float64 `json:"bare_repeated"`
		VerifyRepeated float64 `json:"verify_repeated"`
	}
)

// BenchmarkRates puts each verifier beside its bare library, on one thread, with a user's real tokens.
func BenchmarkRates(b *testing.B) {
	p := Run(b, Setup{DB: SQLite.Ready(b), YAML: clientsYAML})
	work, ada := job{Issuer: p.Issuer, Audience: audience}, p.Register("ada")
	for range 5000 {
		work.Tokens = append(work.Tokens, ada.Rotate().Access)
	}
	script := func(command func(*testing.B) *exec.Cmd) func(*testing.B) rates {
		return func(b *testing.B) (r rates) {
			cmd := command(b)
			input, _ := json.Marshal(work)
			cmd.Stdin, cmd.Stderr = bytes.NewReader(input), os.Stderr
			output, err := cmd.Output()
			Check(b, err)
			Check(b, json.Unmarshal(output, &r))
			return r
		}
	}
	for _, language := range []struct {
		name    string
		measure func(*testing.B) rates
	}{
		{"go", func(b *testing.B) rates { return ratesInGo(b, p, work.Tokens) }},
		{"node", script(func(b *testing.B) *exec.Cmd { return Node(b, "internal/e2e/verifiers/node/rates.js") })},
		{"python", script(func(b *testing.B) *exec.Cmd { return Python(b, "internal/e2e/verifiers/python/rates.py") })},
	} {
		b.Run(language.name, func(b *testing.B) {
			var r rates
			for b.Loop() {
				r = language.measure(b)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(r.BareNew, "bare-new/s")
			b.ReportMetric(r.VerifyNew, "verify-new/s")
			b.ReportMetric(r.BareRepeated, "bare-repeated/s")
			b.ReportMetric(r.VerifyRepeated, "verify-repeated/s")
			b.ReportMetric(r.VerifyNew/r.BareNew, "×new")
			b.ReportMetric(r.VerifyRepeated/r.BareRepeated, "×repeated")
		})
	}
}

// ratesInGo takes the four in turn, a hundred tokens at a time, so that the ratios hold on a busy machine.
func ratesInGo(b *testing.B, p *Process, tokens []string) rates {
	var keys jose.JSONWebKeySet
	Check(b, json.Unmarshal([]byte(p.Get("/.well-known/jwks.json").Body), &keys))
	key := keys.Key(JOSEHeader(b, tokens[0]).Str("kid"))[0].Key
	bare := func(token string) {
		var claims jwt.Claims
		parsed, err := jwt.ParseSigned(token, []jose.SignatureAlgorithm{jose.ES256})
		Check(b, err)
		Check(b, parsed.Claims(key, &claims))
		Check(b, claims.Validate(jwt.Expected{Issuer: p.Issuer, AnyAudience: []string{audience}}))
	}
	v := p.For(b).Verifier(func(c *verify.Config) { c.Audience = audience })
	ours := func(token string) {
		if _, err := v.Verify(b.Context(), token); err != nil {
			b.Fatal(err)
		}
	}
	var seconds [4]float64
	for turn := range slices.Chunk(tokens, 100) {
		for i, check := range []func(string){bare, ours, bare, ours} {
			began := time.Now()
			for _, token := range turn {
				check(token)
			}
			seconds[i] += time.Since(began).Seconds()
		}
	}
	n := float64(len(tokens))
	return rates{n / seconds[0], n / seconds[1], n / seconds[2], n / seconds[3]}
}
