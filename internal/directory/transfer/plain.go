package transfer

import (
	"cmp"
	"slices"
	"strings"
)

// plainFields maps the key of each name for a field to the field's own name.
var plainFields = byKey(
	"id user_id uid uuid sub", "email email_address mail", "username login", "name full_name display_name",
	"first_name given_name", "last_name family_name surname", "avatar_url avatar picture photo_url", "locale", "role",
	"password_hash hashed_password password_digest encrypted_password hash password", "app_metadata",
	"email_verified verified is_verified is_email_verified confirmed email_confirmed", "email_verified_at verified_at email_confirmed_at confirmed_at", "proof_asked",
	"is_active active enabled is_enabled", "disabled is_disabled blocked suspended", "disabled_at suspended_at", "deleted is_deleted", "deleted_at", "status", "banned is_banned", "banned_at", "banned_until", "banned_by", "ban_reason",
	"created_at created date_joined joined date_created", "last_login_at last_login", "password_changed_at last_password_change",
	"identities", "totp_secret", "totp_last_step", "recovery_digests", "passkeys", "consents", "organizations",
)

// spareFields has names that count only when the record has the field under none of those, since it may well have both.
var spareFields = byKey(
	"id _id", "email user_email primary_email_address", "username user_login", "password_hash user_pass", "avatar_url image image_url", "created_at user_registered",
)

// byKey takes rows of names, each with the field's own first.
func byKey(rows ...string) map[string]string {
	fields := map[string]string{}
	for _, row := range rows {
		names := strings.Fields(row)
		for _, name := range names {
			fields[key(name)] = names[0]
		}
	}
	return fields
}

func anyField(k string) string { return cmp.Or(plainFields[k], spareFields[k]) }

func readPlain(r *record, _ *draft) (map[string]string, error) {
	for k := range r.fields {
		if anyField(k) != "" && k != "_id" {
			return make(map[string]string, len(r.fields)), nil
		}
	}
	return nil, errUnrelated
}

// takeTheRest reads the fields that the format has not asked for as plain ones, since a file may only resemble
// a system's export. It tells of those that it does not know, because a misspelt one would lose data.
func (d *draft) takeTheRest(r *record, plain map[string]string) {
	var others []string
	for k, value := range r.fields {
		switch field := plainFields[k]; {
		case value == "" || slices.Contains(r.asked, k):
		case field == "":
			others = append(others, k)
		case plain[field] != "" && plain[field] != value:
			d.bad.Add(field, "has two different values, under two of its names; remove one")
		default:
			plain[field] = value
		}
	}
	slices.Sort(others)
	for _, k := range others {
		if field := spareFields[k]; field != "" && plain[field] == "" {
			plain[field] = unwrap(r.fields[k])
		} else if !slices.Contains([]string{"false", "f", "0", "[]", "{}", "[ ]"}, r.fields[k]) {
			d.note("the field " + d.name(k) + " is not one of Mintmark's, and was left out")
		}
	}
}

// pick renames fields. Each pair is a plain field, and the keys in which this system may have it.
func pick(r *record, pairs ...string) map[string]string {
	plain := make(map[string]string, len(pairs)/2)
	for i := 0; i < len(pairs); i += 2 {
		plain[pairs[i]] = r.get(strings.Fields(pairs[i+1])...)
	}
	return plain
}
