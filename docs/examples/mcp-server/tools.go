package main

import (
	"context"
	"sync"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/mintmark/mintmark/verify"
)

type caller struct {
	User    string `json:"user"`
	Client  string `json:"client"`
	Scope   string `json:"scope"`
	Session string `json:"session"`
}

type note struct {
	Text string `json:"text"`
}

// notes has one for each user.
type notes struct {
	mu     sync.Mutex
	byUser map[string]note
}

func newTools() *mcp.Server {
	// The tools never change, so no client has a reason to hold a stream open, which would outlive its token.
	options := &mcp.ServerOptions{Capabilities: &mcp.ServerCapabilities{Tools: &mcp.ToolCapabilities{ListChanged: false}}}
	server, all := mcp.NewServer(&mcp.Implementation{Name: "notes", Version: "1"}, options), &notes{byUser: map[string]note{}}
	server.AddReceivingMiddleware(enforceScopes)
	mcp.AddTool(server, &mcp.Tool{Name: "whoami", Description: "Shows who is calling"}, whoami)
	mcp.AddTool(server, &mcp.Tool{Name: "read_note", Description: "Reads the user's note"}, all.read)
	mcp.AddTool(server, &mcp.Tool{Name: "write_note", Description: "Replaces the user's note"}, all.write)
	return server
}

func whoami(ctx context.Context, _ *mcp.CallToolRequest, _ struct{}) (*mcp.CallToolResult, caller, error) {
	claims := verify.FromContext(ctx)
	return nil, caller{User: claims.Subject, Client: claims.ClientID, Scope: claims.Scope, Session: claims.SessionID}, nil
}

func (n *notes) read(ctx context.Context, _ *mcp.CallToolRequest, _ struct{}) (*mcp.CallToolResult, note, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	return nil, n.byUser[verify.FromContext(ctx).Subject], nil
}

func (n *notes) write(ctx context.Context, _ *mcp.CallToolRequest, written note) (*mcp.CallToolResult, note, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.byUser[verify.FromContext(ctx).Subject] = written
	return nil, written, nil
}
