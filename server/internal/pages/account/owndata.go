package account

import (
	"context"
	"io"

	"github.com/mintmark/mintmark/server/internal/pages"
)

const (
	exportPath = "/account/export"
	// passPurpose seals a session's id into the download's URL, so that no other site's link can start one.
	passPurpose = "own data"
)

// RequestData only leads to the download, so a double click makes one file and no stored answer holds it.
func RequestData(v *pages.Visit) error {
	return v.GoTo(pages.WithQuery(exportPath, "pass", v.Box.Seal(passPurpose, []byte(v.Me.ID))))
}

func DownloadData(v *pages.Visit) error {
	if v.Failure != nil {
		return Profile(v)
	}
	if sid, _ := v.Box.Open(passPurpose, v.Query("pass")); string(sid) != v.Me.ID || !v.Opened() {
		return v.GoTo(profilePath)
	}
	return v.OrSignInAgain(profilePath, v.Attach(v.OwnData.FileName(), "application/json", func(ctx context.Context, w io.Writer) error { return v.OwnData.Write(ctx, v.Me, w) }))
}
