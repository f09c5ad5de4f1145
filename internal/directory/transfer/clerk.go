package transfer

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/login/password"
)

// Clerk has two exports: the dashboard's, with hashes, and the users of its Backend API, with identities and bans.

func isClerk(r *record) bool {
	return r.has("primaryemailaddress", "primaryemailaddressid", "verifiedemailaddresses", "passwordhasher")
}

var clerkPageRE = regexp.MustCompile(`^\{\s*("total_?[cC]ount"\s*:\s*\d+\s*,\s*)?"data"\s*:\s*\[`)

// isClerkPage recognises the API's {"data": […]}. In any other file, data may be a field of a user.
func isClerkPage(head []byte) bool {
	return clerkPageRE.Match(head) && bytes.Contains(bytes.ToLower(head), []byte("addresses\""))
}

func readClerk(r *record, d *draft) (map[string]string, error) {
	plain := pick(r, "email", "primaryemailaddress", "avatar_url", "imageurl profileimageurl", "app_metadata", "publicmetadata", "last_login_at", "lastsigninat")
	r.get("object", "updatedat", "lastactiveat", "verificationattemptsremaining", "deleteselfenabled", "createorganizationenabled", "totpenabled") // of no use here
	if !d.truth("has_image", r.get("hasimage"), true) {
		plain["avatar_url"] = "" // Clerk's drawing of the initials
	}
	readClerkAddresses(r, d, plain)
	plain["password_hash"] = clerkHash(strings.ToLower(r.get("passwordhasher")), r.get("passworddigest", "passwordhash", "password"), d)
	if d.truth("password_enabled", r.get("passwordenabled"), false) && plain["password_hash"] == "" {
		d.note("the password is not in the file; the CSV export of Clerk's dashboard has it")
	}
	d.noteSecondFactor(r, "twofactorenabled")
	if len(d.items(r, "passkeys", "")) > 0 {
		d.note("a passkey was left out, because Clerk does not export its key")
	}
	for _, a := range d.items(r, "externalaccounts", "") {
		provider := strings.TrimPrefix(strings.TrimPrefix(a.get("provider"), "oauth_"), "custom_")
		provider = cmp.Or(provider, strings.TrimSuffix(a.get("object"), "_account"))
		subject := a.get("provideruserid", "externalid", provider+"id")
		if status := a.nested("verification").get("status"); subject != "" && (status == "" || status == "verified") { // the rest were never finished
			d.link(provider, "", subject, a.get("emailaddress"))
		}
	}
	return plain, nil
}

type clerkAddress struct {
	address           string
	primary, verified bool
}

// clerkAddresses reads the API's list of objects, or the dashboard's two lists of text.
func clerkAddresses(r *record, d *draft) (all []clerkAddress) {
	for _, k := range []string{"verifiedemailaddresses", "unverifiedemailaddresses", "emailaddresses"} {
		text := r.get(k)
		if strings.HasPrefix(text, "[") && strings.HasPrefix(strings.TrimSpace(text[1:]), "{") {
			for _, a := range d.items(r, k, "") {
				primary := a.get("id") != "" && a.get("id") == r.fields["primaryemailaddressid"]
				all = append(all, clerkAddress{a.get("emailaddress"), primary, a.nested("verification").get("status") == "verified"})
			}
			continue
		}
		if strings.Count(text, "|")+strings.Count(text, ",") >= maxItems {
			d.bad.Check(k, errTooMany)
			continue
		}
		var listed []string
		if json.Unmarshal([]byte(text), &listed) != nil {
			listed = strings.FieldsFunc(text, func(c rune) bool { return c == '|' || c == ',' })
		}
		for _, address := range listed {
			all = append(all, clerkAddress{strings.TrimSpace(address), false, k == "verifiedemailaddresses"})
		}
	}
	return all
}

func readClerkAddresses(r *record, d *draft, plain map[string]string) {
	r.get("primaryemailaddressid")
	all := clerkAddresses(r, d)
	for _, a := range all {
		if a.primary {
			plain["email"] = a.address
		}
	}
	plain["email"] = cmp.Or(plain["email"], r.fields["email"])
	for _, a := range all {
		switch plain["email"] = cmp.Or(plain["email"], a.address); {
		case !strings.EqualFold(a.address, plain["email"]):
			d.note("an address other than the primary one was left out")
		case a.verified && !r.has("emailverified"):
			plain["email_verified"] = "true"
		}
	}
}

// clerkHash rewrites the hashes that Clerk keeps in forms of its own. Some look like Django's, and are not.
func clerkHash(hasher, digest string, d *draft) string {
	parts, b64 := strings.SplitN(digest, "$", 7), base64.StdEncoding.EncodeToString
	switch {
	case digest == "":
	case hasher == "pbkdf2_sha256" && len(parts) == 4:
		digest = "$pbkdf2-sha256$" + strings.Join(parts[1:], "$")
	case (hasher == "pbkdf2_sha1" || hasher == "pbkdf2_sha512") && len(parts) == 4:
		salt, err := hex.DecodeString(parts[2])
		if err != nil || hasher == "pbkdf2_sha512" {
			salt = []byte(parts[2])
		}
		key, err := hex.DecodeString(parts[3])
		if err != nil {
			key = nil
		}
		digest = "$" + strings.Replace(hasher, "_", "-", 1) + "$" + parts[1] + "$" + b64(salt) + "$" + b64(key)
	case hasher == "scrypt_firebase" && len(parts) == 6:
		digest = password.Firebase{SignerKey: parts[2], SaltSeparator: parts[3], Rounds: whole(parts[4]), MemCost: whole(parts[5])}.Hash(parts[1], parts[0])
	case hasher == "scrypt_werkzeug":
		digest = strings.TrimPrefix(digest, "$")
	case !slices.Contains([]string{"", "bcrypt", "bcrypt_sha256_django", "argon2i", "argon2id", "pbkdf2_sha256_django", "phpass"}, hasher):
		d.bad.Add("password_hasher", "is not one that Mintmark can check; leave the digest empty, and the user can reset their password")
		return ""
	}
	return d.hash("password_digest", digest)
}
