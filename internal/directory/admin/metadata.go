package admin

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/storage"
)

// MetadataVersion changes whenever the user's app_metadata does.
func (u *User) MetadataVersion() string { return secret.Digest(string(u.AppMetadata)) }

// checkSeen refuses to overwrite a change that the actor has not seen.
func (a Actor) checkSeen(seen string, user, wanted *storage.User) error {
	if seen == "" || wanted.AppMetadata == user.AppMetadata || seen == a.view(user).MetadataVersion() {
		return nil
	}
	return fault.Invalid("app_metadata", "was changed by someone else since you opened it, so yours was not saved")
}
