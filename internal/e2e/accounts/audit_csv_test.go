package accounts

import (
	"encoding/csv"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/server"
)

// addEvents adds events with the ids e10001, e10002 and so on, seven to a millisecond, from the start of 2100.
func addEvents(c *Client, n int) {
	c.DB.Exec(c.T, fmt.Sprintf(`WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d)
		INSERT INTO mintmark_events (id, type, at, actor_id, user_id, ip, user_agent, details)
		SELECT 'e' || (10000 + i), 'user.unlocked', 4102444800000 + i / 7, 'cli', 'gone', '', '', '{}' FROM n`, n))
}

// readCSV gives each row by its columns' names.
func readCSV(t *testing.T, r *Response) (rows []map[string]string) {
	t.Helper()
	text, marked := strings.CutPrefix(r.Want(200).HasHeader("Content-Type", "text/csv; charset=utf-8").HasHeader("Cache-Control", "no-store").Body, "\uFEFF")
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	Check(t, err)
	Equal(t, marked, true)
	Equal(t, records[0], strings.Fields("at type user actor ip user_agent details user_id actor_id id"))
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestDownloadingTheAuditLog(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root, ada := p.Register("root"), p.Register("=ada")
		const name = `Zoë, "山田";=cmd|' /C calc'!A0`
		ada.Do("PATCH", Auth+"/me", J{"name": name}).Want(200)
		agents := map[string]string{"=1+1": "'=1+1", "＠SUM(A1)": "'＠SUM(A1)", `x";-2,3`: `x";'-2,3`, "007": "'007"}
		for agent, want := range agents {
			p.TryLogin("=ada", "a wrong password", Header("User-Agent", agent))
			newest := readCSV(t, root.Get(Admin+"/audit.csv?type=login.failed"))[0]
			Equal(t, []string{newest["user_agent"], newest["user"], newest["user_id"], newest["ip"]}, []string{want, "'=ada@example.com", ada.ID, "127.0.0.1"})
		}
		whole := root.Get(Admin + "/audit.csv")
		if formula := regexp.MustCompile(`(?m)(^|[,;])[ "]*[=+@＠-].*`).FindString(whole.Body); formula != "" {
			t.Errorf("a cell starts at %s", formula)
		}

		v := p.SignedIn("root")
		v.Open("/admin/audit?user=%3Dada@example.com&type=user.updated&since=2020-01-01&until=2099-12-31")
		rows := readCSV(t, v.Press("Download CSV"))
		Equal(t, len(rows), 1)
		Parse(t, rows[0]["details"]).Has("name", name)
		WantText(t, v.Page.Header.Get("Content-Disposition"), "attachment; filename=audit-", ".csv")
		root.Get(Admin+"/audit?type=user.updated").Has("items.0.id", rows[0]["id"], "items.0.at", rows[0]["at"])

		t.Log("a download is recorded, and one that did not happen is not")
		v.Do("HEAD", "/admin/audit.csv", nil).Want(200)
		v.Open("/admin/audit.csv?until=soon").Want(400).HasHeader("Content-Disposition", "").Says("Until must be")
		root.Get(Admin+"/audit.csv?since=then&until=soon").Invalid("since", "until")
		root.Get(Admin+"/audit?type=audit.exported").Has("items.0.actor_id", root.ID, "items.0.user_id", "",
			"items.0.details", J{"user_id": ada.ID, "type": "user.updated", "since": "2020-01-01", "until": "2099-12-31"})
		Equal(t, len(readCSV(t, v.Open("/admin/audit.csv?user=a+mistyped+password"))), 0)
		root.Get(Admin+"/audit?type=audit.exported").Has("items.0.details", J{"events": "0"})

		addEvents(p.Client, 1000)
		rows = readCSV(t, root.Get(Admin+"/audit.csv?since=2100-01-01&until=2100-01-01"))
		Equal(t, len(rows), 1000)
		for i, row := range rows {
			Equal(t, row["id"], fmt.Sprint("e", 11000-i))
		}
		const early = "/audit?user_id=gone&until=2100-01-01T00:00:00.001Z&limit=4&cursor="
		first := root.Get(Admin+early).Has("items.*.id", []string{"e10006", "e10005", "e10004", "e10003"})
		root.Get(Admin+early+first.Str("next_cursor")).Has("items.*.id", []string{"e10002", "e10001"}, "next_cursor", nil)
		root.Get(Admin+early+root.Get(Admin+"/audit").Str("next_cursor")).Has("items.0.id", "e10006")
		root.Get(Admin+"/audit?user_id=gone&until=2099-12-31").Has("items", []any{})
		root.Get(Admin+"/audit?until=1970-01-01T00:00:00Z").Has("items", []any{})
		root.Get(Admin + "/audit?since=2030-01-02&until=2030-01-01").Invalid("until")
	})
}

