package signin

import (
	"fmt"
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/storage"
)

// opensToAddress reports whether a proof of an account's address is enough to have it. It is not for one that was never
// asked for proof: that may be the real owner's, with everything in it, or a stranger's.
func opensToAddress(cfg *config.Config, user *storage.User) bool {
	return user.EmailVerified || verification.Unproven(cfg, user)
}

// MayLinkByAddress refuses a provider's claim on an account that has its address.
func MayLinkByAddress(cfg *config.Config, user *storage.User, u *identity.Upstream) error {
	if u.Trusted && opensToAddress(cfg, user) {
		return nil
	}
	cause := "the account's address was never verified"
	if !u.Trusted {
		cause = "it does not call the address verified, or trust_email does not believe it"
	}
	return fault.Say(fault.AccountExists, "error.provider_address_taken").
		Because(fmt.Errorf("provider %s: %s", u.Provider, cause))
}

// MayEnterByAddress is MayLinkByAddress for a mailed code. An account that has no other way in opens too, as it would to a
// reset, or turning passwords off would strand it.
func (s *Service) MayEnterByAddress(tx *storage.Tx, user *storage.User) error {
	if opensToAddress(s.Config(), user) {
		return nil
	}
	if has, err := s.hasCredential(tx, user); !has || err != nil {
		return err
	}
	return fault.Say(fault.AccountExists, "error.address_unverified")
}

// settleAddress does what follows from a sign-in that proves the address. It comes after the second factor.
func (s *Service) settleAddress(tx *storage.Tx, user *storage.User, proof Proof) error {
	switch {
	case proof.Link != nil:
		if err := MayLinkByAddress(s.Config(), user, proof.Link); err != nil {
			return err
		}
		if err := s.claimUnverified(tx, user, proof.Link.Provider); err != nil {
			return err
		}
		return s.Link(tx, user, proof.Link)
	case slices.Contains(proof.AMR, MethodMail):
		return s.enterByAddress(tx, user)
	case slices.Contains(proof.AMR, MethodPassword) && user.ClaimDue && verification.Unproven(s.Config(), user): // the password from the reset
		return s.Claim(tx, user, "reset")
	}
	return nil
}

func (s *Service) enterByAddress(tx *storage.Tx, user *storage.User) error {
	if err := s.MayEnterByAddress(tx, user); err != nil {
		return err
	}
	if unused, err := Unused(tx, user); err != nil {
		return err
	} else if unused {
		return verification.MarkVerified(tx, s.Audit, user, MethodMail)
	}
	return s.claimUnverified(tx, user, MethodMail)
}

func (s *Service) claimUnverified(tx *storage.Tx, user *storage.User, via string) error {
	if user.EmailVerified {
		return nil
	}
	user.PasswordHash = ""
	return s.Claim(tx, user, via)
}

// Unused reports whether an account has no way in to remove, like one that staff have just made.
func Unused(tx *storage.Tx, user *storage.User) (bool, error) {
	if user.PasswordHash != "" || user.LastLoginAt != 0 {
		return false, nil
	}
	linked, err := tx.Identities(user.ID)
	if err != nil {
		return false, err
	}
	passkeys, err := tx.Passkeys(user.ID)
	return len(linked)+len(passkeys) == 0, err
}
