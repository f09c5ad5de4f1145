package httpx

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"unicode"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
)

// Decode reads a JSON API request into a struct, by its json tags. It also takes camelCase names and
// full_name, ignores unknown names, and treats an empty body as an empty object. In a *string, null is "".
func Decode[T any](c echo.Context) (*T, error) {
	body, err := Body(c)
	if err != nil {
		return nil, err
	}
	return decodeJSON[T](body)
}

// DecodeCredential is Decode for a body that is a WebAuthn credential with some fields of ours beside its own.
// The credential may also be nested under that name.
func DecodeCredential[T any](c echo.Context) (credential []byte, ours *T, err error) {
	body, err := Body(c)
	if err != nil {
		return nil, nil, err
	}
	var nested struct {
		Credential json.RawMessage `json:"credential"`
	}
	if credential = body; json.Unmarshal(body, &nested) == nil && nested.Credential != nil {
		credential = nested.Credential
	}
	ours, err = decodeJSON[T](body)
	return credential, ours, err
}

func decodeJSON[T any](body []byte) (*T, error) {
	into := new(T)
	if len(bytes.TrimSpace(body)) == 0 {
		return into, nil
	}
	sent, err := members(body)
	if err != nil {
		return nil, err
	}
	target := reflect.ValueOf(into).Elem()
	fields := map[string][]int{}
	for _, field := range reflect.VisibleFields(target.Type()) {
		if name := field.Tag.Get("json"); name != "" {
			fields[name] = field.Index
		}
	}
	var bad fault.Fields
	seen := map[string]json.RawMessage{}
	for _, m := range sent {
		name := canonical(m.name)
		index, known := fields[name]
		switch earlier, twice := seen[name]; {
		case !known:
		case twice && !bytes.Equal(earlier, m.value):
			bad.Add(name, "was sent twice, with different values")
		default:
			seen[name] = m.value
			bad.Check(name, decodeField(m.value, target.FieldByIndex(index)))
		}
	}
	return into, bad.Err()
}

func decodeField(raw json.RawMessage, field reflect.Value) error {
	if field.Type() == reflect.TypeFor[*string]() && string(raw) == "null" {
		raw = json.RawMessage(`""`)
	}
	if err := json.Unmarshal(raw, field.Addr().Interface()); err != nil {
		if field.Type() == reflect.TypeFor[bool]() || field.Type() == reflect.TypeFor[*bool]() {
			return errors.New("must be true or false")
		}
		return errors.New("must be a string")
	}
	if text := reflect.Indirect(field); text.Kind() == reflect.String {
		return input.Storable(text.String())
	}
	return nil
}

// canonical turns refreshToken into refresh_token, and avatarURL into avatar_url.
func canonical(name string) string {
	var snake strings.Builder
	previous := '_'
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			snake.WriteByte('_')
		}
		snake.WriteRune(unicode.ToLower(r))
		previous = r
	}
	if snake.String() == "full_name" {
		return "name"
	}
	return snake.String()
}

func printable(name string) string { return input.Clean(name, 64) }
