package admin

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/storage"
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

// MetadataVersion changes whenever the user's app_metadata does.
func (u *User) MetadataVersion() string { return secret.Digest(string(u.AppMetadata)) }

// checkSeen refuses to overwrite a change that the actor has not seen.
func (a Actor) checkSeen(seen string, user, wanted *storage.User) error {
	if seen == "" || wanted.AppMetadata == user.AppMetadata || seen == a.view(user).MetadataVersion() {
		return nil
	}
	return fault.Invalid("app_metadata", "was changed by someone else since you opened it, so yours was not saved")
}
