// Package access tests who may use what: groups, rules, claims and stored clients.
package access
