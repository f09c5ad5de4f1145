package mcp

import "testing"

// agent is an app built on an SDK. It starts as one caller that knows only the server's address.
type agent interface {
	// call has every caller call a tool at once. Those that refresh are held until all do, or until one has finished.
	// When the SDK wants a sign-in, approve takes the browser there. If it is nil, the user walks away.
	call(tool string, arguments note, approve func(address string) string) outcome
	// relaunch replaces the callers with n that share nothing, like processes. Each starts from a copy of what an
	// earlier one stored, with an access token that is no good any more.
	relaunch(n int)
}

type settings struct {
	// Package is the TypeScript SDK's: "client" for version 2, and "sdk" for 1. It is empty for the Go SDK, which takes only App.
	Package string       `json:"package"`
	App     registration `json:"app"`
	// Document is the address of a client ID metadata document, to use in place of registering.
	Document string `json:"document,omitempty"`
	// Listed is the id of a client in the config, likewise.
	Listed string `json:"listed,omitempty"`
	DPoP   bool   `json:"dpop"`
}

func (s site) agent(t *testing.T, c settings) agent {
	if c.Package == "" {
		return newGoAgent(t, s.url, c.App)
	}
	return newNodeAgent(t, s.url, c)
}

// registration is what an app adds to its name and redirect URI.
type registration struct {
	AuthMethod string `json:"token_endpoint_auth_method,omitempty"`
}

type outcome struct {
	// Answers has one for each caller.
	Answers []answer
	// Refreshes are those that the callers sent.
	Refreshes []refresh
}

type answer struct {
	Output output
	// SignIn is set when the SDK asked for one, and the user walked away.
	SignIn bool
	Error  string
}

// output has the fields of every tool's.
type output struct{ User, Client, Scope, Session, Text string }

type note struct {
	Text string `json:"text,omitempty"`
}

type refresh struct {
	Sent string
	// Error is the issuer's code, or empty for new tokens.
	Error string
}

// outputs stops the test unless every caller succeeded.
func (o outcome) outputs(t *testing.T) (all []output) {
	t.Helper()
	for _, a := range o.Answers {
		if a.SignIn || a.Error != "" {
			t.Fatalf("a call failed: %+v", o)
		}
		all = append(all, a.Output)
	}
	return all
}
