package audit

import (
	"encoding/csv"
	"io"
	"time"

	"github.com/mintmark/mintmark/internal/base/sheet"
	"github.com/mintmark/mintmark/storage"
)

// CSVType is the media type of a download.
const CSVType = "text/csv; charset=utf-8"

// CSV writes events as a file for spreadsheets.
type CSV struct {
	out  io.Writer
	rows *csv.Writer
}

// NewCSV begins a file.
func NewCSV(out io.Writer) (*CSV, error) {
	c := &CSV{out, csv.NewWriter(out)}
	c.rows.UseCRLF = true
	return c, c.rows.Write([]string{sheet.BOM + "at", "type", "user", "actor", "ip", "user_agent", "details", "user_id", "actor_id", "id"})
}

// Add writes and flushes some events. names has addresses or usernames by id.
func (c *CSV) Add(events []storage.Event, names map[string]string) error {
	for _, e := range events {
		err := c.rows.Write([]string{
			e.At.UTC().Format(time.RFC3339), sheet.Cell(e.Type), sheet.Text(names[e.UserID]), sheet.Text(names[e.ActorID]), sheet.Cell(e.IP),
			sheet.Text(e.UserAgent), sheet.JSON(e.Details), sheet.Cell(e.UserID), sheet.Cell(e.ActorID), sheet.Cell(e.ID),
		})
		if err != nil {
			return err
		}
	}
	c.rows.Flush()
	return c.rows.Error()
}

// Spoil ends a file that could not be finished, in case a proxy hides the broken connection. A person reads the line,
// and its open quote fails a parser.
func (c *CSV) Spoil() {
	_, _ = io.WriteString(c.out, "\"INCOMPLETE: the download stopped here, and older events are missing.\r\n") // the reader may be what failed
}
