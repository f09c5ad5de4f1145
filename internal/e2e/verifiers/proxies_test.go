package verifiers

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

var (
	nginx = kind{name: "nginx", proxy: func(t testing.TB, dir string, example func(string) string, _ string) *exec.Cmd {
		return Nginx(t, dir, "include "+example("nginx.conf")+";")
	}}
	caddy = kind{name: "caddy", proxy: func(t testing.TB, dir string, example func(string) string, _ string) *exec.Cmd {
		conf := "{\n\tadmin off\n}\nimport " + example("Caddyfile") + "\n"
		Check(t, os.WriteFile(filepath.Join(dir, "main.conf"), []byte(conf), 0o600))
		return exec.Command(Program(t, "caddy", "caddy"), "run", "--config", "main.conf", "--adapter", "caddyfile")
	}}
	traefik = kind{name: "traefik", proxy: func(t testing.TB, _ string, example func(string) string, addr string) *exec.Cmd {
		program, found := FindProgram("traefik")
		if !found { // not Missing, because Debian has no package of it
			t.Skip("skipped, because traefik is missing: put version 3 on PATH")
		}
		return exec.Command(program, "--entrypoints.web.address="+addr, "--providers.file.filename="+example("traefik-routes.yaml"),
			"--global.checknewversion=false", "--global.sendanonymoususage=false")
	}}

	proxies = []kind{nginx, caddy, traefik}
)

// proxyCommand runs an example from the manual, with other ports, before an app that answers with what it was sent.
func (k kind) proxyCommand(t testing.TB, p *Process, addr string) *exec.Cmd {
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.Copy(io.Discard, r.Body)
		said := J{}
		for name, values := range r.Header {
			if value := strings.Join(values, "|"); strings.HasPrefix(strings.ToLower(strings.ReplaceAll(name, "_", "-")), "x-auth-") && value != "" {
				said[name] = value
			}
		}
		_ = json.NewEncoder(w).Encode(J{"sub": r.Header.Get("X-Auth-Subject"), "headers": said, "request": fmt.Sprint(r.Method, " ", r.RequestURI, " ", body)})
	}))
	t.Cleanup(app.Close)
	dir := t.TempDir()
	ports := strings.NewReplacer("127.0.0.1:8080", p.Addr, "127.0.0.1:8081", app.Listener.Addr().String(), ":8083", addr[strings.Index(addr, ":"):])
	cmd := k.proxy(t, dir, func(file string) string {
		example, err := os.ReadFile(filepath.Join(Root(), "docs", "examples", "proxy", file))
		Check(t, err)
		Check(t, os.WriteFile(filepath.Join(dir, file), []byte(ports.Replace(string(example))), 0o600))
		return filepath.Join(dir, file)
	}, addr)
	cmd.Dir, cmd.Env = dir, []string{"HOME=" + dir}
	return cmd
}

func TestWhatTheAppBehindAProxyIsTold(t *testing.T) {
	t.Parallel()
	each(t, SQLite, proxies, func(t *testing.T, p *Process, k kind) {
		root, ada := p.Register("root"), p.Register("ada")
		a := k.start(t, p)
		lies := func(r *http.Request) {
			for _, name := range append(told, "X_Auth_Role", "X-Auth_Email", "x_auth-groups") {
				r.Header[name] = []string{"made up", "twice"}
			}
		}
		mine := J{"X-Auth-Subject": ada.ID, "X-Auth-Client": "app", "X-Auth-Scope": ada.Claims().Str("scope"), "X-Auth-Role": "USER"}
		p.Get(a.url+"/hello?role=OPERATOR&audience=x", Bearer(ada.Access), lies).Want(200).Has("headers", mine, "request", "GET /hello?role=OPERATOR&audience=x 0")
		p.Post(a.url+"/hello", strings.Repeat("x", 500_000), Bearer(ada.Access)).Want(200).Has("request", "POST /hello 500000")
		p.Do("OPTIONS", a.url+"/hello", nil, Header("Origin", "https://app.example.com"), Header("Access-Control-Request-Method", "GET")).Want(401)
		for _, path := range []string{"/admin", "/admin/", "/ADMIN/users", "/%61dmin", "//admin", "/admin?role=USER"} {
			p.Get(a.url+path, Bearer(ada.Access), lies).Want(403)
		}
		// A proxy may refuse these, or mend them.
		for _, path := range []string{"/hello/../admin", "/admin/..", "/admin/../hello", "/admin/..%2fhello", "/admin%2F%2E%2e/hello"} {
			if r := p.Get(a.url+path, Bearer(ada.Access)); r.Status != 400 && r.Status != 403 && strings.Contains(r.Want(200).Str("request"), "admin") {
				t.Errorf("a USER's %s reached the app as %s", path, r.Str("request"))
			}
		}
		if r := p.Get(a.url+"/hello", Bearer(ada.Access), Header("Connection", "x-auth-role, X-Auth-Scope")); r.Status != 400 {
			r.Want(200).Has("headers", mine)
		}

		var groups []string
		for i := range 5 { // 1.9 KiB, and three times that when encoded
			name := fmt.Sprint(i, strings.Repeat("語", 127))
			id := root.Post(Admin+"/groups", J{"name": name}).Want(201).Str("id")
			root.Do("PUT", Admin+"/groups/"+id+"/members/"+ada.ID, nil).Want(200)
			groups = append(groups, url.PathEscape(name))
		}
		p.Get(a.url+"/hello", Bearer(ada.Rotate().Access)).Want(200).Has("headers.X-Auth-Groups", strings.Join(groups, ","))

		p.Stop(os.Kill)
		request, _ := http.NewRequest(http.MethodGet, a.url+"/hello", nil)
		Bearer(ada.Access)(request)
		answer, err := p.HTTP.Do(request) // because Get allows no 500
		Check(t, err)
		Check(t, answer.Body.Close())
		Equal(t, answer.StatusCode, map[string]int{"nginx": 503, "caddy": 502, "traefik": 500}[k.name])
	})
}
