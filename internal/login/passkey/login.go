package passkey

import (
	"context"
	"errors"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// A login is stored under its challenge.
var logins = ticket.Kind[webauthn.SessionData]{Name: "passkey_login", TTL: ceremonyTTL, Code: fault.InvalidCredentials, Says: words.Say("error.passkey_login_gone")}

// BeginLogin returns the options for navigator.credentials.get. They name no user.
func (s *Service) BeginLogin(ctx context.Context) (*protocol.CredentialAssertion, error) {
	if err := s.Limits.TakeAddress(ctx, limit.Callback); err != nil {
		return nil, err
	}
	party, err := s.relyingParty("")
	if err != nil {
		return nil, err
	}
	options, state, err := party.BeginDiscoverableLogin()
	if err != nil {
		return nil, err
	}
	return options, s.Store.Write(ctx, func(tx *storage.Tx) error {
		return logins.Put(tx, state.Challenge, ticket.Ticket[webauthn.SessionData]{Data: *state, ExpiresAt: s.Now().Add(ceremonyTTL)})
	})
}

// FinishLogin signs in the holder of the passkey that answered.
func (s *Service) FinishLogin(ctx context.Context, credential []byte, spec session.Spec) (*session.Issued, error) {
	if err := s.Limits.TakeAddress(ctx, limit.Login); err != nil {
		return nil, err
	}
	answer, err := parse(credential, protocol.ParseCredentialRequestResponseBytes)
	if err != nil {
		return nil, err
	}
	client := &answer.Response.CollectedClientData
	party, err := s.partyFor(client)
	if err != nil {
		return nil, err
	}
	return s.SignIn.Run(ctx, func(tx *storage.Tx) (signin.Outcome, error) {
		state, err := s.useChallenge(tx, client.Challenge)
		if err != nil {
			return signin.Outcome{}, err
		}
		user, p, err := lockHolder(tx, base64url.EncodeToString(answer.RawID))
		if errors.Is(err, storage.ErrNotFound) {
			return s.refuse(tx, "", errors.New("no account has it"))
		} else if err != nil {
			return signin.Outcome{}, err
		}
		// The library refuses a changed flag, but password managers do change it. It is signed, and stored only if that holds.
		p.BackupEligible = answer.Response.AuthenticatorData.Flags.HasBackupEligible()
		used, err := party.ValidateDiscoverableLogin(func(_, _ []byte) (webauthn.User, error) { return holder{user, []storage.Passkey{*p}}, nil }, state, answer)
		if err != nil {
			return s.refuse(tx, user.ID, s.reason(err, client.Origin))
		}
		if used.Authenticator.CloneWarning { // WebAuthn §6.1.1
			return s.refuse(tx, user.ID, errors.New("its counter went back, so it may have been copied"))
		}
		p.SignCount, p.LastUsedAt = int64(used.Authenticator.SignCount), s.Now()
		if err := tx.UpdatePasskey(p); err != nil {
			return signin.Outcome{}, err
		}
		amr := methods(p, answer.Response.AuthenticatorData.Flags.HasUserVerified())
		return s.SignIn.FinishLocked(tx, user, signin.Proof{UserID: user.ID, Epoch: user.CredentialEpoch, AMR: amr}, spec)
	})
}

// useChallenge returns the ceremony of a challenge, once, provided that the transaction commits.
func (s *Service) useChallenge(tx *storage.Tx, challenge string) (webauthn.SessionData, error) {
	if o := s.offerIn(challenge); o != nil {
		return webauthn.SessionData{Challenge: challenge}, s.useOffer(tx, o)
	}
	t, err := logins.Take(tx, s.Now(), challenge)
	if err != nil {
		return webauthn.SessionData{}, err
	}
	return t.Data, nil
}

// lockHolder reads the passkey again under the user's lock, in case it was being removed or used.
func lockHolder(tx *storage.Tx, credentialID string) (*storage.User, *storage.Passkey, error) {
	p, err := tx.PasskeyByCredential(credentialID)
	if err != nil {
		return nil, nil, err
	}
	user, err := tx.LockUser(p.UserID)
	if err != nil {
		return nil, nil, err
	}
	p, err = tx.Passkey(user.ID, p.ID)
	return user, p, err
}

func (s *Service) refuse(tx *storage.Tx, userID string, cause error) (signin.Outcome, error) {
	refusal := fault.Say(fault.InvalidCredentials, "error.passkey_unknown").Because(cause)
	return signin.Outcome{Refusal: refusal}, s.Audit.Record(tx, audit.LoginFailed, userID, audit.Details{"reason": "wrong_passkey"})
}

// methods follows RFC 8176. Verification counts only for a passkey that was made with it: whoever finds a
// security key that has no PIN can set one.
func methods(p *storage.Passkey, verified bool) []string {
	amr := []string{"hwk"}
	if p.BackupEligible {
		amr[0] = "swk"
	}
	if verified && p.VerifiesUser {
		amr = append(amr, mfa.Multiple)
	}
	return amr
}
