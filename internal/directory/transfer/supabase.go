package transfer

import (
	"cmp"
	"encoding/json"
	"maps"
)

// Supabase's export is the table auth.users, with auth.identities as a JSON column if the query joins it.

func isSupabase(r *record) bool {
	return r.has("rawusermetadata", "rawappmetadata") || r.has("instanceid") && r.has("aud") || r.get("role") == "authenticated"
}

func readSupabase(r *record, d *draft) (map[string]string, error) {
	if d.truth("is_anonymous", r.get("isanonymous"), false) {
		return nil, errNotUser
	}
	plain := pick(r, "id", "id", "email", "email", "password_hash", "encryptedpassword", "email_verified_at", "emailconfirmedat", "totp_secret", "totpsecret",
		"created_at", "createdat", "last_login_at", "lastsigninat", "banned_until", "banneduntil")
	plain["password_hash"] = d.hash("encrypted_password", plain["password_hash"])
	r.get("instanceid", "aud", "role", "confirmedat", "updatedat") // the role is the database's, and confirmed_at may be the phone's
	// Users can write their own metadata there, so nothing that signs in is taken from it.
	maps.Copy(plain, pick(r.nested("rawusermetadata"), "name", "fullname name displayname", "first_name", "firstname", "last_name", "lastname", "avatar_url", "avatarurl picture"))

	if r.nested("rawusermetadata").broken != nil {
		d.bad.Add("raw_user_meta_data", "must be a JSON object")
	}
	var metadata map[string]json.RawMessage
	if text := []byte(cmp.Or(r.get("rawappmetadata"), "{}")); checkJSON(text) != nil || json.Unmarshal(text, &metadata) != nil {
		d.bad.Add("raw_app_meta_data", "must be a JSON object")
	}
	if provider := string(metadata["provider"]); !r.has("identities") && provider != "" && provider != `"email"` && provider != `"phone"` {
		d.note("the provider identity is not in the file; join auth.identities as the manual shows")
	}
	delete(metadata, "provider")
	delete(metadata, "providers")
	own, _ := json.Marshal(metadata)
	plain["app_metadata"] = string(own)

	for _, i := range d.items(r, "identities", "") {
		if provider, data := i.get("provider"), i.nested("identitydata"); provider != "email" && provider != "phone" {
			d.link(provider, "", cmp.Or(i.get("providerid"), data.get("sub")), cmp.Or(i.get("email"), data.get("email")))
		}
	}
	return plain, nil
}
