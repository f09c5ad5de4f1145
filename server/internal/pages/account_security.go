package pages

import (
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/login/passkey"
)

const securityPath = "/account/security"

// linkable is a provider that is in the config, or linked, or both.
type linkable struct {
	ID, Name string
	Linked   bool
	Emails   []string
}

func Security(v *Visit) (err error) {
	var data struct {
		*account.Profile
		CodesLeft int
		Passkeys  *paging.List[*passkey.Passkey]
		Providers []linkable
	}
	if data.Profile, err = v.Accounts.Profile(v.ctx, v.me); err != nil {
		return err
	}
	if data.CodesLeft, err = v.MFA.RecoveryCodesLeft(v.ctx, v.me.UserID); err != nil {
		return err
	}
	if data.Passkeys, err = v.Passkeys.List(v.ctx, v.me.UserID, paging.Request{}); err != nil {
		return err
	}
	for _, p := range v.Config().Providers {
		data.Providers = append(data.Providers, linkable{ID: p.ID, Name: p.Name})
	}
	for _, linked := range data.Identities {
		i := slices.IndexFunc(data.Providers, func(p linkable) bool { return p.ID == linked.Provider })
		if i < 0 {
			i, data.Providers = len(data.Providers), append(data.Providers, linkable{ID: linked.Provider, Name: linked.Provider})
		}
		data.Providers[i].Linked, data.Providers[i].Emails = true, append(data.Providers[i].Emails, linked.Email)
	}
	return renderAccount(v, securityPath, "security", "Security", data)
}

func ChangePassword(v *Visit) error {
	return v.done(securityPath, "Your password is set, and your other devices are signed out.",
		v.Accounts.ChangePassword(v.ctx, v.me, v.form.Get("current_password"), v.form.Get("new_password")))
}

func LinkProvider(v *Visit) error {
	if err := v.Sessions.RequireRecent(v.me); err != nil {
		return v.orSignInAgain(securityPath, err)
	}
	return v.depart(federation.Attempt{Provider: v.form.Get("provider"), Next: securityPath, LinkIn: v.me.ID})
}

// finishLink is where LinkProvider comes back to, with the provider's failure if there was one.
func (v *Visit) finishLink(a *federation.Attempt, u *identity.Upstream, err error) error {
	if err := v.identify(); err != nil {
		return err
	}
	if v.me == nil {
		return v.goTo(withQuery("/login", "next", securityPath))
	}
	if err == nil {
		err = v.Federation.LinkBrowser(v.ctx, v.me, a, u)
	}
	if err = v.done(securityPath, "The account is linked. You can now sign in with it.", err); err != nil {
		v.failure = fault.From(err)
		_ = Security(v)
	}
	return err
}

func UnlinkProvider(v *Visit) error {
	return v.ask(question{"Unlink this account?", "You will no longer be able to sign in with it.", "Unlink", securityPath}, func() error {
		return v.done(securityPath, "The account is unlinked.", v.Federation.Unlink(v.ctx, v.me, v.form.Get("provider")))
	})
}
