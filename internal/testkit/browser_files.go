package testkit

import (
	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// SaveFiles returns the directory that downloads go to from now on.
func (b *Tab) SaveFiles() string {
	b.T.Helper()
	dir := b.T.TempDir()
	_, err := chromedp.Call(b.Ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir})
	Check(b.T, err)
	return dir
}
