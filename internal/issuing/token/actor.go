package token

import "github.com/mintmark/mintmark/storage"

// TypeAccess names access tokens in an exchange (RFC 8693 §3).
const TypeAccess = "urn:ietf:params:oauth:token-type:access_token"

// Actor is the client that a token was exchanged by, with those before it (RFC 8693 §4.1).
type Actor struct {
	Subject  string `json:"sub"`
	ClientID string `json:"client_id"`
	Earlier  *Actor `json:"act,omitempty"`
}

// Count is 0 for nil.
func (a *Actor) Count() (n int) {
	for ; a != nil; a = a.Earlier {
		n++
	}
	return n
}

// Limit returns the session as far as this token shows it, for whatever is made from the token by exchange. That covers
// the placeholders in a client's own claims too.
func (a *Access) Limit(me *storage.LiveSession) *storage.LiveSession {
	limited := *me
	user := &limited.Subject
	if user.AppMetadata = string(a.AppMetadata); a.Email != user.Email {
		user.Email = ""
	}
	if a.OrgID != me.OrgID { // the session has switched, and the request was not meant for the new one
		limited.OrgID, user.OrgRole, user.OrgSlug, user.Plan = "", "", "", ""
	}
	return &limited
}
