package packaging

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func (g *guide) inProduction(browser *Tab) {
	t, project := g.t, g.dir
	db, mail := PostgreSQL.Empty(t), &SMTP{Addr: FreeAddr(), Password: "mail-password"}
	mail.Start(t)
	front := newFront(t, g.app)
	g.standIns = append(g.standIns, "https://id.example.com", front.issuer, "https://app.example.com", front.app,
		"postgres://mintmark:PASSWORD@db.example.com/mintmark", db.URL, "PASSWORD@smtp.example.com:587", mail.Password+"@"+mail.Addr)
	g.dir, g.environ = t.TempDir(), append(g.environ, front.environ()...)
	g.run("PATH="+filepath.Dir(Program(t, "pg_dump", "postgresql"))+":$PATH", "")

	g.run(g.next("sh"), "")
	g.save("yaml")
	g.sees(g.run(g.next("sh"), ""))

	stopServer := g.start(g.next("sh"), g.next("text"), g.server)
	nginxConf := g.local(manual(t, g.told("(", "examples/deploy/nginx.conf", ")")))
	front.load(nginxConf)
	g.sees(g.run(g.next("sh"), ""))
	Equal(t, mail.Wait(t, 1)[0].To, "you@example.com")

	WantText(t, g.run(`curl `+front.issuer+`/api/v1/auth/register -d '{"email":"first@example.com","password":"`+Password+`"}'`, ""), "signup_closed")
	g.sees(g.run(g.next("sh"), Password+"\n"))
	b := front.tab(browser)
	g.openTheConsole(b)
	b.Press(g.label("Users")).Press(g.label("Invitations")).Type("Email", "ada@example.com").Enter()
	Eventually(t, "the invitation arrives", func() bool {
		return slices.ContainsFunc(mail.Wait(t, 2), func(m *Mail) bool { return m.To == "ada@example.com" && strings.HasPrefix(m.Link, front.issuer) })
	})

	g.moveTheApp(project)
	b.Open(g.link("https://app.example.com/")).Sees("Not signed in").Press(g.label("Sign in"))
	g.callTheAPI(b)

	Equal(t, g.run(g.next("sh"), ""), "")
	restored := PostgreSQL.Empty(t)
	g.run("pg_restore --no-owner --single-transaction --dbname='"+restored.URL+"' mintmark.dump", "")
	Equal(t, restored.Count(t, "mintmark_users WHERE role = 'OPERATOR'"), 1)

	g.start(g.next("sh"), g.next("text"), g.replica)
	front.load(strings.Replace(nginxConf, "upstream mintmark {\n", "upstream mintmark {\n"+g.next("nginx"), 1))
	stopServer()
	g.sees(g.run(g.next("sh"), ""))
	g.callTheAPI(b.Open(front.app))
	g.signOut(b)
	Equal(t, db.Count(t, "mintmark_sessions"), 0)
}

func (g *guide) openTheConsole(b *Tab) {
	b.Open(g.link("https://id.example.com/admin")).Type("Email or username", "you@example.com").Type("Password", Password).Enter()
	seed := b.Press("Set up an authenticator app").Sees("Scan this").Eval("[secret.innerText]").Str("0")
	phone := Authenticator{Secret: strings.ReplaceAll(seed, " ", "")}
	b.Type("Code", phone.At(time.Now())).Enter().Press("I have saved them").Sees("Sign-ins by day")
	// Of the steps that the overview lists, only that one is left which a host under .localhost cannot meet.
	WantText(g.t, b.Eval("[document.body.innerText]").Str("0"), "Before production: 1 of 4 left", "A public issuer\nto do")
}

// moveTheApp edits the project's files as the page says, and runs it again.
func (g *guide) moveTheApp(project string) {
	for _, name := range []string{g.code("main.go"), g.code("index.html")} {
		file := filepath.Join(project, name)
		source, err := os.ReadFile(file)
		Check(g.t, err)
		moved := strings.ReplaceAll(string(source), g.code("http://localhost:8080"), g.code("https://id.example.com"))
		Check(g.t, os.WriteFile(file, []byte(regexp.MustCompile(`.*TOKEN=.*\n`).ReplaceAllString(moved, "")), 0o600))
	}
	g.start("cd '"+project+"'\n"+g.runApp, g.appRuns, g.app)
}
