package authorize

import (
	"context"
	"errors"
	"net/url"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

const (
	deviceTTL    = 10 * time.Minute
	pollInterval = 5 * time.Second
	// userCodeLetters spell no words, and none looks like a digit (RFC 8628 §6.1).
	userCodeLetters = "BCDFGHJKLMNPQRSTVWXZ"
)

// device is stored under the digest of its device code, which is also what its user code leads to.
type device struct {
	Spec     session.Spec `json:"spec"`
	Deadline storage.Time `json:"deadline"`
	PolledAt storage.Time `json:"polled_at,omitempty"`
	Denied   bool         `json:"denied,omitempty"`
	// ApprovedIn is a browser session. The device's session is not its child: it outlives a sign-out there.
	ApprovedIn string `json:"approved_in,omitempty"`
}

var (
	// A device's ticket outlasts its deadline, so that a late poll is told expired_token.
	devices   = ticket.Kind[device]{Name: "device", TTL: deviceTTL + time.Hour, Code: fault.InvalidGrant, Detail: "The device code is invalid or used."}
	userCodes = ticket.Kind[string]{Name: "user_code", TTL: deviceTTL, Code: fault.InvalidLink, Says: words.Say("error.user_code_wrong")}
)

// DeviceAuthorization is RFC 8628 §3.2.
type DeviceAuthorization struct {
	DeviceCode  string `json:"device_code"`
	UserCode    string `json:"user_code"`
	URI         string `json:"verification_uri"`
	CompleteURI string `json:"verification_uri_complete"`
	ExpiresIn   int    `json:"expires_in"`
	Interval    int    `json:"interval"`
}

func (s *Service) StartDevice(ctx context.Context, c *config.Client, params url.Values) (*DeviceAuthorization, error) {
	if err := s.Limits.TakeAddress(ctx, limit.Callback); err != nil {
		return nil, err
	}
	spec, err := s.specFor(ctx, c, config.GrantDevice, params)
	if err != nil {
		return nil, err
	}
	a := &DeviceAuthorization{DeviceCode: secret.New(), URI: s.Config().URL("/device"), ExpiresIn: int(deviceTTL.Seconds()), Interval: int(pollInterval.Seconds())}
	for {
		a.UserCode = secret.Readable(userCodeLetters, 2, 4)
		err := s.Store.Write(ctx, func(tx *storage.Tx) error {
			now, key := s.Now(), secret.Digest(a.DeviceCode)
			if err := userCodes.Put(tx, secret.Typed(a.UserCode), ticket.Ticket[string]{Data: key, ExpiresAt: now.Add(userCodes.TTL)}); err != nil {
				return err
			}
			return devices.Put(tx, key, ticket.Ticket[device]{Data: device{Spec: spec, Deadline: now.Add(deviceTTL)}, ExpiresAt: now.Add(devices.TTL)})
		})
		if !errors.Is(err, storage.ErrDuplicate) {
			a.CompleteURI = client.AddQuery(a.URI, url.Values{"user_code": {a.UserCode}})
			return a, err
		}
	}
}

// guessUserCode counts a code that leads nowhere against the caller's address (RFC 8628 §5.1).
func (s *Service) guessUserCode(ctx context.Context, try func() error) error {
	if err := s.Limits.AllowGuess(ctx); err != nil {
		return err
	}
	err := try()
	if fault.Is(err, userCodes.Code) {
		s.Limits.WrongGuess(ctx)
	}
	return err
}

// DeviceRequest tells what the device behind a user code asks for.
func (s *Service) DeviceRequest(ctx context.Context, userCode string) (spec session.Spec, err error) {
	err = s.guessUserCode(ctx, func() error {
		key, err := userCodes.Peek(s.Store.Read(ctx), s.Now(), secret.Typed(userCode))
		if err != nil {
			return err
		}
		d, err := devices.Peek(s.Store.Read(ctx), s.Now(), key.Data)
		if err == nil {
			spec = d.Data.Spec
		}
		return err
	})
	return spec, err
}

// DecideDevice uses the user code up, with the user's yes or no.
func (s *Service) DecideDevice(ctx context.Context, me *storage.LiveSession, userCode string, allow bool) error {
	if allow {
		if err := s.Limits.Take(ctx, limit.Authorize, me.UserID); err != nil {
			return err
		}
	}
	return s.guessUserCode(ctx, func() error {
		return s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
			key, err := userCodes.Take(tx, s.Now(), secret.Typed(userCode))
			if err != nil {
				return err
			}
			d, err := devices.Lock(tx, s.Now(), key.Data)
			if err != nil {
				return err
			}
			if d.Data.Denied = !allow; allow {
				d.UserID, d.Data.ApprovedIn = user.ID, me.ID
				if d.Data.Spec, err = s.Sessions.Foresee(tx, d.Data.Spec, me); err != nil {
					return err
				}
				if err := s.consent(tx, user.ID, d.Data.Spec, ""); err != nil {
					return err
				}
			}
			return devices.Save(tx, key.Data, *d)
		})
	})
}

// PollDevice is the device's token request (RFC 8628 §3.4).
func (s *Service) PollDevice(ctx context.Context, c *config.Client, deviceCode string) (*session.Issued, error) {
	if err := client.RequireGrant(c, config.GrantDevice); err != nil {
		return nil, err
	}
	key := secret.Digest(strings.TrimSpace(deviceCode))
	return s.SignIn.Run(ctx, func(tx *storage.Tx) (outcome signin.Outcome, err error) {
		now := s.Now()
		d, err := devices.Lock(tx, now, key)
		switch {
		case err != nil:
			return outcome, err
		case !d.Data.Spec.IsFor(c):
			return outcome, devices.Refusal()
		case d.Data.Denied:
			return outcome, fault.New(fault.AccessDenied, "The user declined.")
		case now >= d.Data.Deadline:
			return outcome, fault.New(fault.ExpiredToken, "The device code has expired. Start again.")
		case d.Data.ApprovedIn != "":
			_, user, err := devices.Redeem(tx, now, key)
			if err != nil {
				return outcome, err
			}
			d.Data.Spec.Via = session.ViaDevice
			return s.extend(tx, user, d.Data.ApprovedIn, d.Data.Spec, "")
		case now.Sub(d.Data.PolledAt) < pollInterval-time.Second: // the second allows for jitter
			return outcome, fault.New(fault.SlowDown, "Poll less often.")
		}
		d.Data.PolledAt = now
		return signin.Outcome{Refusal: fault.New(fault.AuthorizationPending, "The user has not decided yet.")}, devices.Save(tx, key, *d)
	})
}
