package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/mintmark/mintmark/verify"
)

const (
	scopeRead  = "notes.read"
	scopeWrite = "notes.write"

	maxRequestBytes = 64 << 10
)

// toolScopes has the scope of each tool that needs one.
var toolScopes = map[string]string{"read_note": scopeRead, "write_note": scopeWrite}

// enforceScopes judges a call as the SDK has read it.
func enforceScopes(next mcp.MethodHandler) mcp.MethodHandler {
	return func(ctx context.Context, method string, request mcp.Request) (mcp.Result, error) {
		if call, ok := request.(*mcp.CallToolRequest); ok {
			if scope := toolScopes[call.Params.Name]; scope != "" && !verify.FromContext(ctx).HasScope(scope) {
				return nil, fmt.Errorf("this tool needs the scope %s", scope)
			}
		}
		return next(ctx, method, request)
	}
}

// askForScopes answers a call that lacks a scope with the 403 that makes a client ask its user for it, which a tool
// cannot send. It is only a courtesy: what it misreads, such as a batch, still meets enforceScopes.
func askForScopes(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequestBytes))
		if err != nil {
			http.Error(w, "the request is cut short, or larger than 64 KiB", http.StatusRequestEntityTooLarge)
			return
		}
		r.Body = io.NopCloser(bytes.NewReader(body))
		var message struct {
			Method string
			Params struct{ Name string }
		}
		handler := next
		if json.Unmarshal(body, &message) == nil && message.Method == "tools/call" {
			handler = verify.RequireScope(toolScopes[message.Params.Name])(next)
		}
		handler.ServeHTTP(w, r)
	})
}
