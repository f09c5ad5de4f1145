package mcp

import (
	"encoding/json"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// nodeAgent is a TypeScript SDK, in node/mcp.js.
type nodeAgent struct {
	t        *testing.T
	commands *json.Encoder
	replies  *json.Decoder
	stderr   *Buffer
}

type nodeCommand struct {
	Relaunch  int    `json:"relaunch,omitempty"`
	Tool      string `json:"tool,omitempty"`
	Arguments note   `json:"arguments"`
	// Attended says that the user will sign in when asked.
	Attended bool   `json:"attended"`
	Callback string `json:"callback,omitempty"`
}

func newNodeAgent(t *testing.T, server string, s settings) *nodeAgent {
	encoded, _ := json.Marshal(s)
	node, stderr := Node(t, "internal/e2e/node/mcp.js", server, clientName, redirectURI, string(encoded)), &Buffer{}
	node.Stderr = stderr
	stdin, err := node.StdinPipe()
	Check(t, err)
	stdout, err := node.StdoutPipe()
	Check(t, err)
	Check(t, node.Start())
	t.Cleanup(func() { _ = node.Wait() }) // the end of the test's context kills it
	return &nodeAgent{t, json.NewEncoder(stdin), json.NewDecoder(stdout), stderr}
}

func (a *nodeAgent) relaunch(n int) { Check(a.t, a.commands.Encode(nodeCommand{Relaunch: n})) }

func (a *nodeAgent) call(tool string, arguments note, approve func(string) string) outcome {
	a.t.Helper()
	for command := (nodeCommand{Tool: tool, Arguments: arguments, Attended: approve != nil}); ; {
		Check(a.t, a.commands.Encode(command))
		var reply struct {
			outcome
			Open string
		}
		if err := a.replies.Decode(&reply); err != nil {
			a.t.Fatalf("mcp.js: %v\n%s", err, a.stderr)
		}
		if reply.Open == "" {
			return reply.outcome
		}
		command = nodeCommand{Callback: approve(reply.Open)}
	}
}
