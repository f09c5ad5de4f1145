package transfer

import (
	"fmt"
	"strings"
	"testing"
)

func TestAuth0Connections(t *testing.T) {
	for _, c := range []struct{ id, identities, provider, subject string }{
		{"oidc|corp|7731", "", "corp", "7731"},
		{"oidc|corp|auth0|77", `{"provider":"oidc","connection":"corp","user_id":"corp|auth0|77"}`, "corp", "auth0|77"},
		{"oidc|corp|7731", `{"provider":"oidc","connection":"corp","user_id":"7731"}`, "corp", "7731"},
		{"samlp|corp|a@example.com", "", "corp", "a@example.com"},
		{"oauth2|discord|80", "", "discord", "80"},
		{"okta|corp|00u1", "", "corp", "00u1"},
		{"ad|ldap|f81d", "", "ldap", "f81d"},
		{"adfs|corp|a", "", "corp", "a"},
		{"waad|Zx9", `{"provider":"waad","connection":"entra","user_id":"Zx9"}`, "entra", "Zx9"},
		{"waad|entra|Zx9", "", "entra", "Zx9"},
		{"waad|Zx9", "", "waad", "Zx9"},
		{"oidc|github|42", "", "github", "42"},
		{"auth0|db|1", `{"provider":"auth0","user_id":"db|1"},{"provider":"oidc","connection":"corp","user_id":"corp|7"}`, "corp", "7"},
		{"twitter|5", `{"provider":"twitter","connection":"twitter","user_id":5}`, "twitter", "5"},
	} {
		got := read(fmt.Sprintf(`{"user_id":%q,"email":"a@example.com","identities":[%s]}`, c.id, c.identities), Options{})[0]
		want := fmt.Sprintf(`"identities":[{"issuer":"unconfigured:%s","subject":%q,"provider":%[1]q`, c.provider, c.subject)
		if !strings.Contains(got, want) || strings.Count(got, `"issuer"`) != 1 {
			t.Errorf("%s gave %s\nwant only %s", c.id, got, want)
		}
	}
}

func TestEveryFormatTakesAWrappedTime(t *testing.T) {
	for _, file := range []string{
		`{"email":"a@example.com","created_at":@@}`, `{"email":"a@example.com","identities":[{"provider":"github","subject":{"$numberLong":"42"},"created_at":@@}]}`,
		`{"user_id":"auth0|1","email":"a@example.com","last_login":@@}`, `{"localId":"1","email":"a@example.com","lastSignedInAt":@@}`,
		`{"users":[{"username":"kai","createdTimestamp":@@}]}`, `[{"model":"auth.user","pk":1,"fields":{"password":"","username":"kai","last_login":@@}}]`,
		`{"email":"a@example.com","raw_app_meta_data":{},"last_sign_in_at":@@}`, `{"primary_email_address":"a@example.com","last_sign_in_at":@@}`,
	} {
		for _, at := range []string{`{"$date":"2023-11-14T22:13:20.000Z"}`, `{ "$date" : 1700000000000 }`, "{\"$date\": {\n\"$numberLong\": \"1700000000000\"\n}}", `{"$numberLong":"1700000000000"}`} {
			if got := read(strings.Replace(file, "@@", at, 1), Options{})[0]; !strings.Contains(got, `_at":"2023-11-14T22:13:20Z"`) {
				t.Errorf("%s with %s gave %s", file, at, got)
			}
		}
	}
}

// Whichever URL has commas, and whatever its owner has put between them.
func TestShiftedFirebaseRows(t *testing.T) {
	for _, width := range []int{29, 53} {
		for photo := 6; photo < width-1; photo += 4 {
			for _, tail := range []string{",h_100/a.jpg", strings.Repeat(",", 16) + "x", strings.Repeat(",1600000000000", 24)} {
				cells := make([]string, width)
				cells[0], cells[1], cells[2], cells[23], cells[24], cells[26] = "u1", "a@example.com", "true", "1600000000000", "1700000000000", "false"
				column := photo
				if photo > 22 {
					column = photo + 5
				}
				if column >= width-1 {
					continue
				}
				cells[column] = "https://img.example.com/w_100" + tail
				if got := read(strings.Join(cells, ",")+"\n", Options{})[0]; !strings.Contains(got, "use the JSON export") {
					t.Errorf("%d cells, with %s in number %d: %s", width, tail, column, got)
				}
			}
		}
	}
}

func TestNotesCannotFillMemory(t *testing.T) {
	var file strings.Builder
	for i := range 3 * maxNames {
		fmt.Fprintf(&file, `{"email":"a@example.com","field%d":1}`+"\n", i)
	}
	notes := map[string]bool{}
	for _, line := range read(file.String(), Options{}) {
		if strings.HasPrefix(line, "the field") {
			notes[line] = true
		}
	}
	if len(notes) != maxNames+1 {
		t.Errorf("%d notes", len(notes))
	}
}
