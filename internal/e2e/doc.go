// Package e2e holds the tests of Mintmark from outside: over real HTTP, on both databases, and with clients that
// others wrote. Each package below it is one area.
package e2e
