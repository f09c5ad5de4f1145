package session

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/platform/outbox"
	"github.com/mintmark/mintmark/storage"
)

// backchannelTTL is how long to keep telling a client that is down.
const backchannelTTL = 24 * time.Hour

// Notice is a back-channel logout that is still to be delivered.
type Notice struct {
	ClientID  string `json:"client_id"`
	UserID    string `json:"user_id"`
	SessionID string `json:"sid"`
}

// Lane keeps a client that hangs from holding up the others.
func (n *Notice) Lane(*caller.Info) string { return n.ClientID }

var backchannelClient = &http.Client{
	Timeout:       5 * time.Second,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

func (s *Service) queueNotice(tx *storage.Tx, row *storage.Session) error {
	if c := s.Config().Client(row.ClientID); c == nil || c.BackchannelLogoutURI == "" {
		return nil
	}
	return s.Notices.Add(tx, &Notice{row.ClientID, row.UserID, row.ID}, backchannelTTL)
}

// DeliverNotice follows OpenID Connect Back-Channel Logout §2.5. Each attempt signs a fresh token.
func (s *Service) DeliverNotice(ctx context.Context, n *Notice) error {
	c := s.Config().Client(n.ClientID)
	if c == nil || c.BackchannelLogoutURI == "" {
		return nil
	}
	signed, err := s.Tokens.IssueLogout(c, n.UserID, n.SessionID)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.BackchannelLogoutURI, strings.NewReader(url.Values{"logout_token": {signed}}.Encode()))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := backchannelClient.Do(request)
	if err != nil {
		return fmt.Errorf("client %s: %w", c.ID, errors.Unwrap(err)) // without the URL, whose query may be a secret
	}
	_ = response.Body.Close()
	switch status := response.StatusCode; {
	case status/100 == 2:
		return nil
	case status == http.StatusBadRequest: // §2.8: the client understood and refused
		return fmt.Errorf("%w: client %s answered 400", outbox.ErrPermanent, c.ID)
	default:
		return fmt.Errorf("client %s answered %d", c.ID, status)
	}
}
