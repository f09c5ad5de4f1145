// Package mcp runs the MCP SDKs' own clients against the real binary and the server in docs/examples/mcp-server.
package mcp
