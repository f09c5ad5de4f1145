package testkit

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// Tab is a tab of headless Chromium.
type Tab struct {
	T   testing.TB
	Ctx context.Context
}

// unusedFeatures has chromedp's own two, a new frame for each page, and the parts of the window that Chromium draws as
// web pages or loads ahead. They are not part of the web platform, and they take over half of a test's time.
const unusedFeatures = "Translate,BlinkGenPropertyTrees,RenderDocument," +
	"InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,SpareRendererForSitePerProcess"

// NewBrowser starts Chromium with an empty profile, which can reach nothing but loopback.
func NewBrowser(t testing.TB) *Tab {
	t.Helper()
	Node(t, "package.json") // for axe-core
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(Program(t, "chromium", "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-features", unusedFeatures),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	return (&Tab{t, ctx}).NewTab()
}

// NewTab shares the browser's cookies and storage.
func (b *Tab) NewTab() *Tab {
	b.T.Helper()
	ctx, closeTab := chromedp.NewContext(b.Ctx)
	b.T.Cleanup(closeTab)
	Check(b.T, chromedp.Do(ctx))
	return (&Tab{b.T, ctx}).OnEachPage(withoutAutofill)
}

// OnEachPage runs a script before those of every page that the tab opens from now on.
func (b *Tab) OnEachPage(script string) *Tab {
	b.T.Helper()
	_, err := chromedp.Call(b.Ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
	Check(b.T, err)
	return b
}

func (b *Tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.T.Helper()
	ctx, cancel := context.WithTimeout(b.Ctx, patience)
	defer cancel()
	Check(b.T, chromedp.Do(ctx, steps...))
}

func (b *Tab) tryEval(script string) (string, error) {
	ctx, cancel := context.WithTimeout(b.Ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[string]("(async () => JSON.stringify(await ("+script+") ?? null))()", chromedp.EvalAwaitPromise))
}

// Eval awaits an expression, and returns its value.
func (b *Tab) Eval(script string) *Response {
	b.T.Helper()
	result, err := b.tryEval(script)
	Check(b.T, err)
	return Parse(b.T, result)
}

// Until waits, across navigations, until an expression is true.
func (b *Tab) Until(script string) {
	b.T.Helper()
	if poll(func() bool {
		result, _ := b.tryEval("document.readyState === 'complete' && !window.leaving && Boolean(await (" + script + "))")
		return result == "true"
	}) != nil {
		b.T.Fatalf("timed out waiting for %s on %s", script, b.Eval("[location.href, document.body.innerText]"))
	}
}

func quote(s string) string {
	quoted, _ := json.Marshal(s)
	return string(quoted)
}

// Sees waits for some text on the page.
func (b *Tab) Sees(text string) *Tab {
	b.T.Helper()
	b.Until("document.body.innerText.includes(" + quote(text) + ")")
	return b
}

// Open does not wait for a page that moves on by itself; follow it with Sees.
func (b *Tab) Open(address string) *Tab {
	b.T.Helper()
	b.leave()
	_, err := chromedp.Call(b.Ctx, page.Navigate, page.NavigateParams{URL: address})
	Check(b.T, err)
	return b
}

// leave marks the document, so that nothing that follows mistakes it for the next one.
func (b *Tab) leave() { b.Eval("window.leaving = true") }

// Type replaces what is in the input with this label, from the keyboard.
func (b *Tab) Type(label, text string) *Tab {
	b.T.Helper()
	input := "[...document.querySelectorAll('label')].find(l => l.innerText.startsWith(" + quote(label) + "))?.control"
	b.Until(input + "?.checkVisibility()")
	b.toFront()
	b.Eval("(input => { input.focus(); input.value = '' })(" + input + ")")
	b.do(chromedp.KeyEvent(text))
	return b
}

// toFront comes before input, which a tab in the background does not take.
func (b *Tab) toFront() {
	b.T.Helper()
	_, err := chromedp.Call(b.Ctx, page.BringToFront, cdp.Empty{})
	Check(b.T, err)
}

// Enter submits the form that has the focus, from the keyboard.
func (b *Tab) Enter() *Tab {
	b.T.Helper()
	b.leave()
	b.do(chromedp.KeyEvent("\r"))
	return b
}

// Press clicks a button or link that leads to another page.
func (b *Tab) Press(label string) *Tab {
	b.T.Helper()
	return b.click(label, true)
}

// Click clicks something that acts within the page.
func (b *Tab) Click(label string) *Tab {
	b.T.Helper()
	return b.click(label, false)
}

func (b *Tab) click(label string, leaves bool) *Tab {
	b.T.Helper()
	b.Aim(label, leaves)()
	return b
}

// Aim finds a button or link, and returns a click on its place. That works even while the next page is loading.
func (b *Tab) Aim(label string, leaves bool) (click func()) {
	b.T.Helper()
	target := "[...document.querySelectorAll('button'), ...document.querySelectorAll('a')].find(e => e.checkVisibility() && [e.innerText.trim(), e.ariaLabel].includes(" + quote(label) + "))"
	b.Until(target)
	b.toFront()
	at := b.Eval("(e => { e.scrollIntoView({block: 'center'}); const r = e.getClientRects()[0]; return [r.x + r.width/2, r.y + r.height/2] })(" + target + ")")
	if leaves {
		b.leave()
	}
	return func() {
		b.T.Helper()
		b.do(chromedp.MouseClickXY(float64(at.Int("0")), float64(at.Int("1"))))
	}
}

// Inspect holds the page to axe-core, and to the width of the screen, on a phone and a desktop in both themes.
// It checks the colours again with a pale and a dark brand, each in both themes and at both widths.
// With SCREENSHOTS set to a directory, it saves a picture of each.
func (b *Tab) Inspect(name string) *Tab {
	b.T.Helper()
	axe, err := os.ReadFile(filepath.Join(Root(), "node_modules", "axe-core", "axe.min.js"))
	Check(b.T, err)
	b.Until("true")
	b.Eval("void (0, () => {" + string(axe) + "\n})()")
	for _, look := range []struct {
		theme string
		width int64
		brand string
	}{{"dark", 375, PaleBrand}, {"light", 375, DarkBrand}, {"dark", 1100, DarkBrand}, {"light", 1100, PaleBrand}} {
		_, err := chromedp.Call(b.Ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: look.theme}}})
		Check(b.T, err)
		b.do(chromedp.EmulateViewport(look.width, 720))
		found := b.Eval(violations("") + `.then(found => found.concat(document.documentElement.scrollWidth > innerWidth ? ['wider than the screen'] : []))`)
		if found.Body != "[]" {
			b.T.Errorf("%s, %s at %d px: %s", name, look.theme, look.width, found.Body)
		}
		if found := b.violationsIn(look.brand); found != "" {
			b.T.Errorf("%s, %s at %d px, with theme.color %s: %s", name, look.theme, look.width, look.brand, found)
		}
		if dir := os.Getenv("SCREENSHOTS"); dir != "" {
			picture, err := chromedp.Run(b.Ctx, chromedp.FullScreenshot(100))
			Check(b.T, err)
			Check(b.T, os.WriteFile(filepath.Join(dir, fmt.Sprintf("%s-%s-%d.png", strings.ReplaceAll(name, " ", "-"), look.theme, look.width)), picture, 0o644))
		}
	}
	return b
}
