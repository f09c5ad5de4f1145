package transfer

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

var testCore = sync.OnceValue(func() *core.Core {
	cfg, _ := config.Load(config.Options{File: os.DevNull})
	box, _ := keys.NewBox(keys.BoxParams{MasterKey: "only for tests"})
	c := &core.Core{Clock: clock.NewManual(time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)), Box: box}
	c.SetConfig(cfg)
	return c
})

// read gives the export of each user in a file, and "line N: problem" for each record that is none.
func read(file string, o Options) (out []string) {
	c, _ := newConverter(testCore(), o)
	err := readRecords(strings.NewReader(file), o.Encoding, func(r *record) error {
		d, err := c.convert(r)
		if err != nil {
			out = append(out, fmt.Sprintf("line %d: %v", r.line, err))
			return nil
		}
		seen := map[string]bool{} // storage joins at most one of the groups that differ only in case
		d.Groups = slices.DeleteFunc(d.Groups, func(g storage.Group) (repeat bool) {
			repeat, seen[g.NameKey] = seen[g.NameKey], true
			return repeat
		})
		e, _ := (&Service{Core: testCore()}).describe(&d.Account)
		line, err := json.Marshal(e)
		out = append(append(out, string(line)), d.notes...)
		return err
	})
	if err != nil {
		out = append(out, err.Error())
	}
	return out
}

const (
	bcrypt   = "$2b$04$H8eAoO3P5tJGzYVch97Yxua7CWseH8zfDT7z9SLdajLF7utGICRGK"
	cleanCSV = "id,email,name,email_verified,password_hash,created_at\n1,zoe@example.com,Zoë Müller,true," + bcrypt + ",2024-03-25T10:00:00Z\n2,ben@example.com,Ben,false,,\n"
	zoeJSON  = `{"id":1,"email":"zoe@example.com","name":"Zoë Müller","emailVerified":true,"passwordHash":"` + bcrypt + `","createdAt":1711360800}`
	benJSON  = `{"id":"2","email":"ben@example.com","name":"Ben","password_hash":null}`
)

