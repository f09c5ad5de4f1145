package account

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/mintmark/mintmark/internal/base/input"
)

// maxMetadata is in bytes. The metadata rides in every access token, and so in every request's headers.
const maxMetadata = 2 << 10

// Metadata returns app_metadata as it is stored: compact, and empty for null or {}.
func Metadata(raw json.RawMessage) (string, error) {
	var compact, escaped bytes.Buffer
	err := json.Compact(&compact, raw)
	json.HTMLEscape(&escaped, compact.Bytes()) // as it will be in a token
	switch text := escaped.String(); {
	case text == "null", text == "{}":
		return "", nil
	case err != nil, text[0] != '{', input.Storable(text) != nil:
		return "", errors.New("must be a JSON object")
	case len(text) > maxMetadata:
		return "", errors.New("must be at most 2 KiB")
	default:
		return text, nil
	}
}
