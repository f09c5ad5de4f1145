package transfer

import (
	"cmp"
	"strings"

	"github.com/mintmark/mintmark/internal/base/role"
)

// These libraries keep users in a table of the app's own. Its usual columns are plain fields; what follows reads the rest.

func isAuthJS(r *record) bool { return r.has("emailverified") && r.has("image", "accounts") }

func isBetterAuth(r *record) bool {
	return r.has("emailverified") && (r.has("banexpires", "displayusername") || r.has("image") && r.has("updatedat") && isTruth(r.fields["emailverified"]))
}

// readAuthJS reads better-auth's table too, which has the same start. Both keep logins in a table of accounts.
func readAuthJS(r *record, d *draft) (map[string]string, error) {
	if d.truth("isAnonymous", r.get("isanonymous"), false) {
		return nil, errNotUser
	}
	plain := pick(r, "banned", "banned")
	if until := r.get("banexpires"); d.happened("banned", plain["banned"]) && until != "" {
		plain["banned_until"] = until
	}
	r.get("updatedat", "displayusername") // of no use here
	d.takeAppRole(r, plain)
	d.noteSecondFactor(r, "twofactorenabled")
	accounts, err := r.list("accounts")
	for _, a := range accounts {
		switch provider, subject := a.get("provider", "providerid"), a.get("provideraccountid", "accountid"); {
		case provider == "credential":
			plain["password_hash"] = d.hash("accounts password", a.get("password"))
		case provider == "" || subject == "":
			d.note("an account with no provider, or no id there, was left out")
		case provider != "credentials" && a.get("type") != "email" && a.get("type") != "webauthn":
			d.link(provider, "", subject, "")
		}
	}
	if err != nil {
		d.note("the field accounts was left out, because it " + err.Error())
	} else if !r.has("accounts") {
		d.note("the file has no accounts, so it has no provider identities; join that table as the manual shows")
	}
	return plain, nil
}

func isDevise(r *record) bool {
	return r.has("encryptedpassword") && (r.has("resetpasswordtoken", "remembercreatedat", "signincount", "currentsigninat", "unconfirmedemail", "lockedat") ||
		r.has("id") && r.has("provider") && r.has("uid"))
}

func readDevise(r *record, d *draft) (map[string]string, error) {
	plain := pick(r, "last_login_at", "currentsigninat lastsigninat")
	r.get("resetpasswordtoken", "resetpasswordsentat", "remembercreatedat", "remembertoken", "signincount", "currentsigninip", "lastsigninip",
		"confirmationtoken", "confirmationsentat", "failedattempts", "unlocktoken", "updatedat") // of no use here
	d.takeAppRole(r, plain)
	d.noteSecondFactor(r, "otprequiredforlogin")
	if r.has("id") && r.has("provider") { // OmniAuth's pair, in which uid is not the user's id
		if provider, subject := r.get("provider"), r.get("uid"); provider != "" && provider != "email" && subject != "" {
			d.link(strings.TrimSuffix(provider, "_oauth2"), "", subject, r.fields["email"])
		}
	}
	if d.happened("locked_at", r.get("lockedat")) { // nothing says whether wrong passwords or an admin locked it
		d.User.Suspended = true
		d.note("the account is locked, so it comes in suspended; an admin can make it active")
	}
	return plain, nil
}

func isASPNet(r *record) bool { return r.has("securitystamp") && r.has("passwordhash") }

func readASPNet(r *record, d *draft) (map[string]string, error) {
	plain := map[string]string{}
	r.get("normalizedusername", "normalizedemail", "securitystamp", "concurrencystamp", "accessfailedcount", "phonenumberconfirmed") // of no use here
	if until := r.get("lockoutend", "lockoutenddateutc"); d.truth("LockoutEnabled", r.get("lockoutenabled"), true) {
		plain["banned_until"] = until
	}
	d.noteSecondFactor(r, "twofactorenabled")
	return plain, nil
}

// takeAppRole keeps a role that Mintmark has too. Others, such as the numbers of a Rails enum, mean nothing outside the app.
func (d *draft) takeAppRole(r *record, plain map[string]string) {
	var err error
	if plain["role"], err = role.Parse(cmp.Or(r.get("role"), role.User)); err != nil {
		d.note("the role is not one of Mintmark's, so the user comes in as USER")
	}
}

// noteSecondFactor takes the key of a flag which says that the user has one.
func (d *draft) noteSecondFactor(r *record, flag string) {
	if d.truth(flag, r.get(flag), false) && r.fields["totpsecret"] == "" {
		d.note("the second factor is not in the export, so it must be set up again")
	}
}
