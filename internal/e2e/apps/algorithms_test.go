package apps

import (
	"regexp"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

var algorithmRE = regexp.MustCompile(`(?m)^ +(id_token_alg|idTokenSigningAlg): .*\n`)

// eachAlgorithm runs a recipe as it is written, on both databases, and once more with neither side's algorithm set, as a stock client meets Mintmark.
func eachAlgorithm(t *testing.T, heading string, test func(*testing.T, Engine, recipe)) {
	EachEngine(t, func(t *testing.T, e Engine) { test(t, e, recipeFor(t, heading)) })
	t.Run("with the default RS256", func(t *testing.T) {
		t.Parallel()
		r := recipe{t, algorithmRE.ReplaceAllString(recipeFor(t, heading).text, "")}
		Equal(t, r.clients()[0].IDTokenAlg, "RS256")
		test(t, SQLite, r)
	})
}

func TestKubernetesIsToldItsClientsAlgorithm(t *testing.T) {
	t.Parallel()
	r := recipeFor(t, "Kubernetes")
	WantText(t, r.block("text", 0), "--oidc-signing-algs="+r.clients()[0].IDTokenAlg+"\n")
}
