// Package claims checks and fills in the claims that a client adds to its tokens. They are JSON with placeholders
// such as {email}, and have no expressions.
package claims

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// kind is a JSON type, in the words that an error uses.
type kind string

const (
	text    kind = "text"
	texts   kind = "a list of text"
	object  kind = "an object"
	other   kind = "something else"
	unknown kind = "" // until there is a user
)

// MetadataPrefix starts a placeholder for a path into app_metadata.
const MetadataPrefix = "app_metadata."

var (
	placeholders = map[string]kind{
		"sub": text, "email": text, "email_verified": other, "username": text, "name": text, "role": text, "roles": texts, "groups": texts,
		"org_id": text, "org_role": text, "org_slug": text, "plan": text, "features": texts,
	}
	// replaceable are Mintmark's claims that a client may change. Verifiers decode them, so they keep their types.
	replaceable = map[string]kind{
		"role": text, "roles": texts, "groups": texts, "username": text, "name": text, "preferred_username": text, "picture": text,
		"org_id": text, "org_role": text, "plan": text, "features": texts, "app_metadata": object,
	}
	// reserved are the claims that verifiers rest their decision on.
	reserved = strings.Fields(`iss sub aud exp iat nbf jti sid azp client_id scope token_use auth_time amr acr nonce at_hash cnf act
		events active token_type email email_verified`)
)

// Values gives a placeholder's value as JSON, or nil when it has none.
type Values func(placeholder string) json.RawMessage

// value makes a claim, or a part of one. It returns nil for what is to be left out.
type value func(Values) json.RawMessage

// Set is one client's claims. It is empty for a client that has none.
type Set map[string]value

// Apply returns a JSON object with the claims set in it. A claim that has no value also takes Mintmark's of that name
// away, because the app expects the client's meaning under it.
func (s Set) Apply(payload []byte, values Values) ([]byte, error) {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(payload, &members); err != nil {
		return nil, err
	}
	for name, fill := range s {
		filled := fill(values)
		if want, ours := replaceable[name]; filled == nil || ours && kindOf(filled) != want {
			delete(members, name)
		} else {
			members[name] = filled
		}
	}
	return Encode(members)
}

// Encode is json.Marshal without the escapes for HTML, which would make a token up to six times as long as its text.
func Encode[T any](v T) ([]byte, error) {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(v)
	return bytes.TrimSuffix(encoded.Bytes(), []byte("\n")), err
}

// JSON is Encode for text, lists of it and JSON, which cannot fail.
func JSON[T string | []string | bool | []json.RawMessage | map[string]json.RawMessage](v T) json.RawMessage {
	encoded, _ := Encode(v)
	return encoded
}

// At follows a dotted path into a JSON object. Null is no value.
func At(document json.RawMessage, path string) json.RawMessage {
	for key := range strings.SplitSeq(path, ".") {
		var members map[string]json.RawMessage
		if json.Unmarshal(document, &members) != nil {
			return nil
		}
		document = members[key]
	}
	if string(document) == "null" {
		return nil
	}
	return document
}

func kindOf(raw json.RawMessage) kind {
	var items []json.RawMessage
	switch {
	case raw[0] == '"':
		return text
	case raw[0] == '{':
		return object
	case raw[0] == '[' && json.Unmarshal(raw, &items) == nil && !slices.ContainsFunc(items, func(item json.RawMessage) bool { return item[0] != '"' }):
		return texts
	}
	return other
}

// asText is a value inside longer text. A list of text is joined with commas, and anything else is its JSON.
func asText(raw json.RawMessage) string {
	switch kindOf(raw) {
	case text:
		raw = slices.Concat([]byte("["), raw, []byte("]"))
		fallthrough
	case texts:
		var items []string
		_ = json.Unmarshal(raw, &items)
		return strings.Join(items, ",")
	}
	return string(raw)
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
