package testkit

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Apache is how a test configures Apache with mod_auth_openidc.
type Apache struct {
	Addr string
	// Directives follow those that load the modules and listen.
	Directives string
	// Files maps each path that is served to its content.
	Files map[string]string
	Env   []string
}

// StartApache runs Debian's Apache until the test ends. It reads none of the system's configuration.
func StartApache(t testing.TB, a Apache) *Daemon {
	t.Helper()
	const modules = "/usr/lib/apache2/modules"
	program := Program(t, "apache2", "apache2-bin")
	if _, err := os.Stat(modules + "/mod_auth_openidc.so"); err != nil {
		Missing(t, "mod_auth_openidc", "install the libapache2-mod-auth-openidc package")
	}
	dir, err := sharedDir() // nobody, whom it runs as, cannot enter a test's own
	Check(t, err)
	var conf strings.Builder
	for _, module := range []string{"mpm_event", "authn_core", "authz_core", "authz_user", "auth_openidc"} {
		fmt.Fprintf(&conf, "LoadModule %[1]s_module %[2]s/mod_%[1]s.so\n", module, modules)
	}
	fmt.Fprintf(&conf, "Listen %[1]s\nServerName %[1]s\nDefaultRuntimeDir .\nPidFile apache.pid\nErrorLog error.log\nDocumentRoot site\n%[2]s", a.Addr, a.Directives)
	Check(t, os.WriteFile(filepath.Join(dir, "apache.conf"), []byte(conf.String()), 0o644))
	for path, content := range a.Files {
		file := filepath.Join(dir, "site", path)
		Check(t, os.MkdirAll(filepath.Dir(file), 0o755))
		Check(t, os.WriteFile(file, []byte(content), 0o644))
	}
	t.Cleanup(func() {
		if log, _ := os.ReadFile(filepath.Join(dir, "error.log")); t.Failed() {
			t.Logf("Apache's log:\n%s", log)
		}
	})
	// -X keeps it to one process, so that none is left behind when it is killed.
	cmd := Unprivileged(exec.Command(program, "-X", "-d", dir, "-f", "apache.conf"), dir)
	cmd.Env = append([]string{"TMPDIR=" + dir}, a.Env...)
	return Background(t, cmd, a.Addr)
}
