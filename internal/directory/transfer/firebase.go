package transfer

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Firebase's export is that of `firebase auth:export`, in JSON or in CSV with no header.

func isFirebase(r *record) bool { return r.has("localid") }

// firebaseProviders have four columns each: the first four before the times, and those that were added later at the end.
var firebaseProviders = []string{"google", "facebook", "twitter", "github", "apple", "microsoft", "gamecenter", "playgames", "linkedin", "yahoo"}

// firebaseCells is how many every version writes.
const firebaseCells = 27

func firebaseColumns() []string {
	keys := strings.Fields("localid email emailverified passwordhash salt displayname photourl")
	for i, p := range firebaseProviders {
		if i == 4 {
			keys = append(keys, "createdat", "lastsignedinat", "phonenumber", "disabled", "customattributes")
		}
		keys = append(keys, p+"id", p+"email", p+"name", p+"photo")
	}
	return keys
}

// firebaseCreated is the column of the time of sign-up, which every row has.
const firebaseCreated = 23

// isFirebaseRow allows for a row whose cells have shifted, or it would be passed over as a title.
func isFirebaseRow(cells []string) bool {
	return len(cells) >= firebaseCells && (strings.EqualFold(cells[2], "true") || strings.EqualFold(cells[2], "false")) &&
		(whole(cells[firebaseCreated]) > 0 || slices.ContainsFunc(cells[firebaseCreated:], isMillis))
}

func isMillis(cell string) bool {
	_, err := strconv.ParseUint(cell, 10, 64)
	return len(cell) == len("1700000000000") && err == nil
}

// hasShifted finds a row in which Firebase has left a comma unquoted, as it does in URLs. Users choose their own URLs, so
// mending the row by guesswork could give one the identity of another.
func hasShifted(cells []string, columns int) bool {
	const phone, firstLatePhoto = firebaseCreated + 2, firebaseCreated + 8
	if whole(cells[firebaseCreated]) <= 0 || slices.ContainsFunc(cells[phone:], isMillis) {
		return true
	}
	for i := firstLatePhoto; i < min(len(cells), columns); i += 4 { // these come after the times, which then stay in place
		if cells[i] != "" && len(cells) > columns+1 {
			return true
		}
	}
	return false
}

// bareJSONRE finds custom claims as older versions write them, without quotes.
var bareJSONRE = regexp.MustCompile(`,\{"[^"].*\}`)

// firebaseRecord returns nil for an empty row.
func firebaseRecord(l layout, line int64, text string) *record {
	if strings.Count(text, string(l.comma)) >= maxFields {
		return &record{line: line, broken: errTooWide}
	}
	if strings.Trim(text, string(l.comma)) == "" {
		return nil
	}
	row := newCSV(strings.NewReader(bareJSONRE.ReplaceAllStringFunc(text, func(cell string) string { return `,"` + strings.ReplaceAll(cell[1:], `"`, `""`) + `"` })), l.comma)
	row.LazyQuotes = true
	cells, _ := row.Read()
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	if l.comma == '\t' && len(cells) > firebaseCreated { // the last tabs were trimmed with the line's end
		cells = append(cells, make([]string, max(0, firebaseCells-len(cells)))...)
	}
	const cure = "; use the JSON export, from `firebase auth:export users.json`"
	switch {
	case len(cells) < firebaseCells:
		return &record{line: line, broken: errors.New("has fewer cells than Firebase writes, so it is cut short or has a stray quote" + cure)}
	case hasShifted(cells, len(l.keys)):
		return &record{line: line, broken: errors.New("has cells out of place, as when Firebase leaves a comma in a photo URL unquoted" + cure)}
	}
	return l.record(line, append(cells, make([]string, len(l.keys))...))
}

func readFirebase(r *record, d *draft) (map[string]string, error) {
	plain := pick(r, "id", "localid", "email", "email", "email_verified", "emailverified", "name", "displayname", "avatar_url", "photourl",
		"disabled", "disabled", "app_metadata", "customattributes", "created_at", "createdat", "last_login_at", "lastsignedinat lastloginat")
	for _, i := range d.items(r, "provideruserinfo", "") {
		if provider := i.get("providerid"); provider != "password" && provider != "phone" {
			d.link(strings.TrimSuffix(provider, ".com"), "", i.get("rawid"), i.get("email"))
		}
	}
	for _, p := range firebaseProviders {
		if subject := r.get(p + "id"); subject != "" {
			r.get(p+"name", p+"photo") // of no use here
			d.link(p, "", subject, r.get(p+"email"))
		}
	}
	if plain["email"] == "" && len(d.Identities) > 0 {
		plain["email"], plain["email_verified"] = d.Identities[0].Email, ""
	} else if plain["email"] == "" && r.get("phonenumber") == "" {
		return nil, errNotUser // anonymous
	}
	if digest := r.get("passwordhash"); digest != "" {
		if f := d.Firebase; f.SignerKey == "" || f.SaltSeparator == "" || f.Rounds == 0 || f.MemCost == 0 {
			return nil, fatal{errors.New("these hashes need --firebase-signer-key, --firebase-salt-separator, --firebase-rounds and --firebase-mem-cost, " +
				"which the Firebase console shows under Authentication, Users, Password hash parameters")}
		}
		plain["password_hash"] = d.Firebase.Hash(r.get("salt"), digest)
	}
	return plain, nil
}
