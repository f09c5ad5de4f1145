package admin

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/storage"
)

// Where a client comes from.
const (
	SourceConfig     = "config"
	SourceAdmin      = "admin"
	SourceRegistered = "registered"
	SourceDocument   = "document"
)

// Client is a client as staff see it, with its defaults filled in. It can be sent back as a change.
type Client struct {
	ID           string `json:"id"`
	Name         string `json:"name"`
	Source       string `json:"source"`
	Confidential bool   `json:"confidential"`
	// Secret is set only in the answer that makes one.
	Secret string `json:"secret,omitempty"`

	FirstParty  bool            `json:"first_party"`
	SkipConsent bool            `json:"skip_consent"`
	Grants      []string        `json:"grants"`
	Scopes      []string        `json:"scopes"`
	Audiences   []string        `json:"audiences"`
	Allow       config.Allow    `json:"allow"`
	Claims      json.RawMessage `json:"claims"`

	RedirectURIs           []string `json:"redirect_uris"`
	PostLogoutRedirectURIs []string `json:"post_logout_redirect_uris"`
	BackchannelLogoutURI   string   `json:"backchannel_logout_uri"`
	AllowHTTP              bool     `json:"allow_http"`

	JWKSURI     string          `json:"jwks_uri"`
	JWKS        json.RawMessage `json:"jwks"`
	RequirePAR  bool            `json:"require_par"`
	RequireDPoP bool            `json:"require_dpop"`
	Profile     string          `json:"profile"`
	Serves      []string        `json:"serves"`

	AccessTokenAlg  string          `json:"access_token_alg"`
	AccessTokenType string          `json:"access_token_type"`
	IDTokenAlg      string          `json:"id_token_alg"`
	AccessTTL       config.Duration `json:"access_ttl"`
	RefreshTTL      config.Duration `json:"refresh_ttl"`
	// RefreshGrace is nil when it depends on the session.
	RefreshGrace *config.Duration `json:"refresh_grace"`

	CreatedAt storage.Time `json:"created_at"`
	// Blocked and Unapproved are only ever true of a self-registered client.
	Blocked    bool `json:"blocked"`
	Unapproved bool `json:"-"`
	HasSecret  bool `json:"-"`
	// Warnings name settings that work but are probably not what was meant.
	Warnings []string `json:"-"`
}

func describeClient(c *config.Client) *Client {
	list := func(items []string) []string { return append([]string{}, items...) }
	shown := &Client{
		ID: c.ID, Name: c.Name, Source: SourceConfig, Confidential: !c.Public(), FirstParty: c.FirstParty, SkipConsent: c.SkipConsent,
		Grants: list(c.Grants), Scopes: list(c.Scopes), Audiences: list(c.Audiences), Allow: c.Allow, Claims: json.RawMessage("{}"),
		RedirectURIs: list(c.RedirectURIs), PostLogoutRedirectURIs: list(c.PostLogoutRedirectURIs), BackchannelLogoutURI: c.BackchannelLogoutURI, AllowHTTP: c.AllowHTTP,
		JWKSURI: c.JWKSURI, JWKS: c.JWKS, RequirePAR: c.RequirePAR, RequireDPoP: c.RequireDPoP, Profile: c.Profile, Serves: list(c.Serves), HasSecret: c.HasSecret(),
		AccessTokenAlg: c.AccessTokenAlg, AccessTokenType: c.AccessTokenType, IDTokenAlg: c.IDTokenAlg,
		AccessTTL: config.Duration{Length: c.AccessTTL}, RefreshTTL: config.Duration{Length: c.RefreshTTL},
	}
	if len(c.OwnClaims) > 0 {
		shown.Claims = c.Claims
	}
	if c.GraceSet {
		shown.RefreshGrace = &config.Duration{Length: c.RefreshGrace}
	}
	if c.Stored != nil {
		shown.Source, shown.CreatedAt, shown.Warnings = SourceAdmin, c.Stored.CreatedAt, c.Warnings
	} else if u, err := url.Parse(c.BackchannelLogoutURI); err == nil && u.Host != "" {
		shown.BackchannelLogoutURI = u.Scheme + "://" + u.Host + "/…" // the rest may be a secret from the environment
	}
	if address, _, hasQuery := strings.Cut(c.JWKSURI, "?"); hasQuery && c.Stored == nil {
		shown.JWKSURI = address + "?…"
	}
	if c.Self != nil {
		shown.Source, shown.Blocked, shown.Unapproved = SourceRegistered, c.Self.Blocked, !c.Self.Kept()
		if client.IsDocumentID(c.ID) {
			shown.Source = SourceDocument
		}
	}
	return shown
}