func savedForms() map[string]string {
	change := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanCSV) }
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(change(",", "\t", "\n", "\r\n"))
	var packed strings.Builder
	zip := gzip.NewWriter(&packed)
	_, _ = zip.Write([]byte(cleanCSV))
	_ = zip.Close()
	return map[string]string{
		"BOM": "\ufeff" + cleanCSV, "UTF-16 with tabs": wide, "CR": change("\n", "\r"), "gzip": packed.String(), "decomposed": norm.NFD.String(cleanCSV),
		"semicolons": "sep=;\n" + change(",", ";"), "spaces": change(",", " , "), "last separator": change("\n", ",\n"), "end mark": cleanCSV + "\x1a",
		"title": "Users, by email,,,,\n\n" + cleanCSV, "empty rows": change("\n", "\n,,,,,\n\n"), "header twice": cleanCSV + strings.SplitAfter(cleanCSV, "\n")[0],
		"header":     change("id,email,name,email_verified,password_hash", "User ID,E-Mail Address,Full Name,Verified?,PasswordHash"),
		"values":     change("true", "WAHR", "false,,", "0,NULL,NULL", "zoe@", " ZOE@", "2024-03-25T10:00:00Z", "25.03.2024 10:00"),
		"JSON Lines": zoeJSON + "\r\n\r\n" + benJSON, "list": "[\n" + zoeJSON + ",\n" + benJSON + "\n]", "one line": `{"total":2,"users":[` + zoeJSON + "," + benJSON + "]}",
		"pretty objects": strings.ReplaceAll(zoeJSON+benJSON, `{`, "\n{\n"),
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want := read(cleanCSV, Options{})
	if len(want) != 2 || !strings.Contains(want[0], `"name":"Zoë Müller","role":"USER","email_verified":true,"is_active":true,"password_hash":"`+bcrypt+`","created_at":"2024-03-25T10:00:00Z"`) {
		t.Fatal(want)
	}
	for name, file := range savedForms() {
		if diff := cmp.Diff(want, read(file, Options{})); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
	legacy, _ := charmap.Windows1252.NewEncoder().String(cleanCSV)
	if got := read(legacy, Options{}); !strings.Contains(got[0], "line 2: this record is not UTF-8") || !cmp.Equal(want, read(legacy, Options{Encoding: "windows-1252"})) {
		t.Errorf("a code page: %s", got)
	}
}

var outcomes = []struct{ file, want string }{
	{"", "the file is empty"}, {"PK\x03\x04", "workbook"}, {"1,zoe@example.com\n", "no header"}, {"email,Email\n", "two columns named email"},
	{"email,created_at\na@example.com,01/02/2024", "line 2: created_at is 01/02/2024, which could have the day or the month first"},
	{"email,name\na@example.com,Okafor, Ben", "line 2: this record has 3 cells"}, {"email,name,password\na@example.com,A", "cut short"},
	{"email,name\na@example.com,\"A\nb@example.com,B\n", "line 2: a quote here is not closed"}, {"id,email\n1.23E+11,a@example.com", "rounded"},
	{"id,email\n12.0,a@example.com", `"id":"12"`}, {"id,email,raw_user_meta_data\n1,a@example.com,{oops", "must be a JSON object"},
	{"email,pasword_hash\na@example.com,x", "the field paswordhash is not one"}, {"email,verified\na@example.com,maybe", "true or false"},
	{"{\"email\":\n" + benJSON, "line 1: this record is not a whole JSON"}, {"[\n" + benJSON + ",\n{\"email\":\"x\"}]", "line 3: email must be"},
	{"{\"users\":[\n" + benJSON + ",\n\n{\n\"email\":\"x\"}]}", "line 4: email must be"}, {"[\n" + benJSON, "cut short"}, {"[\n" + benJSON + ",]", "line 2: the JSON"},

	{`{"_id":{"$oid":"5dea"},"alt_id":"euclid","tenant":"t","identifiers":[{"type":"email","value":"a@example.com","verified":true}]}`, `"id":"auth0|euclid","email":"a@example.com","role":"USER","email_verified":true`},
	{`{"user_id":"google-oauth2|108","email":"a@example.com","blocked":true}`, `"is_active":false,"created_at":"2026-01-01T00:00:00Z","identities":[{"issuer":"https://accounts.google.com","subject":"108"`},
	{"user_id,email\n\"'auth0|1\",\"'a@example.com\"", `"id":"auth0|1","email":"a@example.com"`},
	{`{"id":"1","email":"a@example.com","encrypted_password":"","banned_until":"2999-01-01 00:00:00+00","raw_app_meta_data":{"provider":"github","tier":1},"identities":[{"provider":"github","provider_id":"42"}]}`,
		`"app_metadata":{"tier":1},"created_at":"2026-01-01T00:00:00Z","banned_at":"2026-01-01T00:00:00Z","banned_until":"2999-01-01T00:00:00Z","banned_by":"cli","ban_reason":"Banned before the import","identities":[{"issuer":"https://github.com","subject":"42"`},
	{"id,email,encrypted_password,deleted_at\n1,a@example.com,,2024-01-01", "not a user"}, {`{"users":[{"localId":"anonymous"}]}`, "not a user"},
	{`{"users":[{"localId":"1","phoneNumber":"+15550100"}]}`, "email or username is required"},
	{"u1,a@example.com,true,,,\"Lee, Kim\",,,,,,77,,,,,,,,,,,,1700000000000,,,true,{\"a\":1,\"b\":\"c\"},\n",
		`"name":"Lee, Kim","role":"USER","email_verified":true,"is_active":false,"app_metadata":{"a":1,"b":"c"},"created_at":"2023-11-14T22:13:20Z","identities":[{"issuer":"unconfigured:facebook"`},
	{`[{"realm":"r","users":[{"username":"service-account-x","serviceAccountClientId":"x"}]}]`, "not a user"},
	{`{"users":[{"id":"1","username":"a@example.com","credentials":[{"type":"otp","secretData":"{\"value\":\"12345678901234567890\"}","credentialData":"{\"subType\":\"totp\",\"digits\":6,\"period\":30,\"algorithm\":\"HmacSHA1\"}"}]}]}`, `"totp_secret":"GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"`},
	{`{"users":[{"id":"1","username":"kai","credentials":[{"type":"otp","secretData":"{\"value\":\"12345678901234567890\"}","credentialData":"{\"digits\":8}"}]}]}`, "has an OTP that is not"},
	{`{"users":[{"id":"1","username":"kai","credentials":[{"type":"password","secretData":"{\"value\":\"c2FsdHNhbHRzYWx0c2FsdA==\",\"salt\":\"c2FsdA==\"}","credentialData":"{\"hashIterations\":5,\"algorithm\":\"argon2\",\"additionalParameters\":{\"memory\":[\"7168\"],\"type\":[\"id\"],\"version\":[\"1.3\"],\"parallelism\":[\"1\"]}}"}]}]}`, `"$argon2id$v=19$m=7168,t=5,p=1$c2FsdA==$`},
	{"u1,a@example.com,true,,,,,,,,,,,,,,,,,,,,,1700000000000,,,false,\"{\"\"a\"\":1}\",apple1,,,,\n", `"app_metadata":{"a":1},"created_at":"2023-11-14T22:13:20Z","identities":[{"issuer":"unconfigured:apple"`},
	{`[{"realm":"master","users":[]},{"realm":"shop","users":[]}]`, "a second realm"}, {`{"realm":"r","federatedUsers":[{"id":"f:1"}]}`, "has federatedUsers"},
	{`[{"model":"otp_totp.totpdevice","pk":1,"fields":{}}]`, "not a user"}, {"email,is_deleted\na@example.com,yes", "not a user"}, {",email\n7,a@example.com", "the field column1"},

	{"_id,email,avatar,image\nObjectId(65f0c1d2e3a4b5c6d7e8f901),a@example.com,https://a.example/1,https://a.example/2", `"id":"65f0c1d2e3a4b5c6d7e8f901","email":"a@example.com","avatar_url":"https://a.example/1"`},
	{`{"id":"1","email":"a@example.com","app_metadata":{"$oid":"5dea"}}`, `"app_metadata":{"$oid":"5dea"}`},
	{"email,deleted_at,disabled_at,banned_until\na@example.com,0000-00-00 00:00:00,0,0001-01-01T00:00:00Z", `"is_active":true,"created_at":"2026-01-01T00:00:00Z"}`},
	{"ID,user_login,user_pass,user_email,user_registered\n3,kai,$P$BUwibiTmKuHi9Sl5PNuNEf6kDWSaVe0,a@example.com,2024-01-02 03:04:05", `"id":"3","email":"a@example.com","username":"kai","role":"USER","email_verified":false,"is_active":true,"password_hash":"$P$BUwibiTmKuHi9Sl5PNuNEf6kDWSaVe0","created_at":"2024-01-02T03:04:05Z"`},
	{"Id,Email,EmailConfirmed,PasswordHash,SecurityStamp,LockoutEnd,LockoutEnabled\n1,a@example.com,1,,X,2999-01-01 00:00:00.0000000 +00:00,1", `"email_verified":true,"is_active":true,"created_at":"2026-01-01T00:00:00Z","banned_at":"2026-01-01T00:00:00Z","banned_until":"2999-01-01T00:00:00Z"`},
	{"id,email,emailVerified,banned,banExpires\n1,a@example.com,0,1,2999-01-01", `"banned_until":"2999-01-01T00:00:00Z"`},
	{"id,email,emailVerified,banned,banExpires\n1,a@example.com,0,0,2999-01-01", `"created_at":"2026-01-01T00:00:00Z"}`},
	{`{"id":"1","email":"a@example.com","emailVerified":1735812000123,"accounts":[{"type":"oauth","provider":"github","providerAccountId":"42"}]}`, `"email_verified":true,"is_active":true,"created_at":"2026-01-01T00:00:00Z","identities":[{"issuer":"https://github.com","subject":"42"`},
	{"id,primary_email_address,verified_email_addresses\n1,a@example.com,aa@example.com", `"email":"a@example.com","role":"USER","email_verified":false`},
	{`[{"id":"1","primary_email_address":"a@example.com","verified_email_addresses":["A@example.com"]}]`, `"email_verified":true`},
	{`[{"id":"1","primary_email_address":"a@example.com","external_accounts":[{"provider":"oauth_github","provider_user_id":"42","verification":{"status":"failed"}}]}]`, `"created_at":"2026-01-01T00:00:00Z"}`},
	{"id,primary_email_address,password_digest,password_hasher\n1,a@example.com," + bcrypt + ",bcrypt_peppered", "password_hasher is not one"},
	{"id,primary_email_address,password_digest,password_hasher\n1,a@example.com,a2V5a2V5a2V5a2V5a2V5a2V5$c2FsdA==$c2lnc2lnc2lnc2lnc2lnc2ln$Bw==$8$14,scrypt_firebase", "$fbscrypt$v=1,n=14,r=8,p=1,ss=Bw==,sk=c2lnc2lnc2lnc2lnc2lnc2ln$c2FsdA==$a2V5"},
	{`{"users":[{"username":"kai","credentials":[{"type":"password","hashedSaltedValue":"x","algorithm":"md5"}]}]}`, "credentials has a password that is not a"},
	{"id,email,encrypted_password,provider,uid\n1,a@example.com,,github,42.0", `"id":"1","email":"a@example.com","role":"USER","email_verified":false,"is_active":true,"created_at":"2026-01-01T00:00:00Z","identities":[{"issuer":"https://github.com","subject":"42"`},
	{"id,email,encrypted_password,provider,uid\n1,a@example.com,,google_oauth2,1.08E+20", "identities subject has been rounded"},
	{"u1\ta@example.com\tTRUE" + strings.Repeat("\t", 21) + "1700000000000\t\t\t\t\n", `"email_verified":true,"is_active":true,"created_at":"2023-11-14T22:13:20Z"`},

	{"email,groups\na@example.com,\"{staff,\"\"on call\"\"}\"", `"groups":["staff","on call"]`}, {"email,group\na@example.com,staff", "the field group is not one"},
	{`{"realm":"r","users":[{"username":"kai","groups":["/it/admins","/ops"]}]}`, `"groups":["it/admins","ops"]`},

	// What only resembles a system's export loses nothing.
	{"email,hashed_password,is_superuser,is_verified\na@example.com," + bcrypt + ",false,true", `"email_verified":true,"is_active":true,"password_hash":"$2b`},
	{"email,encrypted_password,disabled,role\na@example.com," + bcrypt + ",true,admin", `"role":"ADMIN","email_verified":false,"is_active":false,"password_hash":"$2b`},
	{`{"user_id":"auth0|1","email":"a@example.com","is_active":false,"totp_secret":"GEZDGNBVGY3TQOJQ"}`, `"is_active":false,"created_at":"2026-01-01T00:00:00Z","totp_secret":"GEZD`},
	{`{"localId":"1","email":"a@example.com","nickname":"A"}`, "the field nickname is not one"},

	{`[{"model":"auth.group","pk":1,"fields":{"name":"staff"}}]`, "not a user"},
	{`[{"model":"shop.customer","pk":5,"fields":{"password":"!x","last_login":null,"username":"a+b","email":"a@example.com","is_active":false}}]`, `"id":"5","email":"a@example.com","role":"USER","email_verified":false,"is_active":false,"created`},
}

func TestWhatEachFileGives(t *testing.T) {
	for _, c := range outcomes {
		if got := strings.Join(read(c.file, Options{}), "\n"); !strings.Contains(got, c.want) {
			t.Errorf("%s\ngave %s\nwant %s", c.file, got, c.want)
		}
	}
}

func TestAuth0sTwoExportsAreJoined(t *testing.T) {
	hashes := `{"_id":{"$oid":"5dea"},"email":"a@example.com","passwordHash":"` + bcrypt + `"}`
	got := read(`{"user_id":"auth0|5dea","email":"a@example.com","blocked":true}`, Options{Auth0Hashes: strings.NewReader(hashes)})
	if !strings.Contains(got[0], `"is_active":false,"password_hash":"`+bcrypt) {
		t.Error(got)
	}
}

func TestAnEndlessRecordIsRefused(t *testing.T) {
	for _, start := range []string{"email,name\na@example.com,\"", `[{"email":"`, benJSON + "\n"} {
		if got := read(start+strings.Repeat("x", maxRecord+1<<20), Options{}); !strings.Contains(got[len(got)-1], "larger than 16 MiB") {
			t.Errorf("%s: %s", start, got)
		}
	}
}

func TestDates(t *testing.T) {
	want := storage.At(time.Date(2024, 3, 25, 14, 30, 0, 0, time.UTC))
	for _, text := range []string{
		"2024-03-25 14:30:00+00", "2024-03-25 09:00:00.000-05:30", "2024-03-25T15:30+0100", "2024/3/25 14:30", "25/03/2024 14:30:00", "3/25/2024 2:30 PM", "25.3.2024, 14:30",
		"March 25th, 2024 at 2:30pm", "25-Mar-2024 14:30", "Mon, 25 Mar 2024 14:30:00 GMT", "2024-03-25 14:30:00 +0000 UTC", "1711377000", "1711377000000", "45376.604166667",
	} {
		if got, err := parseTime(text, ""); got != want || err != nil {
			t.Errorf("%s: %s, %v", text, got.UTC(), err)
		}
	}
	for order, want := range map[string]time.Month{"dmy": 2, "mdy": 1} {
		if got, _ := parseTime("01/02/2024", order); got.UTC().Month() != want {
			t.Errorf("%s: %s", order, got.UTC())
		}
	}
	for _, text := range []string{"3/25/24", "2024-02-30", "2024-03-25 14:30 EST", "2024", "NaN", "1e300", "2024-03-25 25:00"} {
		if got, err := parseTime(text, ""); err == nil {
			t.Errorf("%s: %s", text, got.UTC())
		}
	}
}

// Whatever is accepted can be stored, and its export reads back as itself.
func FuzzImport(f *testing.F) {
	for _, file := range savedForms() {
		f.Add(file)
	}
	for _, c := range outcomes {
		f.Add(c.file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		for _, line := range read(file, Options{}) {
			if !strings.HasPrefix(line, "{") {
				continue
			}
			if again := read(line, Options{}); again[0] != line {
				t.Fatalf("%s\nreads back as\n%s", line, again)
			}
		}
	})
}
