package authorize

import (
	"context"
	"errors"
	"net/url"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// Logout is a checked request of OpenID Connect RP-Initiated Logout §2.
type Logout struct {
	// Ask says that the user must confirm, because any site could have sent them here.
	Ask bool
	// Return is where to go afterwards, or empty.
	Return string

	hint *token.ID
	// hinted is the hint's session, or that session's parent.
	hinted string
}

// ParseLogout changes nothing. Its errors must be shown, never redirected.
func (s *Service) ParseLogout(ctx context.Context, params url.Values, me *storage.LiveSession) (*Logout, error) {
	l, clientID := &Logout{Ask: true}, params.Get("client_id")
	if hint, err := s.Tokens.ReadID(params.Get("id_token_hint")); err == nil {
		if clientID != "" && clientID != hint.Audience[0] {
			return nil, fault.Invalid("client_id", "differs from the audience of id_token_hint")
		}
		clientID = hint.Audience[0]
		if err := s.followHint(ctx, l, hint, me); err != nil {
			return nil, err
		}
	} else if params.Has("id_token_hint") {
		return l, nil // §4: nothing in a request that fails its checks is used
	}
	uri := params.Get("post_logout_redirect_uri")
	if uri == "" || clientID == "" {
		return l, nil
	}
	if c := s.Config().Client(clientID); c == nil || !client.Registered(c.LogoutRedirects(), uri) {
		return nil, fault.Say(fault.InvalidRequest, "error.logout_redirect_unknown")
	}
	if l.Return = uri; params.Has("state") {
		l.Return = client.AddQuery(uri, url.Values{"state": {params.Get("state")}})
	}
	return l, nil
}

// followHint spares the question when the ID token comes from this browser's sign-in, or there is none to lose.
func (s *Service) followHint(ctx context.Context, l *Logout, hint *token.ID, me *storage.LiveSession) error {
	l.hint = hint
	live, err := s.Store.LiveSession(ctx, hint.SessionID)
	if err == nil {
		// A third party ends the user's whole sign-in only through the user's own browser.
		if l.hinted = live.ID; live.ParentID != "" && (s.firstParty(live.ClientID) || me != nil && me.ID == live.ParentID) {
			l.hinted = live.ParentID
		}
	} else if !errors.Is(err, storage.ErrNotFound) {
		return err
	}
	// An app often revokes its own session first. Then only auth_time still ties the token to this browser.
	l.Ask = me != nil && l.hinted != me.ID && (l.hinted != "" || hint.Subject != me.UserID || hint.AuthTime != me.AuthTime.Unix())
	return nil
}

// FinishLogout ends the browser's session and the hinted one, each with its children.
func (s *Service) FinishLogout(ctx context.Context, l *Logout, me *storage.LiveSession) error {
	if l.hinted != "" {
		if _, err := s.Sessions.Logout(ctx, l.hint.Subject, l.hinted); err != nil {
			return err
		}
	}
	if me == nil || me.ID == l.hinted {
		return nil
	}
	_, err := s.Sessions.Logout(ctx, me.UserID, me.ID)
	return err
}