// SelfRegistered reports whether nobody listed the client.
func (c *Client) SelfRegistered() bool {
	return c.Source == SourceRegistered || c.Source == SourceDocument
}

// Privileged reports whether the client has what only an OPERATOR may give or touch: a way to a user's password or
// rights, to a token that the user never agreed to, or to claims that say anything.
func (c *Client) Privileged() bool {
	return c.FirstParty || c.SkipConsent || slices.Contains(c.Grants, config.GrantPassword) || slices.Contains(c.Scopes, config.ScopeAdmin) || string(c.Claims) != "{}" ||
		len(c.Serves) > 0
}

// MayChange refuses a client that the actor cannot change or delete.
func (a Actor) MayChange(c *Client) error {
	switch {
	case c.Source == SourceConfig:
		return errListed()
	case a.role == role.Operator, c.SelfRegistered():
	case c.Privileged():
		return fault.New(fault.Forbidden, "Only an OPERATOR can touch a client that has first_party, skip_consent, the password grant, mintmark:admin, claims or serves.")
	case slices.ContainsFunc(c.Audiences, func(audience string) bool { return audience != c.ID && a.Config().Client(audience) != nil }):
		return fault.New(fault.Forbidden, "Only an OPERATOR can touch a client that has another client's id as an audience, because its tokens could pass for that one's ID tokens.")
	}
	return nil
}

func errListed() error {
	return fault.New(fault.Forbidden, "This client is in the config, and is changed there.")
}

func errNoClient() error { return fault.New(fault.NotFound, "There is no such client.") }

// currentClients has what another replica changed a moment ago too.
func (a Actor) currentClients(ctx context.Context) (*config.Config, error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	err := a.Registry.Sync(ctx)
	return a.Config(), err
}

// Clients lists those of the config and of staff by id, and then the self-registered, newest first.
func (a Actor) Clients(ctx context.Context, r paging.Request) (*paging.List[*Client], error) {
	cfg, err := a.currentClients(ctx)
	if err != nil {
		return nil, err
	}
	return paging.Fetch(r, func(p storage.Page) ([]*config.Client, error) {
		if p.After.Stage > 0 {
			return a.selfRegistered(ctx, p)
		}
		later := slices.DeleteFunc(cfg.AllClients(), func(c *config.Client) bool { return c.ID <= p.After.ID })
		slices.SortFunc(later, func(a, b *config.Client) int { return strings.Compare(a.ID, b.ID) })
		self, err := a.selfRegistered(ctx, storage.Page{Limit: max(p.Limit-len(later), 0)})
		return append(later, self...), err
	}, func(c **config.Client) (*Client, storage.Position) {
		if self := (*c).Self; self != nil {
			return describeClient(*c), storage.Position{Stage: 1, At: self.CreatedAt, ID: self.ID}
		}
		return describeClient(*c), storage.Position{ID: (*c).ID}
	})
}

func (a Actor) Client(ctx context.Context, id string) (*Client, error) {
	cfg, err := a.currentClients(ctx)
	if err != nil {
		return nil, err
	}
	if c := cfg.Client(id); c != nil {
		return a.withGroupWarnings(ctx, describeClient(c)), nil
	}
	return a.describeRegistration(a.Store.Read(ctx).Registration(id, a.Now()))
}

// withGroupWarnings points out the likely typo. It is only advice, so it is left out when the database cannot say.
func (a Actor) withGroupWarnings(ctx context.Context, c *Client) *Client {
	for _, name := range c.Allow.Groups[:min(len(c.Allow.Groups), 20)] {
		if _, err := a.ResolveGroup(ctx, name); fault.Is(err, fault.NotFound) {
			c.Warnings = append(slices.Clip(c.Warnings), fmt.Sprintf("there is no group %q yet, so nobody is let in by it", name))
		}
	}
	return c
}
