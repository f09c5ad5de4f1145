package console

import (
	"strings"

	"github.com/mintmark/mintmark/internal/base/event"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// eventFilter takes the user as an id, address or username. The id of a deleted user works too.
func eventFilter(v *pages.Visit) (audit.Filter, error) {
	filter := audit.Filter{UserID: strings.TrimSpace(v.Form.Get("user")), Type: v.Form.Get("type"), Since: v.Form.Get("since"), Until: v.Form.Get("until")}
	if filter.UserID == "" {
		return filter, nil
	}
	id, err := staff(v).Resolve(v.Ctx, filter.UserID)
	if fault.Is(err, fault.NotFound) {
		return filter, nil
	}
	filter.UserID = id
	return filter, err
}

func AuditLog(v *pages.Visit) error {
	filter, err := eventFilter(v)
	if err != nil {
		return err
	}
	filters := []string{"user", "type", "since", "until"}
	list, err := staff(v).Events(v.Ctx, filter, tablePage(v))
	events, err := newTable(v, auditPath, filters, list, err)
	if err != nil {
		return err
	}
	names, err := staff(v).Names(v.Ctx, events.Items)
	if err != nil {
		return err
	}
	return renderConsole(v, auditPath, "audit", "Audit log", struct {
		table[audit.Event]
		Names    map[string]string
		Types    []string
		Download string
	}{events, names, event.Types(), withFilters(v, auditPath+".csv", filters)})
}

func DownloadAuditLog(v *pages.Visit) error {
	filter, err := eventFilter(v)
	if err != nil {
		return err
	}
	export, err := staff(v).ExportEvents(filter, "")
	if err != nil {
		return err
	}
	return v.Attach(export.FileName(), audit.CSVType, export.WriteCSV)
}