// interrupted runs something when an answer has begun.
type interrupted struct {
	http.ResponseWriter
	meanwhile func()
}

func (w interrupted) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w interrupted) Write(p []byte) (int, error) {
	defer w.meanwhile()
	return w.ResponseWriter.Write(p)
}

// downloadWhile reads the log from a second listener, whose write timeout on HTTP/1 has passed before it answers.
func downloadWhile(s *Server, token string, http2 bool, meanwhile func()) (string, error) {
	handler, begun, resume := server.New(server.Params{App: s.App}), make(chan struct{}), make(chan struct{})
	wait := sync.OnceFunc(func() {
		close(begun)
		<-resume
	})
	listener := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { handler.ServeHTTP(interrupted{w, wait}, r) }))
	if listener.EnableHTTP2 = http2; http2 {
		listener.StartTLS()
	} else {
		listener.Config.WriteTimeout = time.Nanosecond
		listener.Start()
	}
	defer listener.Close()
	request, err := http.NewRequest(http.MethodGet, listener.URL+Admin+"/audit.csv?user_id=gone", nil)
	Check(s.T, err)
	Bearer(token)(request)
	var body []byte
	var reading sync.WaitGroup
	reading.Go(func() {
		var response *http.Response
		if response, err = listener.Client().Do(request); err == nil {
			defer response.Body.Close()
			body, err = io.ReadAll(response.Body)
		}
	})
	func() {
		defer close(resume)
		<-begun
		meanwhile()
	}()
	reading.Wait()
	return string(body), err
}

func TestADownloadThatStopsCannotPassForWhole(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		root := s.Register("root")
		staff, machine := root.Staff("admin", admin), MachineToken(s.Client, "mintmark:admin")
		addEvents(s.Client, 501)
		stops := func(token string, http2 bool, meanwhile func()) {
			t.Helper()
			body, err := downloadWhile(s, token, http2, meanwhile)
			if err == nil || strings.Contains(body, "e10001") {
				t.Fatalf("the download went on, and ended with %v", err)
			}
			if !http2 { // a reset stream may drop what came before it
				WantText(t, body, "e10002", "INCOMPLETE")
				if _, err := csv.NewReader(strings.NewReader(body)).ReadAll(); err == nil {
					t.Error("what arrived is a good CSV file")
				}
			}
		}
		stops(staff.Access, false, func() { root.Do("PATCH", UserPath(staff), J{"role": moderator}).Want(200) })
		second := s.Login("root")
		stops(second.Access, true, func() { s.Post(Auth+"/logout", J{"refresh_token": second.Refresh}).Want(200) })
		stops(root.Access, false, func() { s.DB.Exec(t, "ALTER TABLE mintmark_events RENAME TO away") })
		s.DB.Exec(t, "ALTER TABLE away RENAME TO mintmark_events")

		finishes := func(token string, meanwhile func()) {
			t.Helper()
			body, err := downloadWhile(s, token, false, meanwhile)
			Check(t, err)
			Equal(t, strings.Count(body, "\r\n"), 502)
		}
		finishes(machine, func() {})
		stops(machine, false, func() { s.Clock.Advance(2 * time.Hour) })
		finishes(root.Rotate().Access, func() { s.Clock.Advance(2 * time.Hour) })
	})
}
