// Package app opens the database and wires the services together, for the server and the command line alike.
package app

import (
	"context"
	"errors"
	"log/slog"
	"os"

	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/base/dpop"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/directory/group"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/directory/transfer"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/internal/flow/mailcode"
	"github.com/mintmark/mintmark/internal/flow/owndata"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/feed"
	"github.com/mintmark/mintmark/internal/issuing/gate"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/login/passkey"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/drain"
	"github.com/mintmark/mintmark/internal/platform/fetch"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/internal/platform/outbox"
	"github.com/mintmark/mintmark/internal/platform/webhook"
	"github.com/mintmark/mintmark/keys"
)

// App is every operation that a door can call.
type App struct {
	*core.Core
	Keys       *keys.Ring
	Feed       *feed.Service
	Drain      *drain.Service
	Hasher     *password.Hasher
	Audit      *audit.Service
	Webhooks   *webhook.Service
	Registry   *client.Registry
	Tokens     *token.Service
	Gate       *gate.Service
	Sessions   *session.Service
	SignIn     *signin.Service
	Accounts   *account.Service
	Limits     *limit.Service
	Lockout    *lockout.Service
	MFA        *mfa.Service
	Passkeys   *passkey.Service
	Mail       *mail.Service
	Orgs       *org.Service
	Authorize  *authorize.Service
	Federation *federation.Service
	MailCodes  *mailcode.Service
	OwnData    *owndata.Service
	Transfer   *transfer.Service
	Admin      *admin.Service

	// throwaway is the directory of a rehearsal's database.
	throwaway string
}

// Schema says what Open may do to the database.
type Schema int

const (
	// Existing needs a database that is up to date.
	Existing Schema = iota
	// Create also sets up one that is empty.
	Create
	// Migrate also upgrades an old one.
	Migrate
	// Rehearse is Existing, except that a throwaway database stands in for one that is not there yet.
	Rehearse
)

type Options struct {
	Config *config.Config
	Log    *slog.Logger
	Clock  clock.Clock
	Schema Schema
}

// Open changes nothing when it refuses the master key or the schema.
func Open(ctx context.Context, o Options) (*App, error) {
	if o.Schema == Rehearse {
		return rehearse(ctx, o)
	}
	store, err := OpenStore(ctx, o.Config, o.Schema)
	if err != nil {
		return nil, err
	}
	a := &App{Core: &core.Core{Store: store, Clock: o.Clock, Log: o.Log}}
	a.SetConfig(o.Config)
	if err := a.prepare(ctx, o.Schema); err != nil {
		return nil, errors.Join(err, store.Close())
	}
	a.wire()
	return a, nil
}

func (a *App) wire() {
	a.Hasher = password.NewHasher()
	a.Webhooks = webhook.New(a.Core)
	a.Audit = &audit.Service{Core: a.Core, Webhooks: a.Webhooks}
	a.Feed = feed.New(a.Core, a.Keys.RefreshKey())
	a.Limits = limit.New(a.Core)
	a.Lockout = lockout.New(a.Core, a.Limits, a.Audit)
	a.Mail = mail.New(a.Core, a.Limits)
	a.Registry.Limits, a.Registry.Audit, a.Registry.Fetcher = a.Limits, a.Audit, &fetch.Service{Core: a.Core}
	a.Tokens = &token.Service{Core: a.Core, Keys: a.Keys}
	a.Gate = &gate.Service{Tokens: a.Tokens, Feed: a.Feed}
	a.Drain = drain.New(a.Core, a.drainSome)
	a.Sessions = &session.Service{Core: a.Core, Clients: a.Registry, Tokens: a.Tokens, Limits: a.Limits, Audit: a.Audit, Drain: a.Drain, Crowded: make(chan string, 64)}
	a.Registry.EndSessions = a.Sessions.EndClient
	a.Sessions.Proofs = dpop.NewChecker(a.Keys.RefreshKey())
	a.Sessions.Notices = outbox.New(a.Core, "logout", a.Sessions.DeliverNotice)
	identities := &identity.Service{Core: a.Core, Audit: a.Audit}
	a.Orgs = &org.Service{Core: a.Core, Sessions: a.Sessions, Mail: a.Mail, Audit: a.Audit}
	a.MFA = &mfa.Service{Core: a.Core, Sessions: a.Sessions, Lockout: a.Lockout, Mail: a.Mail, Audit: a.Audit}
	groups := &group.Service{Core: a.Core, Sessions: a.Sessions, Audit: a.Audit}
	a.SignIn = &signin.Service{
		Core: a.Core, Hasher: a.Hasher, Sessions: a.Sessions, Identities: identities, MFA: a.MFA, Limits: a.Limits, Lockout: a.Lockout, Mail: a.Mail, Audit: a.Audit,
		SetGroups: groups.Follow,
	}
	a.Passkeys = &passkey.Service{Core: a.Core, Sessions: a.Sessions, SignIn: a.SignIn, Limits: a.Limits, Mail: a.Mail, Audit: a.Audit}
	a.Accounts = &account.Service{
		Core: a.Core, Hasher: a.Hasher, Sessions: a.Sessions, SignIn: a.SignIn, Orgs: a.Orgs, Limits: a.Limits, Mail: a.Mail, Audit: a.Audit,
	}
	a.Authorize = &authorize.Service{Core: a.Core, Clients: a.Registry, Tokens: a.Tokens, Sessions: a.Sessions, SignIn: a.SignIn, Limits: a.Limits, Audit: a.Audit}
	a.Federation = &federation.Service{
		Core: a.Core, Accounts: a.Accounts, Authorize: a.Authorize, Identities: identities, Sessions: a.Sessions, SignIn: a.SignIn, Limits: a.Limits, Audit: a.Audit,
	}
	a.MailCodes = &mailcode.Service{Core: a.Core, Accounts: a.Accounts, SignIn: a.SignIn, Lockout: a.Lockout, Limits: a.Limits, Mail: a.Mail}
	a.OwnData = &owndata.Service{Core: a.Core, Accounts: a.Accounts, Authorize: a.Authorize, Passkeys: a.Passkeys, Sessions: a.Sessions, Limits: a.Limits, Audit: a.Audit}
	a.Transfer = &transfer.Service{Core: a.Core, Audit: a.Audit}
	a.Admin = &admin.Service{
		Core: a.Core, Accounts: a.Accounts, Sessions: a.Sessions, MFA: a.MFA, Passkeys: a.Passkeys, Orgs: a.Orgs, Groups: groups, Registry: a.Registry, Ring: a.Keys, Audit: a.Audit,
		Webhooks: a.Webhooks, Limits: a.Limits,
	}
}

func (a *App) Close() error {
	return errors.Join(a.Limits.Close(), a.Store.Close(), os.RemoveAll(a.throwaway))
}
