// Package verifiers holds every way to check a token to one table: Go, Node, Python, and proxies that ask /oauth/check.
// The folders node and python have an API for each framework, with the routes of the Go one in main_test.go.
package verifiers
