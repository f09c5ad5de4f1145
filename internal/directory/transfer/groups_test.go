package transfer

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// groupsOf gives the first user's groups, and all that is said of the file.
func groupsOf(file string) (groups []string, said string) {
	out := read(file, Options{})
	var user struct{ Groups []string }
	_ = json.Unmarshal([]byte(out[0]), &user) // an invalid record has none
	return user.Groups, strings.Join(out, "\n")
}

func inCell(text string) string {
	return "id,email,groups\n1,a@example.com,\"" + strings.ReplaceAll(text, `"`, `""`) + `"`
}

func TestWaysToWriteGroups(t *testing.T) {
	for text, want := range map[string][]string{
		"": nil, "NULL": nil, "[]": nil, "[ ]": nil, "{}": nil, "{NULL}": nil, "[null]": nil, " , ": nil,
		"staff": {"staff"}, "on\u00a0call": {"on call"}, " staff , on call,": {"staff", "on call"}, "staff\r\non call": {"staff", "on call"}, "Staff,STAFF": {"Staff"},
		"2024,R&D (EU),o'neill,/a/b,e\u0301": {"2024", "R&D (EU)", "o'neill", "/a/b", "é"},
		`["a;b","none","[x]"]`:               {"a;b", "none", "[x]"}, `{staff,"on call",NULL,"a\"b\\"}`: {"staff", "on call", `a"b\`}, `{ a, "NULL" }`: {"a", "NULL"},
	} {
		quoted, _ := json.Marshal(text)
		for _, file := range []string{inCell(text), `{"id":1,"email":"a@example.com","Groups":` + strings.Replace(string(quoted), `"NULL"`, "null", 1) + `}`} {
			if got, said := groupsOf(file); !slices.Equal(got, want) || strings.Contains(said, "\n") || said[0] != '{' {
				t.Errorf("%s\ngave %s\nwant %q", file, said, want)
			}
		}
	}
}

func TestGroupsThatCouldBeMisreadAreRefused(t *testing.T) {
	for want, texts := range map[string][]string{
		"has a semicolon":        {"a;b", "a | b", "a,b;c", "a\tb", "a、b", "{a;b}"},
		"has quotes or brackets": {`"a","b"`, "'a'", "('a', 'b')", "{'a', 'b'}", "“a”"},
		"has an LDAP name":       {"CN=Admins,DC=example,DC=com"},
		"has a word":             {"N/A", "-", "false", "None", "0"},
		"is not a list of names": {"['a']", "[1,2]", `[["a"]]`, `[{"name":"a"}]`, `{"a":true}`, "{a", "{{a},{b}}", "{a,,b}", `["a"],b`},
		"has a name that must":   {`["a,b"]`, `{"a,b"}`, `[""]`, `["a\u0000"]`, strings.Repeat("x", 129)},
		"has more than":          {strings.Repeat("a,", maxItems)},
	} {
		for _, text := range texts {
			if _, said := groupsOf(inCell(text)); !strings.HasPrefix(said, "line 2: groups "+want) {
				t.Errorf("%.100s gave %s; want %s", text, said, want)
			}
		}
	}
}

func TestOtherSystemsUsersComeInWhateverTheirGroups(t *testing.T) {
	const names = `["staff","a,b","17"]`
	for _, c := range []struct {
		format, file, groups string
		want                 []string
		note                 string
	}{
		{"keycloak", `{"username":"kai","createdTimestamp":0,"groups":%s}`, `["/it/admins","/sales/admins","top","/top","/a,b","/17"]`, []string{"it/admins", "sales/admins", "top", "17"}, "/a,b was left out"},
		{"keycloak", `{"username":"kai","realmRoles":[],"groups":%s}`, `["/admins ","/ admins","/e\u0301"]`, nil, "could be another group's"},
		{"a realm by hand", `{"realm":"r","groups":[{"name":"a"}],"users":[{"username":"kai","groups":%s}]}`, `["/a","/"]`, []string{"a"}, "/ was left out"},
		{"django", `[{"model":"auth.user","pk":1,"fields":{"password":"","last_login":null,"username":"kai","groups":%s}}]`, `[1,2]`, nil, "Django's own"},
		{"django", `[{"model":"auth.user","fields":{"password":"","last_login":null,"username":"kai","groups":%s}}]`, `[["staff"]]`, nil, "Django's own"},
		{"django", "username,is_superuser,is_staff,date_joined,groups\nkai,0,0,,%s", `"1,2"`, nil, "Django's own"},
		{"auth0", `{"user_id":"ad|corp|1","username":"kai","groups":%s}`, `["Admins"]`, nil, "own directory"},
		{"firebase", `{"localId":"1","email":"a@example.com","groups":%s}`, names, []string{"staff"}, "a,b was left out"},
		{"supabase", `{"email":"a@example.com","raw_app_meta_data":{"groups":["x"]},"groups":%s}`, names, []string{"staff"}, "looks like an id"},
		{"clerk", `{"primary_email_address":"a@example.com","groups":%s}`, `[{"id":1}]`, nil, "the field groups was left out"},
		{"devise", "email,encrypted_password,sign_in_count,groups\na@example.com,,0,%s", `"{1,2}"`, nil, "looks like an id"},
		{"aspnet", "Email,PasswordHash,SecurityStamp,Groups\na@example.com,,X,%s", "a;b", nil, "the field groups was left out"},
		{"authjs", `{"email":"a@example.com","emailVerified":null,"image":null,"groups":%s}`, names, []string{"staff"}, "a,b was left out"},
		{"better-auth", `{"email":"a@example.com","emailVerified":true,"banExpires":null,"groups":%s}`, names, []string{"staff"}, "a,b was left out"},
	} {
		if got, said := groupsOf(fmt.Sprintf(c.file, c.groups)); said[0] != '{' || !slices.Equal(got, c.want) || !strings.Contains(said, c.note) {
			t.Errorf("%s, with %s\ngave %s\nwant %q and %s", c.format, c.groups, said, c.want, c.note)
		}
		if _, said := groupsOf(fmt.Sprintf(c.file, "[]")); said[0] != '{' || strings.Contains(said, "field groups") {
			t.Errorf("%s, with none, gave %s", c.format, said)
		}
	}
}
