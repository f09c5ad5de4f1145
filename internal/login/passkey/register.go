package passkey

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"
	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// A registration is stored under its session and its challenge together.
var registrations = ticket.Kind[webauthn.SessionData]{Name: "passkey_registration", TTL: ceremonyTTL, Code: fault.InvalidLink, Says: words.Say("error.passkey_adding_gone")}

// BeginRegistration returns the options for navigator.credentials.create.
func (s *Service) BeginRegistration(ctx context.Context, me *storage.LiveSession) (options *protocol.CredentialCreation, err error) {
	party, err := s.relyingParty("")
	if err != nil {
		return nil, err
	}
	if err := s.Limits.TakeAddress(ctx, limit.Callback); err != nil {
		return nil, err
	}
	err = s.Sessions.AsRecentCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		h, err := s.mayAdd(tx, me, user)
		if err != nil {
			return err
		}
		var state *webauthn.SessionData
		if options, state, err = party.BeginRegistration(h, webauthn.WithExclusions(webauthn.Credentials(h.WebAuthnCredentials()).CredentialDescriptors())); err != nil {
			return err
		}
		return registrations.Put(tx, me.ID+" "+state.Challenge, ticket.Ticket[webauthn.SessionData]{UserID: user.ID, Data: *state, ExpiresAt: s.Now().Add(ceremonyTTL)})
	})
	return options, err
}

func (s *Service) mayAdd(tx *storage.Tx, me *storage.LiveSession, user *storage.User) (holder, error) {
	if err := mfa.RequireNoStronger(tx, s.Config(), me); err != nil {
		return holder{}, err
	}
	have, err := tx.Passkeys(user.ID)
	if len(have) >= maxPerUser {
		err = fault.Say(fault.Forbidden, "error.passkey_limit", "count", maxPerUser)
	}
	return holder{user, have}, err
}

// FinishRegistration stores the credential that a browser or an app made. Beginning it needed the recent login.
func (s *Service) FinishRegistration(ctx context.Context, me *storage.LiveSession, credential []byte, typedName string) (added *Passkey, err error) {
	name, err := input.Line(typedName, maxName)
	if err != nil {
		return nil, fault.Reject("name", err)
	}
	answer, err := parse(credential, protocol.ParseCredentialCreationResponseBytes)
	if err != nil {
		return nil, err
	}
	client := &answer.Response.CollectedClientData
	party, err := s.partyFor(client)
	if err != nil {
		return nil, err
	}
	err = s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		t, err := registrations.Take(tx, s.Now(), me.ID+" "+client.Challenge)
		if err != nil {
			return err
		}
		h, err := s.mayAdd(tx, me, user)
		if err != nil {
			return err
		}
		made, err := party.CreateCredential(h, t.Data, answer)
		if err != nil {
			return fault.Invalid("credential", "was refused: "+s.reason(err, client.Origin).Error())
		}
		row := s.row(user.ID, cmp.Or(name, "Passkey"), made)
		added = describe(row)
		return s.add(tx, user, row)
	})
	return added, err
}

func (s *Service) row(userID, name string, made *webauthn.Credential) *storage.Passkey {
	var transports []string
	for _, transport := range made.Transport[:min(len(made.Transport), 8)] {
		transports = append(transports, input.Clean(string(transport), 20))
	}
	return &storage.Passkey{
		ID: uuid.Must(uuid.NewV7()).String(), UserID: userID, Name: name, RelyingParty: s.Config().Passkeys.RPID,
		CredentialID: base64url.EncodeToString(made.ID), PublicKey: base64url.EncodeToString(made.PublicKey), Transports: strings.Join(transports, " "),
		SignCount: int64(made.Authenticator.SignCount), VerifiesUser: made.Flags.UserVerified, BackupEligible: made.Flags.BackupEligible, CreatedAt: s.Now(),
	}
}

func (s *Service) add(tx *storage.Tx, user *storage.User, row *storage.Passkey) error {
	if err := tx.InsertPasskey(row); errors.Is(err, storage.ErrDuplicate) {
		return fault.Say(fault.IdentityTaken, "error.passkey_taken")
	} else if err != nil {
		return err
	}
	if err := s.Audit.Record(tx, audit.PasskeyAdded, user.ID, audit.Details{"name": row.Name}); err != nil {
		return err
	}
	return s.Mail.Notify(tx, s.Mail.SecurityNotice(user.Email, "passkey_added", words.Say("mail.passkey_added.subject"),
		words.Say("mail.passkey_added.body", "brand", s.Config().Name)))
}
