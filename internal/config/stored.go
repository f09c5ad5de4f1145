package config

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/claims"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/storage"
)

// A stored client has the settings of one in the file, as a JSON object, and passes the same checks.

// MaxStoredClients bounds what every replica keeps in memory.
const MaxStoredClients = maxItems

const maxStoredAccessTTL = 30 * day

// WithStored returns these settings with the clients from the database beside those of the file, which win. It also
// returns why any was left out: one that cannot be understood whole must not work with fewer rules than it has.
func (c *Config) WithStored(rows []storage.Client) (merged *Config, leftOut map[string]error) {
	next, leftOut := *c, map[string]error{}
	next.stored = make([]*Client, 0, len(rows))
	for _, row := range rows {
		switch client, err := c.ReadStored(row); {
		case c.Listed(row.ID):
			leftOut[row.ID] = errors.New("the config has a client with this id, which wins")
		case err != nil:
			leftOut[row.ID] = err
		default:
			next.stored = append(next.stored, client)
		}
	}
	next.index()
	return &next, leftOut
}

// Listed reports whether a client is in the config itself.
func (c *Config) Listed(id string) bool { return c.Client(id) != nil && c.Client(id).Stored == nil }

// ReadStored checks a client, and fills in its defaults. Its error names each field that is wrong.
func (c *Config) ReadStored(row storage.Client) (*Client, error) {
	l := &loader{Config: &Config{Issuer: c.Issuer, Tokens: c.Tokens, issuer: c.issuer, resources: c.resources, nearResources: c.nearResources, sources: map[string]string{}}}
	client := &Client{ID: row.ID, Stored: &row}
	if l.readJSON(json.RawMessage(row.Settings), setting{value: reflect.ValueOf(client).Elem()}); len(l.problems) == 0 {
		l.checkLine("name", &client.Name)
		if l.checkClient(client, ""); l.isSet("access_ttl") && client.AccessTTL > maxStoredAccessTTL {
			l.fail("access_ttl", "must be at most 30d, because retired signing keys stay published for that long")
		}
	}
	client.Warnings = l.Warnings
	var bad fault.Fields
	for _, err := range l.problems[:min(len(l.problems), maxProblems)] {
		if p := (problem{}); errors.As(err, &p) {
			bad.Add(p.path, p.message)
		}
	}
	return client, bad.Err()
}

var storedIDRE = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._~@+-]{0,199}$`)

// CheckStoredID keeps a new id apart from URLs and from audiences. An ID token has its client's id as aud, so an API that
// checks little else would take it for an access token.
func (c *Config) CheckStoredID(id string) error {
	if !storedIDRE.MatchString(id) {
		return errors.New("must be up to 200 letters (a-z), digits, dots, hyphens, underscores and ~ @ +, starting with a letter or digit; it cannot be a URL")
	}
	if c.Resource(id) != nil {
		return errors.New("is the id of a resource; choose another")
	}
	return nil
}

// MergeSettings lays changes over the settings of a stored client. Each replaces its whole field, and null goes back
// to the default.
func MergeSettings(settings string, changes map[string]json.RawMessage) (string, error) {
	merged := map[string]json.RawMessage{}
	if err := json.Unmarshal([]byte(cmp.Or(settings, "{}")), &merged); err != nil {
		return "", err
	}
	maps.Copy(merged, changes)
	maps.DeleteFunc(merged, func(_ string, value json.RawMessage) bool { return string(value) == "null" })
	encoded, err := claims.Encode(merged)
	return string(encoded), err
}

// ChangedSettings names the fields in which two results of MergeSettings differ.
func ChangedSettings(before, after string) (names []string) {
	var was, is map[string]json.RawMessage
	_, _ = json.Unmarshal([]byte(before), &was), json.Unmarshal([]byte(after), &is)
	for _, name := range slices.Concat(slices.Collect(maps.Keys(was)), slices.Collect(maps.Keys(is))) {
		if string(was[name]) != string(is[name]) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// readJSON refuses a key that it does not know, unlike the rest of the API: a misspelt rule would let everyone in.
func (l *loader) readJSON(raw json.RawMessage, s setting) {
	if string(raw) == "null" {
		return
	}
	l.sources[s.path] = "JSON"
	var items []json.RawMessage
	var members map[string]json.RawMessage
	switch {
	case s.value.Type() == reflect.TypeFor[json.RawMessage]():
		s.value.SetBytes(raw)
	case s.isScalar():
		if err := setJSON(raw, s); err != nil {
			l.fail(s.path, "%v", err)
		}
	case s.value.Kind() == reflect.Slice && json.Unmarshal(raw, &items) == nil:
		s.resize(len(items))
		for i, item := range items {
			l.readJSON(item, s.item(i))
		}
	case s.value.Kind() == reflect.Slice:
		l.fail(s.path, "must be a list")
	case json.Unmarshal(raw, &members) != nil:
		l.fail(s.path, "must be an object")
	}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		if child, ok := s.child(key); ok && !child.secret && child.path != "id" {
			l.readJSON(members[key], child)
		} else {
			key = input.Clean(key, 64)
			hint := s.suggest(key)
			if strings.Contains(hint, `"secret"`) {
				hint = "for a secret, create the client with confidential"
			}
			l.fail(s.join(key), "is not a setting of a client; %s", hint)
		}
	}
}

// setJSON takes a duration as text or as a number of seconds, and anything else only in its own type.
func setJSON(raw json.RawMessage, s setting) error {
	var text string
	isText := json.Unmarshal(raw, &text) == nil
	switch kind := s.value.Kind(); {
	case kind == reflect.Bool && !slices.Contains([]string{"true", "false"}, string(raw)):
		return errors.New("must be true or false")
	case kind == reflect.String && !isText:
		return errors.New("must be a string")
	case strings.ContainsRune(text, 0):
		return input.Storable(text)
	case !isText:
		text = input.Clean(string(raw), 64)
	}
	return s.set(text)
}
