package mcp

import (
	"net/http"
	"net/url"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
	"github.com/mintmark/mintmark/verify/verifytest"
)

// This uses the test issuer, to send what no SDK would.
func TestTheExampleJudgesEachCallByItsOwnToken(t *testing.T) {
	t.Parallel()
	issuer := verifytest.NewIssuer()
	t.Cleanup(issuer.Close)
	server := Example(t, "mcp-server", "-issuer", issuer.URL, "-origin", "https://inspector.example.com") + "/mcp"
	c := Prepare(t, Setup{DB: SQLite.Empty(t)}).Client // only an HTTP client: that Mintmark never starts
	token := func(claims verify.Claims) string {
		claims.Audience = verify.Audience{server}
		return issuer.Token(claims)
	}
	send := func(body any, options ...Option) *Response {
		return c.Post(server, body, append(options, Header("Accept", "application/json, text/event-stream"))...)
	}
	call := func(tool string, arguments note) J {
		return J{"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": J{"name": tool, "arguments": arguments}}
	}
	whoami, write := call("whoami", note{}), call("write_note", note{"changed"})
	ada, bob := token(verify.Claims{Subject: "ada", Scope: "notes.read"}), token(verify.Claims{Subject: "bob"})

	hello := J{"protocolVersion": "2025-11-25", "capabilities": J{}, "clientInfo": J{"name": "agent", "version": "1"}}
	send(J{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": hello}, Bearer(ada)).Want(200).HasHeader("Mcp-Session-Id", "")
	session := Header("Mcp-Session-Id", "one")
	send(whoami, Bearer(ada), session).Want(200).Says(`"user":"ada"`)
	send(whoami, Bearer(bob), session).Want(200).Says(`"user":"bob"`)
	address, err := url.Parse(server)
	Check(t, err)
	pointer := `resource_metadata="http://` + address.Host + `/.well-known/oauth-protected-resource/mcp"`
	send(whoami, session).Want(401).HasHeader("WWW-Authenticate", "Bearer "+pointer+`, scope="notes.read"`)
	send(whoami, Bearer(issuer.Token(verify.Claims{}))).Want(401).Says("another audience")

	send(write, Bearer(ada)).Want(403).HasHeader("WWW-Authenticate", `Bearer error="insufficient_scope", scope="notes.write", `+pointer)
	send([]J{write}, Bearer(ada)).Says("this tool needs the scope notes.write")
	send(call("read_note", note{}), Bearer(ada)).Want(200).Says(`"text":""`)

	key := NewClientKey(t, "ES256")
	bound := token(verify.Claims{Subject: "cy", Confirmation: &verify.Confirmation{KeyThumbprint: key.Thumbprint()}})
	send(whoami, key.Presents(bound)).Want(200).Says(`"user":"cy"`)
	send(whoami, Bearer(bound)).Want(401)

	page := Header("Origin", "https://inspector.example.com")
	c.Do(http.MethodOptions, server, nil, page).Want(200).HasHeader("Access-Control-Allow-Origin", "https://inspector.example.com")
	send(whoami, page).Want(401).HasHeader("Access-Control-Expose-Headers", "WWW-Authenticate, DPoP-Nonce")
	send(whoami, Bearer(ada), Header("Origin", "https://other.example.com")).Want(403)
}
