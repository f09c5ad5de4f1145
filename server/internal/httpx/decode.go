package httpx

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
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

// Peek is Decode that leaves the body to be read again. With an error, it may still return the fields that were good.
func Peek[T any](c echo.Context) (*T, error) {
	body, err := Body(c)
	if err != nil {
		return nil, err
	}
	c.Request().Body = io.NopCloser(bytes.NewReader(body))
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

// DecodeFields is Decode for a body whose reader knows the names. It returns every member, under its snake_case name.
func DecodeFields(c echo.Context) (map[string]json.RawMessage, error) {
	body, err := Body(c)
	if err != nil {
		return nil, err
	}
	var bad fault.Fields
	fields := map[string]json.RawMessage{}
	if err := eachField(body, &bad, func(string) bool { return true }, func(name string, value json.RawMessage) { fields[name] = value }); err != nil {
		return nil, err
	}
	return fields, bad.Err()
}

// eachField visits the members that are known, except one that contradicts an earlier.
func eachField(body []byte, bad *fault.Fields, known func(string) bool, visit func(string, json.RawMessage)) error {
	if len(bytes.TrimSpace(body)) == 0 {
		return nil
	}
	sent, err := members(body)
	seen := map[string]json.RawMessage{}
	for _, m := range sent {
		name := canonical(m.name)
		switch earlier, twice := seen[name]; {
		case !known(name):
		case twice && !bytes.Equal(earlier, m.value):
			bad.Add(printable(name), "was sent twice, with different values")
		default:
			seen[name] = m.value
			visit(name, m.value)
		}
	}
	return err
}

func decodeJSON[T any](body []byte) (*T, error) {
	into := new(T)
	target := reflect.ValueOf(into).Elem()
	fields := map[string][]int{}
	for _, field := range reflect.VisibleFields(target.Type()) {
		if name := field.Tag.Get("json"); name != "" {
			fields[name] = field.Index
		}
	}
	var bad fault.Fields
	err := eachField(body, &bad, func(name string) bool { return fields[name] != nil }, func(name string, value json.RawMessage) {
		bad.Check(name, decodeField(value, target.FieldByIndex(fields[name])))
	})
	if err != nil {
		return nil, err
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
