package transfer

import (
	"os"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// withProvider runs a test on both databases, with one stand-in provider.
func withProvider(t *testing.T, id, kind string, test func(*testing.T, *Process, *Upstream)) {
	EachEngine(t, func(t *testing.T, e Engine) {
		up := NewUpstream(t)
		test(t, Run(t, Setup{DB: e.Ready(t), YAML: "providers:\n" + up.Provider(id, kind, "")}), up)
	})
}

func TestTimesAsMongoDBWritesThem(t *testing.T) {
	withProvider(t, "google", "google", func(t *testing.T, p *Process, _ *Upstream) {
		importSample(p, "auth0-reset.jsonl")
		exported(p, "auth0|65f0c1d2e3a4b5c6d7e8f901").Has("password_changed_at", "2025-03-04T05:06:07Z")
		p.TryLogin("mira", oldPassword).Want(200)

		p.CLI(`{"_id":{"$oid":"65f0c1d2e3a4b5c6d7e8f902"},"email":"a@example.com","emailVerified":{"$date":"2025-01-01T00:00:00Z"},`+
			`"createdAt":{"$date":{"$numberLong":"1700000000000"}},"lastLogin":{"$numberLong":"1710000000000"}}`, "users", "import", "-")
		exported(p, "65f0c1d2e3a4b5c6d7e8f902").Has("email_verified", true, "created_at", "2023-11-14T22:13:20Z", "last_login_at", "2024-03-09T16:00:00Z")
	})
}

func TestAUserOfAnAuth0EnterpriseConnectionSignsIn(t *testing.T) {
	withProvider(t, "corp", "oidc", func(t *testing.T, p *Process, corp *Upstream) {
		importSample(p, "auth0-enterprise.jsonl")
		signInAt(p, corp, "corp", Account{Claims: J{"sub": "7731", "email": "tomas@example.com"}}).Want(200).
			Has("user.id", "oidc|corp|7731", "user.identities.*.provider", []string{"corp"})
	})
}

func TestAFirebaseRowWithShiftedCellsIsRefused(t *testing.T) {
	t.Parallel()
	p := Prepare(t, Setup{DB: SQLite.Ready(t)})
	p.CLIFails("line 2: this record has cells out of place, as when Firebase leaves a comma in a photo URL unquoted; use the JSON export", "users", "import", "testdata/firebase-comma.csv")
	WantText(t, p.CLI("", "users", "import", "testdata/firebase-comma.csv", "--skip-invalid"), "Imported 1 user ")
	exported(p, "fb0").Has("created_at", "2020-09-13T12:26:40Z")
	Equal(t, p.DB.Count(t, "mintmark_identities"), 0)
}

func TestClerksUsers(t *testing.T) {
	withProvider(t, "google", "google", func(t *testing.T, p *Process, google *Upstream) {
		WantText(t, importSample(p, "clerk.csv"), "Imported 2 users (format: clerk)", "for 1 user: an address other than the primary one was left out")
		p.TryLogin("noor", oldPassword).Want(200).Has("user.id", "user_2a9", "user.name", "Noor Haddad", "user.email_verified", true)
		exported(p, "user_2b7").Has("email", "kai@example.com", "username", "kaib", "email_verified", false, "password_hash", nil)

		importSample(p, "clerk.json")
		p.TryLogin("ivo", oldPassword).Want(200).Has("user.id", "user_2c1", "user.email_verified", true, "user.created_at", "2023-11-14T22:13:20Z")
		signInAt(p, google, "google", Account{Claims: J{"sub": "1099"}}).Has("user.id", "user_2c1")
		exported(p, "user_2c1").Has("app_metadata.tier", "gold")

		importSample(p, "clerk-hashers.csv")
		for _, hasher := range []string{"pbkdf2_sha256", "pbkdf2_sha256_django", "pbkdf2_sha1", "pbkdf2_sha512"} {
			p.TryLogin(hasher, oldPassword).Want(200)
		}
	})
}

func TestTheTablesOfAuthLibraries(t *testing.T) {
	withProvider(t, "google", "google", func(t *testing.T, p *Process, google *Upstream) {
		importSample(p, "authjs.csv")
		exported(p, "cl4x1").Has("name", "Lena Vogt", "email_verified", true)
		exported(p, "cl4x2").Has("email_verified", false)

		importSample(p, "better-auth.json")
		p.TryLogin("yara", oldPassword).Want(200).Has("user.email_verified", true, "user.avatar_url", "https://img.example.com/y.png")
		signInAt(p, google, "google", Account{Claims: J{"sub": "1088"}}).Has("user.id", "ba1")
		p.TryLogin("tim", oldPassword).Want(200) // the ban has run out

		WantText(t, importSample(p, "devise.csv"), "for 1 user: the account is locked")
		exported(p, "11").Has("email_verified", true, "last_login_at", "2025-03-02T09:00:00Z", "role", "USER")
		exported(p, "12").Has("email_verified", false, "is_active", false)
		p.TryLogin("rosa", oldPassword).Want(200)
		signInAt(p, google, "google", Account{Claims: J{"sub": "1077"}}).Has("user.id", "11")
	})
}

func TestForeignHashesSignInAfterAnExportAndAnImport(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		from, to := Prepare(t, Setup{DB: SQLite.Empty(t)}), Run(t, Setup{DB: e.Ready(t)})
		importSample(from, "hashes.csv")
		users := from.CLI("", "users", "export")
		WantText(t, to.CLI(users, "users", "import", "-"), "Imported 15 users")
		for line := range strings.Lines(users) {
			id := Parse(t, line).Str("id")
			to.TryLogin(id, oldPassword+"!").Fails(401, "invalid_credentials")
			to.TryLogin(id, oldPassword).Want(200).Has("user.id", id)
		}
		Equal(t, to.DB.Count(t, "mintmark_users WHERE password_hash NOT LIKE '$argon2id$v=19$m=64,%'"), 0)
	})
}

