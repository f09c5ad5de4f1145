package transfer

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/google/uuid"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// BenchmarkImportAMillionUsers reports the importing process's time and peak memory.
func BenchmarkImportAMillionUsers(b *testing.B) {
	importAMillion(b, "", func(int) string { return "" })
}

// BenchmarkImportGroups puts each of a million users in one of a hundred groups, and in one of their own.
func BenchmarkImportGroups(b *testing.B) {
	importAMillion(b, ",groups", func(i int) string { return fmt.Sprintf(`,"team %d,%s"`, i%100, uuid.NewString()) })
}

func importAMillion(b *testing.B, moreColumns string, moreCells func(user int) string) {
	file, err := os.Create(filepath.Join(b.TempDir(), "users.csv"))
	Check(b, err)
	rows := bufio.NewWriter(file)
	fmt.Fprintln(rows, "id,email,username,name,email_verified,password_hash,created_at"+moreColumns)
	for i := range 1_000_000 {
		id := uuid.NewString()
		fmt.Fprintf(rows, "%s,%s.%d@example.com,%s%d,%s %s,true,$2b$10$dY3tPR0BYxP8pJKAydjp1ewPTkk/3CQkaCrCf/T/KRsJpYBmvJ0Lu,%s%s\n",
			id, id[24:30], i, id[30:], i, id[9:13], id[24:], time.Unix(1.6e9+int64(i)*60, 0).UTC().Format(time.RFC3339), moreCells(i))
	}
	Check(b, errors.Join(rows.Flush(), file.Close()))
	for _, e := range []Engine{SQLite, PostgreSQL} {
		b.Run(string(e), func(b *testing.B) {
			Binary(b)
			for b.Loop() {
				db := SQLite.Empty(b)
				if e == PostgreSQL {
					db.URL = OwnPostgres(b).URL("postgres")
				}
				cmd, began := Prepare(b, Setup{DB: db}).Command("users", "import", file.Name()), time.Now()
				out, _ := cmd.CombinedOutput()
				WantText(b, string(out), "Imported 1000000 users")
				b.ReportMetric(time.Since(began).Seconds(), "seconds")
				b.ReportMetric(float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MiB")
			}
		})
	}
}
