// Package strangers tests the clients that nobody listed: registration, metadata documents, and the consent to them.
package strangers
