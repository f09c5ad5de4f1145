package verifiers

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// A kind is one way to put an API behind Mintmark.
type kind struct {
	name string
	// command is for a library, and proxy for a proxy.
	command func(testing.TB) *exec.Cmd
	proxy   func(t testing.TB, dir string, example func(file string) string, addr string) *exec.Cmd
}

var (
	inGo = kind{name: "go", command: func(testing.TB) *exec.Cmd {
		cmd := exec.Command(os.Args[0])
		cmd.Env = append(os.Environ(), "BE_THE_API=true")
		return cmd
	}}

	// libraries has one kind for each language, and frameworks has the rest.
	libraries  = []kind{inGo, inNode("express"), inPython("fastapi")}
	frameworks = []kind{inNode("fastify"), inNode("fetch"), inPython("django"), inPython("flask")}
)

func inNode(framework string) kind {
	return kind{name: "node " + framework, command: func(t testing.TB) *exec.Cmd {
		DependsOn(t, "verify/node")
		return Node(t, "internal/e2e/verifiers/node/api.js", framework)
	}}
}

func inPython(framework string) kind {
	return kind{name: "python " + framework, command: func(t testing.TB) *exec.Cmd {
		DependsOn(t, "verify/python", "internal/e2e/verifiers/python")
		cmd := Python(t, "internal/e2e/verifiers/python/api.py", framework)
		cmd.Cancel = nil // start stops it, so that gunicorn can end its workers
		return cmd
	}}
}

// api is a kind that is running.
type api struct {
	kind
	*Daemon
	url string
}

func (k kind) start(t testing.TB, p *Process, env ...string) api {
	t.Helper()
	addr := FreeAddr()
	var cmd *exec.Cmd
	if k.proxy != nil {
		cmd = k.proxyCommand(t, p, addr)
	} else {
		cmd = k.command(t)
		cmd.Env = append(append(cmd.Environ(), "ISSUER="+p.Issuer, "AUDIENCE="+audience, "PORT="+strings.Split(addr, ":")[1]), env...)
	}
	a := api{k, Background(t, cmd, addr), "http://" + addr}
	t.Cleanup(func() {
		if a.Stop(os.Interrupt); t.Failed() {
			t.Logf("the output of %s:\n%s", k.name, a.Output)
		}
	})
	// Some listen before they have their routes or their workers.
	Eventually(t, k.name+" asks for a token", func() bool { return p.Get(a.url+"/hello").Status == 401 })
	return a
}

// each runs a test for each kind, against a real binary of its own.
func each(t *testing.T, e Engine, kinds []kind, test func(*testing.T, *Process, kind)) {
	for _, k := range kinds {
		t.Run(k.name+" on "+string(e), func(t *testing.T) {
			t.Parallel()
			test(t, Run(t, Setup{DB: e.Ready(t), YAML: clientsYAML}), k)
		})
	}
}
