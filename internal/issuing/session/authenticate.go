package session

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// ClockSkew is how long past a token's expiry its revocation is still published, for verifiers whose clocks
// are slow or that allow leeway.
const ClockSkew = time.Minute

// Principal is whoever holds a good access token.
type Principal struct {
	Claims *token.Access
	Client *config.Client
	// Session is nil for client credentials.
	Session *storage.LiveSession
}

// Authenticate checks an access token for any audience, on behalf of someone who was shown it. It asks the database, so a
// logout on any replica counts at once.
func (s *Service) Authenticate(ctx context.Context, raw string) (*Principal, error) {
	p, err := s.read(ctx, raw)
	if err != nil {
		return nil, err
	}
	return p, s.checkAlive(ctx, p)
}

// AuthenticateHolder is Authenticate for whoever uses the token, who must have the key that it is bound to.
func (s *Service) AuthenticateHolder(ctx context.Context, given Presented) (*Principal, error) {
	p, err := s.Authenticate(ctx, given.Token)
	if err != nil {
		return nil, err
	}
	return p, s.checkHolder(ctx, p.Claims, p.Client, given)
}

// AuthenticateAPI is AuthenticateHolder for Mintmark's own API. It records the holder as the caller.
func (s *Service) AuthenticateAPI(ctx context.Context, given Presented) (*Principal, error) {
	p, err := s.AuthenticateHolder(ctx, given)
	if err != nil {
		return nil, err
	}
	if !p.Claims.Audience.Contains(s.Config().Issuer) || !p.Client.FirstParty && !p.IsAdminClient() {
		return nil, token.Invalid(errors.New("it is for another audience"))
	}
	who := caller.From(ctx)
	who.ActorID, who.SessionID = p.Claims.Subject, p.Claims.SessionID
	return p, nil
}

func (s *Service) read(ctx context.Context, raw string) (*Principal, error) {
	claims, err := s.Tokens.ReadAccess(raw)
	if err != nil {
		return nil, err
	}
	c, err := s.Clients.Find(s.Store.Read(ctx), claims.ClientID)
	if err != nil {
		return nil, err
	}
	if c == nil {
		return nil, token.Invalid(errors.New("its client no longer exists"))
	}
	return &Principal{Claims: claims, Client: c}, nil
}

func (s *Service) checkAlive(ctx context.Context, p *Principal) (err error) {
	if err := s.Tokens.CheckExpiry(&p.Claims.Registered); err != nil {
		return err
	}
	if p.Claims.SessionID == "" {
		return s.checkOwnID(ctx, p)
	}
	switch p.Session, err = s.Store.LiveSession(ctx, p.Claims.SessionID); {
	case err != nil:
	case p.Claims.Actor != nil: // the session is another client's
		return s.checkOwnID(ctx, p)
	case !client.Owns(p.Client, &p.Session.Session):
		err = storage.ErrNotFound
	}
	return ended(err)
}

// Peek returns the session of a refresh token that would work now, without using the token up.
func (s *Service) Peek(ctx context.Context, refresh string) (*storage.Session, error) {
	row, current, err := s.find(ctx, refresh)
	switch {
	case err != nil:
		return nil, err
	case row == nil:
		return nil, deadToken("it belongs to no session here")
	case s.expired(row, s.Now()):
		return nil, deadToken("its session has expired")
	case !current:
		return nil, deadToken("it has been replaced by a newer one")
	}
	return row, nil
}
