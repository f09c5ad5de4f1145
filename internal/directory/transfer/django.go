package transfer

import (
	"slices"
	"strings"
)

// Django's export is that of `manage.py dumpdata`, or the table auth_user as CSV.

func isDjango(r *record) bool {
	return r.has("model") && r.has("fields") || r.has("issuperuser") && r.has("isstaff") && r.has("datejoined")
}

func readDjango(r *record, d *draft) (map[string]string, error) {
	id := r.get("pk", "id")
	if model := r.get("model"); r.has("fields") {
		if r.fields = r.nested("fields").fields; !r.has("password") || !r.has("lastlogin") { // what every user model has, whatever its name
			noteDjangoModel(model, r, d)
			return nil, errNotUser
		}
	}
	plain := pick(r, "email", "email", "username", "username", "name", "name fullname", "first_name", "firstname", "last_name", "lastname",
		"password_hash", "password", "is_active", "isactive", "created_at", "datejoined", "last_login_at", "lastlogin")
	if plain["id"] = id; strings.HasPrefix(plain["password_hash"], "!") { // an unusable password
		plain["password_hash"] = ""
	}
	plain["password_hash"] = d.hash("password", plain["password_hash"])
	if superuser, staff := d.truth("is_superuser", r.get("issuperuser"), false), d.truth("is_staff", r.get("isstaff"), false); superuser || staff {
		d.note("staff and superusers come in as USER; raise them with `mintmark users set-role`")
	}
	return plain, nil
}

// noteDjangoModel tells of the models in which other apps keep ways to sign in. A device is one only if it is django-otp's.
func noteDjangoModel(model string, r *record, d *draft) {
	otpDevice := strings.HasSuffix(model, "device") && (strings.HasPrefix(model, "otp_") || r.has("user") && r.has("confirmed") && r.has("throttlingfailurecount"))
	switch {
	case otpDevice, slices.Contains([]string{"mfa.authenticator", "mfa.user_keys", "two_factor.phonedevice", "phonenumber.phonedevice", "trench.mfamethod"}, model):
		d.note("a second factor (" + d.name(model) + ") was left out; the plain format can carry TOTP, as totp_secret")
	case model == "socialaccount.socialaccount", model == "social_django.usersocialauth":
		d.note("a social login (" + model + ") was left out; the plain format can carry it, as identities")
	}
}
