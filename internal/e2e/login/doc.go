// Package login tests second factors, passkeys, providers, and the limits on guessing.
package login
