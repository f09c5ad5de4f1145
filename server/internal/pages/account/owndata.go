package account

import (
	"context"
	"io"

	"github.com/mintmark/mintmark/server/internal/pages"
)

const exportPath = "/account/export"

// RequestData only leads to the download, so a double click makes one file and no stored answer holds it.
func RequestData(v *pages.Visit) error {
	return v.GoTo(pages.WithQuery(exportPath, "pass", v.Pass(exportPath)))
}

func DownloadData(v *pages.Visit) error {
	if v.Failure != nil {
		return Profile(v)
	}
	if !v.HasPass(exportPath) {
		return v.GoTo(profilePath)
	}
	return v.OrSignInAgain(profilePath, v.Attach(v.OwnData.FileName(), "application/json", func(ctx context.Context, w io.Writer) error { return v.OwnData.Write(ctx, v.Me, w) }))
}
