package config

import (
	"encoding/base64"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/event"
	"github.com/mintmark/mintmark/internal/base/input"
)

const (
	// maxWebhooks bounds the rows that one event adds to its transaction.
	maxWebhooks = 100
	// Standard Webhooks gives these sizes for a key, in bytes.
	minWebhookKey, maxWebhookKey = 24, 64
	makeWebhookSecret            = "make one with `echo whsec_$(openssl rand -base64 32)`"
)

// Webhook is an endpoint that is told of audit events.
type Webhook struct {
	ID     string   `yaml:"id"`
	URL    string   `yaml:"url"`
	Secret string   `yaml:"secret,secret"`
	Events []string `yaml:"events"`

	// ShownURL has neither the credentials nor the query, and is all of the URL that may be shown or logged.
	ShownURL string
	// Keys are the decoded secrets.
	Keys [][]byte
}

// Webhook returns nil for an unknown id.
func (c *Config) Webhook(id string) *Webhook {
	if i := slices.IndexFunc(c.Webhooks, func(w Webhook) bool { return w.ID == id }); i >= 0 {
		return &c.Webhooks[i]
	}
	return nil
}

// Subscribers has the ids of the webhooks that want a type of event.
func (c *Config) Subscribers(eventType string) []string { return c.subscribers[eventType] }

var webhookIDRE = regexp.MustCompile(`^[A-Za-z0-9_-]{1,64}$`)

func (l *loader) checkWebhooks() {
	if len(l.Webhooks) > maxWebhooks {
		l.fail("webhooks", "has more than %d items; list fewer", maxWebhooks)
		return
	}
	l.subscribers = map[string][]string{}
	listed := map[string]bool{}
	for i := range l.Webhooks {
		w, at := &l.Webhooks[i], fmt.Sprintf("webhooks[%d].", i)
		variable := variableName("", w.ID) // two ids that share their variables would share a secret
		if !webhookIDRE.MatchString(w.ID) || listed[variable] {
			l.fail(at+"id", "is required, must be unique, and takes up to 64 letters, digits, '_' and '-'")
			continue
		}
		listed[variable] = true
		l.checkWebhookURL(w, at+"url")
		l.checkWebhookSecret(w, at+"secret")
		l.checkWebhookEvents(w, at+"events")
	}
}

func (l *loader) checkWebhookURL(w *Webhook, at string) {
	w.URL = strings.TrimSpace(w.URL)
	u, err := url.Parse(w.URL)
	switch {
	case err != nil || !isWeb(u) || strings.ContainsAny(w.URL, "# ") || u.Port() != "" && portNumber(u.Port()) == 0:
		l.fail(at, "must be an http or https URL such as https://api.example.com/hooks, with no fragment, and with special characters percent-encoded")
	case strings.Contains(u.EscapedPath()+u.RawQuery, "@"): // a password with a / or ? in it, which would be shown as the host and path
		l.fail(at, "has an @ after its host; percent-encode special characters in a password, and write any other @ as %%40")
	default:
		w.ShownURL = u.Scheme + "://" + u.Host + u.EscapedPath()
		if u.Scheme == "http" && !IsLoopback(u.Hostname()) {
			l.warn("%s is plain http, so users' names and addresses cross the network unencrypted", at)
		}
	}
}

func (l *loader) checkWebhookSecret(w *Webhook, at string) {
	secrets := strings.Fields(w.Secret)
	if len(secrets) == 0 || len(secrets) > 2 {
		l.fail(at, "is required, and must be one secret, or two with a space between them; %s", makeWebhookSecret)
		return
	}
	for _, secret := range secrets {
		encoded, prefixed := strings.CutPrefix(secret, "whsec_")
		key, err := base64.StdEncoding.DecodeString(encoded)
		if !prefixed || err != nil || len(key) < minWebhookKey || len(key) > maxWebhookKey {
			l.fail(at, "must be whsec_ and then %d to %d bytes in padded base64, or two of those with a space between them; %s", minWebhookKey, maxWebhookKey, makeWebhookSecret)
			return
		}
		w.Keys = append(w.Keys, key)
	}
}

func (l *loader) checkWebhookEvents(w *Webhook, at string) {
	if len(w.Events) == 0 {
		if l.isSet(at) {
			l.fail(at, `is empty, so nothing would be sent; list some, such as "user.*", or leave it out for every event`)
		}
		w.Events = []string{"*"}
	}
	types, wanted := event.Types(), map[string]bool{}
	for i, pattern := range w.Events {
		matched := false
		for _, t := range types {
			if ok, _ := path.Match(pattern, t); ok { // a malformed pattern matches nothing
				matched, wanted[t] = true, true
			}
		}
		if !matched {
			shown := input.Clean(pattern, 64)
			l.fail(fmt.Sprintf("%s[%d]", at, i), "is %q, which matches no type of event; did you mean %q? docs/audit.md lists them", shown, nearestEvent(shown, types))
			break
		}
	}
	for t := range wanted {
		l.subscribers[t] = append(l.subscribers[t], w.ID)
	}
}

// nearestEvent suggests a whole family, such as user.*, for what looks like one.
func nearestEvent(pattern string, types []string) string {
	pattern = strings.ToLower(pattern)
	if _, name, _ := strings.Cut(pattern, "."); name != "" && name != "*" {
		return nearest(pattern, types)
	}
	families := make([]string, len(types))
	for i, t := range types {
		family, _, _ := strings.Cut(t, ".")
		families[i] = family + ".*"
	}
	return nearest(pattern, append(families, types...))
}
