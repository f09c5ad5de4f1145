package transfer

import (
	"cmp"
	"encoding/base32"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
)

// Keycloak's export is that of `kc.sh export`: a realm, several, or a file of users alone.

func isKeycloak(r *record) bool {
	return r.has("credentials", "createdtimestamp", "federatedidentities", "serviceaccountclientid", "realmroles", "realm")
}

// isKeycloakUserFile recognises the one kind of file in an export that has no list named users.
func isKeycloakUserFile(members map[string]json.RawMessage) bool {
	return members["federatedUsers"] != nil
}

// keycloakRealms has the realms whose users a file has listed so far.
type keycloakRealms map[string]bool

// admit is asked before the users of each realm, with the fields that came before them.
func (seen keycloakRealms) admit(realm *record) error {
	if seen[realm.get("realm")] = true; len(seen) > 1 {
		return fmt.Errorf("line %d: this is a second realm, whose users would be mixed with the first's; export one, with kc.sh export --realm NAME", realm.line)
	}
	return nil
}

// checkKeycloakRealm refuses a realm with users who cannot be imported, so that none is left out without a word.
func checkKeycloakRealm(realm *record) error {
	if strings.Trim(realm.get("federatedusers"), "[] \r\n") != "" {
		return errors.New("has federatedUsers, whose names and passwords are in another store")
	}
	return nil
}

func readKeycloak(r *record, d *draft) (map[string]string, error) {
	if r.has("serviceaccountclientid") || !r.has("username", "email") {
		return nil, errNotUser
	}
	plain := pick(r, "id", "id", "email", "email", "email_verified", "emailverified", "username", "username",
		"first_name", "firstname", "last_name", "lastname", "is_active", "enabled", "created_at", "createdtimestamp")
	if r.get("federationlink") != "" {
		d.note("the password is in LDAP or another store, and not in the export")
	}
	r.get("totp", "notbefore", "disableablecredentialtypes") // of no use here
	for _, i := range d.items(r, "federatedidentities", "") {
		d.link(i.get("identityprovider"), "", i.get("userid"), i.get("username"))
	}
	for _, c := range d.items(r, "credentials", "") {
		stored, params := c.nested("secretdata"), c.nested("credentialdata")
		if !c.has("secretdata") { // before Keycloak 8
			stored.fields, params = pick(c, "value", "hashedsaltedvalue", "salt", "salt"), c
		}
		switch kind := cmp.Or(c.get("type"), "password"); {
		case kind == "password" && stored.get("value") == "" && c.get("value") != "": // as in a realm that was written by hand
			d.note("the password is in the clear, so it was left out; the user can reset it")
		case kind == "password" && stored.get("value") == "" && stored.broken == nil: // as the admin API lists one
			d.note("the file has no hash for the password, so it was left out; `kc.sh export` writes them")
		case kind == "password":
			plain["password_hash"] = d.hash("credentials has a password that", keycloakHash(stored, params))
		case (kind == "otp" || kind == "totp") && plain["totp_secret"] == "":
			plain["totp_secret"] = keycloakSeed(stored, params, d)
		default:
			d.note("a credential of type " + d.name(kind) + " was left out, so it must be set up again")
		}
	}
	return plain, nil
}

// keycloakGroup names a group by its whole path, which keeps /sales/admins and /it/admins apart. A path that would have
// to be tidied is refused, because it could then be another group's.
func keycloakGroup(path string) (string, error) {
	path = strings.TrimPrefix(path, "/")
	name, err := input.GroupName(path)
	if err == nil && name != path {
		return "", errors.New("has a space at one end or a decomposed letter, and without that could be another group's")
	}
	return name, err
}

// keycloakHash rewrites a hash in PHC form. What it does not know, the check of the hash refuses.
func keycloakHash(stored, params *record) string {
	algorithm, iterations, tail := params.get("algorithm"), params.get("hashiterations"), "$"+stored.get("salt")+"$"+stored.get("value")
	more := params.nested("additionalparameters")
	only := func(k string) string { return strings.Trim(more.get(k), `[]" `) } // each is a list of one
	switch {
	case algorithm == "argon2" && only("version") == "1.3":
		return "$argon2" + only("type") + "$v=19$m=" + only("memory") + ",t=" + iterations + ",p=" + only("parallelism") + tail
	case algorithm == "bcrypt":
		return stored.get("value")
	}
	return "$" + algorithm + "$i=" + iterations + tail
}

func keycloakSeed(stored, params *record, d *draft) string {
	if cmp.Or(params.get("subtype"), "totp") != "totp" || params.get("digits") != "6" || params.get("period") != "30" || params.get("algorithm") != "HmacSHA1" {
		d.bad.Add("credentials", "has an OTP that is not TOTP with SHA-1, six digits and 30 seconds; remove it, and the user can set one up again")
	}
	if params.get("secretencoding") == "BASE32" {
		return stored.get("value")
	}
	return base32.StdEncoding.EncodeToString([]byte(stored.get("value")))
}
