package password

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
)

// RequireEnabled comes before anything that takes, sets or offers a password.
func RequireEnabled(cfg *config.Config) error {
	if !cfg.Password.Enabled {
		return fault.Say(fault.Forbidden, "error.passwords_off")
	}
	return nil
}
