package transfer

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"
	"golang.org/x/text/unicode/norm"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/storage"
)

// format is one system's export. Its read rewrites a record in the fields of the plain format.
type format struct {
	name   string
	detect func(*record) bool
	read   func(*record, *draft) (plain map[string]string, err error)
}

func formats() []format {
	return []format{
		{"django", isDjango, readDjango}, {"firebase", isFirebase, readFirebase}, {"keycloak", isKeycloak, readKeycloak},
		{"supabase", isSupabase, readSupabase}, {"auth0", isAuth0, readAuth0}, {"clerk", isClerk, readClerk},
		{"devise", isDevise, readDevise}, {"aspnet", isASPNet, readASPNet}, {"better-auth", isBetterAuth, readAuthJS}, {"authjs", isAuthJS, readAuthJS},
		{"plain", func(*record) bool { return true }, readPlain},
	}
}

// Formats names what Options.Format may be.
const Formats = "csv, jsonl, auth0, supabase, firebase, keycloak, django, clerk, authjs, better-auth, devise or aspnet"

var (
	errNotUser = errors.New("not a user")
	// errUnrelated is for a record that belongs to no export of users.
	errUnrelated = fmt.Errorf("%w, nor anything like one", errNotUser)
)

// fatal is a problem with the whole import, which a record merely brought to light.
type fatal struct{ error }

type converter struct {
	*core.Core
	Options
	formats []format
	format  format
	// auth0Hashes is by user id.
	auth0Hashes map[string]string
	// named has the names from the file that notes have quoted.
	named map[string]bool
	// began is when every user joins their groups. One time for all keeps the rows in the order of their index.
	began storage.Time
}

func newConverter(c *core.Core, o Options) (*converter, error) {
	if !slices.Contains([]string{"", "dmy", "mdy"}, o.DateOrder) {
		return nil, errors.New("--date-order must be dmy or mdy")
	}
	name := strings.ToLower(o.Format)
	if name == "csv" || name == "jsonl" || name == "json" {
		name = "plain"
	}
	candidates := slices.DeleteFunc(formats(), func(f format) bool { return name != "" && f.name != name })
	if len(candidates) == 0 {
		return nil, errors.New("--format must be " + Formats)
	}
	made := &converter{Core: c, Options: o, formats: candidates, format: candidates[len(candidates)-1], named: map[string]bool{}, began: c.Now()}
	return made, made.readAuth0Hashes()
}

// draft is an account that is being put together.
type draft struct {
	*converter
	storage.Account
	source storage.Source
	notes  []string
	bad    fault.Fields
}

// convert keeps looking for a system's marks until it has seen them, because not every record need have any.
func (c *converter) convert(r *record) (*draft, error) {
	if r.broken != nil {
		return nil, fmt.Errorf("this record %w", r.broken)
	}
	if i := slices.IndexFunc(c.formats, func(f format) bool { return f.detect(r) }); c.format.name == "plain" && i >= 0 {
		c.format = c.formats[i]
	}
	d := &draft{converter: c, source: storage.Source{Line: r.line}}
	if r.asked = nil; len(r.fields) == 0 {
		return d, errUnrelated
	}
	plain, err := c.format.read(r, d)
	if err != nil {
		return d, err
	}
	d.fillGroups(r)
	if d.takeTheRest(r, plain); isSet(plain["deleted_at"]) || d.happened("deleted", plain["deleted"]) {
		return &draft{}, errNotUser
	}
	d.fill(plain)
	d.bad = slices.CompactFunc(d.bad, func(a, b fault.Field) bool { return a.Field == b.Field && a.Message == b.Message })
	d.bad = d.bad[:min(len(d.bad), maxProblems)]
	return d, d.bad.Err()
}

func (d *draft) note(text string) {
	if !slices.Contains(d.notes, text) {
		d.notes = append(d.notes, text)
	}
}

func (d *draft) fill(plain map[string]string) {
	u := &d.User
	if u.ID = d.text("id", plain["id"], checkID); plain["id"] == "" {
		u.ID, d.source.NewID = uuid.NewString(), true
		d.note("the file has no id, so a new one is given")
	}
	d.fillLogins(plain["email"], plain["username"])
	name := cmp.Or(plain["name"], strings.TrimSpace(plain["first_name"]+" "+plain["last_name"]))
	if u.Name = norm.NFC.String(input.Clean(name, input.MaxName)); utf8.RuneCountInString(name) > input.MaxName {
		d.note("the name was cut to 200 characters")
	}
	var err error
	if u.AvatarURL, err = input.WebURL(plain["avatar_url"]); err != nil {
		d.note("the picture was left out, because it is not an http or https URL")
	}
	if u.Locale, err = input.Locale(plain["locale"]); err != nil {
		d.note("the locale was left out, because it is not a language tag such as de or pt-BR")
	}
	u.Role = cmp.Or(d.text("role", plain["role"], role.Parse), role.User)
	u.PasswordHash = d.hash("password_hash", plain["password_hash"])
	u.AppMetadata = d.text("app_metadata", plain["app_metadata"], func(s string) (string, error) { return account.Metadata(json.RawMessage(s)) })
	u.EmailVerified = (d.happened("email_verified", plain["email_verified"]) || d.time("email_verified_at", plain["email_verified_at"]) != 0) && u.Email != ""
	u.ProofAsked = d.truth("proof_asked", plain["proof_asked"], false)
	u.Suspended = !d.truth("is_active", plain["is_active"], true) || d.happened("disabled", plain["disabled"]) || isSet(plain["disabled_at"]) || u.Suspended
	u.CreatedAt = cmp.Or(d.time("created_at", plain["created_at"]), d.Now())
	u.LastLoginAt, u.PasswordChangedAt = d.time("last_login_at", plain["last_login_at"]), d.time("password_changed_at", plain["password_changed_at"])
	d.fillStatus(plain)
	d.fillBelongings(&record{fields: plain})
}

// fillLogins allows for systems in which the username is the address, or may hold what ours may not.
func (d *draft) fillLogins(email, username string) {
	if email == "" && strings.Contains(username, "@") {
		email = username
	}
	d.User.Email = d.text("email", email, input.Email)
	var err error
	switch d.User.Username, err = input.Username(username); {
	case email == "" && username == "":
		d.bad.Add("email", "or username is required")
	case email == "":
		d.bad.Check("username", err)
	case err != nil && username != "" && !strings.EqualFold(username, email):
		d.note("the username was left out, because it is not 3 to 64 letters, digits, '.', '_' or '-'; the address signs in")
	}
}

func (d *draft) fillStatus(plain map[string]string) {
	u, banned := &d.User, isSet(plain["banned_at"]) || isSet(plain["banned_until"]) || d.happened("banned", plain["banned"])
	switch strings.ToLower(plain["status"]) {
	case "", "active", "enabled":
	case "suspended", "disabled", "inactive", "blocked":
		u.Suspended = true
	case "banned":
		banned = true
	default:
		d.bad.Add("status", "must be active, suspended or banned")
	}
	if !banned {
		return
	}
	if plain["banned_until"] != "infinity" {
		if u.BannedUntil = d.time("banned_until", plain["banned_until"]); u.BannedUntil != 0 && u.BannedUntil <= d.Now() {
			u.BannedUntil = 0
			return
		}
	}
	u.BannedAt = cmp.Or(d.time("banned_at", plain["banned_at"]), d.Now())
	u.BannedBy, u.BanReason = cmp.Or(d.text("banned_by", plain["banned_by"], line(255)), "cli"), cmp.Or(input.Clean(plain["ban_reason"], 500), "Banned before the import")
}
