// Package oauth tests the OAuth and OpenID Connect endpoints, their tokens and keys, and the clients and APIs that use them.
package oauth
