package account

import (
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/login/passkey"
	"github.com/mintmark/mintmark/server/internal/pages"
	"github.com/mintmark/mintmark/storage"
)

const securityPath = "/account/security"

// linkable is a provider that is in the config, or linked, or both.
type linkable struct {
	ID, Name string
	Linked   bool
	Emails   []string
}

func Security(v *pages.Visit) (err error) {
	var data struct {
		*account.Profile
		CodesLeft int
		// MustKeep says that the authenticator app is the only factor of a user who needs one.
		MustKeep  bool
		Passkeys  *paging.List[*passkey.Passkey]
		Providers []linkable
	}
	if data.Profile, err = v.Accounts.Profile(v.Ctx, v.Me); err != nil {
		return err
	}
	if data.CodesLeft, err = v.MFA.RecoveryCodesLeft(v.Ctx, v.Me.UserID); err != nil {
		return err
	}
	if data.Passkeys, err = v.Passkeys.List(v.Ctx, v.Me.UserID, paging.Request{}); err != nil {
		return err
	}
	if err := mfa.RequireOneLeft(v.Store.Read(v.Ctx), v.Config(), &storage.User{ID: v.Me.UserID, Role: data.Role}); fault.Is(err, fault.Forbidden) {
		data.MustKeep = true
	} else if err != nil {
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
	return renderAccount(v, securityPath, "security", v.T("security.title"), data)
}

func ChangePassword(v *pages.Visit) error {
	return v.Done(securityPath, v.T("password.saved"),
		v.Accounts.ChangePassword(v.Ctx, v.Me, v.Form.Get("current_password"), v.Form.Get("new_password")))
}

func LinkProvider(v *pages.Visit) error {
	if err := v.Sessions.RequireRecent(v.Me); err != nil {
		return v.OrSignInAgain(securityPath, err)
	}
	return v.Depart(federation.Attempt{Provider: v.Form.Get("provider"), Next: securityPath, LinkIn: v.Me.ID})
}

// FinishLink is where LinkProvider comes back to, with the provider's failure if there was one.
func FinishLink(v *pages.Visit, a *federation.Attempt, u *identity.Upstream, err error) error {
	if err := v.Identify(); err != nil {
		return err
	}
	if v.Me == nil {
		return v.GoTo(pages.WithQuery("/login", "next", securityPath))
	}
	if err == nil {
		err = v.Federation.LinkBrowser(v.Ctx, v.Me, a, u)
	}
	if err = v.Done(securityPath, v.T("providers.linked_notice"), err); err != nil {
		v.Failure = fault.From(err)
		_ = Security(v)
	}
	return err
}

func UnlinkProvider(v *pages.Visit) error {
	text := v.T("providers.unlink_text")
	if p := v.Config().Provider(v.Form.Get("provider")); p != nil && len(p.Groups.Map) > 0 {
		text = v.T("providers.unlink_text_groups")
	}
	return v.Ask(pages.Question{Title: v.T("providers.unlink_title"), Text: text, Button: v.T("providers.unlink"), Back: securityPath}, func() error {
		return v.Done(securityPath, v.T("providers.unlinked"), v.Federation.Unlink(v.Ctx, v.Me, v.Form.Get("provider")))
	})
}
