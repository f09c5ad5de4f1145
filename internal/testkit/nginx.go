package testkit

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Nginx returns a command that runs nginx with these directives in its http block. It is one process, and keeps its files in dir.
func Nginx(t testing.TB, dir, directives string) *exec.Cmd {
	t.Helper()
	conf := "daemon off; master_process off; pid nginx.pid; events {}\nhttp {\naccess_log off;\n"
	for _, buffer := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		conf += fmt.Sprintf("%[1]s_temp_path %[1]s;\n", buffer)
	}
	Check(t, os.WriteFile(filepath.Join(dir, "main.conf"), []byte(conf+directives+"\n}"), 0o600))
	return exec.Command(Program(t, "nginx", "nginx"), "-p", dir, "-c", "main.conf", "-e", "stderr")
}