func TestNotesAreTrueOfTheFile(t *testing.T) {
	t.Parallel()
	t.Run("Django", func(t *testing.T) {
		out := Prepare(t, Setup{DB: SQLite.Ready(t)}).CLI(`[{"model":"auth.user","pk":1,"fields":{"password":"!","last_login":null,"username":"dev"}},
			{"model":"dcim.device","pk":1,"fields":{"name":"switch"}}, {"model":"otp_totp.totpdevice","pk":1,"fields":{"user":1}}]`, "users", "import", "-")
		WantText(t, out, "2 not users", "otp_totp.totpdevice")
		omits(t, out, "dcim", "social")
	})
	t.Run("Keycloak", func(t *testing.T) {
		p := Prepare(t, Setup{DB: SQLite.Ready(t)})
		out := p.CLI(`{"realm":"r","users":[{"id":"1","username":"bob","credentials":[{"type":"password","value":"hunter2"}]}]}`, "users", "import", "-")
		WantText(t, out, "the password is in the clear")
		omits(t, out, "hunter2", "password_hash")
		exported(p, "1").Has("password_hash", nil)
	})
}

const inesObjectID = "11111111-2222-3333-4444-555555555555"

func TestAUserImportedUnderMicrosoftsObjectIDSignsIn(t *testing.T) {
	sample, err := os.ReadFile("testdata/keycloak-microsoft.json")
	Check(t, err)
	EachEngine(t, func(t *testing.T, e Engine) {
		ours, theirs, other := NewUpstream(t), NewUpstream(t), NewUpstream(t)
		p := Run(t, Setup{DB: e.Ready(t), YAML: "providers:\n" + ours.Provider("microsoft", "microsoft", "") + theirs.Provider("partner", "microsoft", "") + other.Provider("corp", "oidc", "")})
		p.CLI(string(sample), "users", "import", "-")
		p.CLI(`{"id":"2","email":"joe@example.com","identities":[{"provider":"corp","subject":"`+inesObjectID+`"},{"provider":"microsoft","subject":"joes-sub"}]}`, "users", "import", "-")
		exported(p, "kc-ms-1").Has("identities.*.subject", []string{inesObjectID}) // as release 1 stores it
		as := func(subject, objectID string) Account {
			return Account{Claims: J{"sub": subject, "oid": objectID, "email": "ines@example.com"}}
		}

		t.Log("not from another tenant, nor as another object, nor at an issuer where oid means nothing, nor by another's subject")
		signInAt(p, theirs, "partner", as("pairwise", inesObjectID)).Fails(409, "account_exists")
		signInAt(p, ours, "microsoft", as("stranger", "99999999-2222-3333-4444-555555555555")).Fails(409, "account_exists")
		signInAt(p, other, "corp", as("stranger", inesObjectID)).Fails(409, "account_exists")
		signInAt(p, ours, "microsoft", as("stranger", "joes-sub")).Fails(409, "account_exists")

		t.Log("whoever has the subject comes first")
		signInAt(p, ours, "microsoft", as("joes-sub", inesObjectID)).Has("user.id", "2")

		ours.Next(as("pairwise", inesObjectID))
		_, answers := AtOnce(4, func(int) *Response { return p.Visitor().Open(Auth + "/oauth/microsoft/start") })
		for _, r := range answers {
			r.Want(200).Has("user.id", "kc-ms-1", "user.identities.*.provider", []string{"microsoft"})
		}
		exported(p, "kc-ms-1").Has("identities.*.subject", []string{"pairwise"})
	})
}
