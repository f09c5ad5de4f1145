package config

import (
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/storage"
)

// Registration says how clients that nobody listed may make themselves known. It has no effect until a resource is open.
type Registration struct {
	MetadataDocuments bool     `yaml:"metadata_documents"`
	Dynamic           bool     `yaml:"dynamic"`
	AllowedHosts      []string `yaml:"allowed_hosts"`
}

// AllowsHost is for the host of a document's id or of an https redirect URI.
func (r *Registration) AllowsHost(host string) bool {
	return len(r.AllowedHosts) == 0 || slices.Contains(r.AllowedHosts, strings.ToLower(host))
}

// TakesDocuments reports whether a client's id may be the URL of its metadata.
func (c *Config) TakesDocuments() bool {
	return c.openClient != nil && c.Registration.MetadataDocuments
}

// TakesRegistrations reports whether /oauth/register exists.
func (c *Config) TakesRegistrations() bool { return c.openClient != nil && c.Registration.Dynamic }

// SelfRegistered returns a client that has the defaults, and the open resources with their scopes. What it says of
// itself is still to be filled in.
func (c *Config) SelfRegistered(row *storage.Registration) *Client {
	client := Client{}
	if c.openClient != nil {
		client = *c.openClient
	} else {
		(&loader{Config: &Config{Tokens: c.Tokens}}).fillOpenClient(&client)
	}
	client.ID, client.Self = row.ID, row
	client.Stored = &storage.Client{ID: row.ID, Serial: row.Serial, SecretDigest: row.SecretDigest, CreatedAt: row.CreatedAt}
	return &client
}

func (l *loader) fillOpenClient(c *Client) {
	const nowhere = "registration.client." // where no setting can have been given
	l.fillClient(c, nowhere)
	l.checkAllow(&c.Allow, nowhere)
}

var hostRE = regexp.MustCompile(`^[a-z0-9_-]+(\.[a-z0-9_-]+)*$`)

func (l *loader) checkRegistration() {
	for i, host := range l.Registration.AllowedHosts {
		if l.Registration.AllowedHosts[i] = strings.ToLower(host); !hostRE.MatchString(strings.ToLower(host)) {
			l.fail(fmt.Sprintf("registration.allowed_hosts[%d]", i), "must be one host name such as claude.ai, with no scheme, port or wildcard, not %q", host)
		}
	}
	open := &Client{}
	for i, r := range l.Resources {
		switch u, err := url.Parse(r.ID); {
		case !r.Open:
		case err != nil || !u.IsAbs() || u.Opaque != "" && u.Scheme != "urn" || strings.Contains(r.ID, "#"): // RFC 8707 §2
			l.fail(fmt.Sprintf("resources[%d].id", i), "must be the server's whole URL, such as https://mcp.example.com/mcp, for the resource to be open")
		case l.IsOwnAudience(r.ID):
			l.fail(fmt.Sprintf("resources[%d].open", i), "cannot be set on Mintmark's own API or userinfo")
		default:
			open.Audiences, open.Scopes = append(open.Audiences, r.ID), slices.AppendSeq(open.Scopes, maps.Keys(r.Scopes))
		}
	}
	if open.Audiences == nil {
		return
	}
	slices.Sort(open.Scopes)
	open.Scopes = slices.DeleteFunc(slices.Compact(open.Scopes), func(scope string) bool { return scope == ScopeGroups || scope == ScopeRoles })
	l.fillOpenClient(open)
	if l.openClient = open; !l.Registration.Dynamic && !l.Registration.MetadataDocuments {
		l.warn("a resource is open, but registration has both dynamic and metadata_documents off, so only listed clients reach it")
	}
}
