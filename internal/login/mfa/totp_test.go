package mfa

import (
	"encoding/base32"
	"net/url"
	"strings"
	"testing"

	"github.com/mintmark/mintmark/storage"
)

// The SHA-1 rows of RFC 6238 appendix B. A code of six digits is the last six of the eight there.
func TestRFC6238Vectors(t *testing.T) {
	seed := base32.StdEncoding.EncodeToString([]byte("12345678901234567890"))
	for unix, code := range map[int64]string{
		59: "94287082", 1111111109: "07081804", 1111111111: "14050471", 1234567890: "89005924", 2000000000: "69279037", 20000000000: "65353130",
	} {
		for drift, want := range map[int64]bool{-60: false, -30: true, 0: true, 30: true, 60: false} {
			if unix+drift < 0 {
				continue
			}
			if step, ok := matchStep(seed, code[2:], storage.Time((unix+drift)*1000)); ok != want || ok && step != unix/30 {
				t.Errorf("the code of %d, %d s later: step %d, %v", unix, drift, step, ok)
			}
		}
	}
}

func TestTheURI(t *testing.T) {
	for issuer, label := range map[string]string{"Acme: Prod": "Acme Prod", "R&D / 100%?": "R&D / 100%?", strings.Repeat("𝕏", 100): strings.Repeat("𝕏", 40)} {
		e, err := newEnrollment(issuer, "o'hara+news@example.com", []byte("twenty-one bytes long"))
		if err != nil {
			t.Fatal(err)
		}
		u, _ := url.Parse(e.URI)
		if u.Path != "/"+label+":o'hara+news@example.com" || u.Query().Get("issuer") != label || u.Query().Get("secret") != e.Secret || strings.Contains(e.Secret, "=") {
			t.Errorf("%q gave %s", issuer, e.URI)
		}
	}
}
