package testkit

import (
	"slices"
	"sync"
	"testing"
)

// Neither brand colour would do as it is: one is lost on a light card, and the other on a dark one.
const (
	PaleBrand = "#ffe97a"
	DarkBrand = "#14215c"
)

var brandSheets = struct {
	sync.Mutex
	byColor map[string]string
}{byColor: map[string]string{}}

// brandSheet is the stylesheet of a server that has this theme.color. One is started for the first test that asks.
func brandSheet(t testing.TB, color string) string {
	t.Helper()
	brandSheets.Lock()
	defer brandSheets.Unlock()
	if brandSheets.byColor[color] == "" {
		s := Start(t, Setup{DB: SQLite.Ready(t), YAML: "theme: {color: '" + color + "'}"})
		brandSheets.byColor[color] = s.Get("/assets/theme.css").Want(200).Body
	}
	return brandSheets.byColor[color]
}

// violations is an expression for the serious findings of axe-core, which the page has loaded.
func violations(options string) string {
	return `axe.run({resultTypes: ['violations'], ` + options + `}).then(r => r.violations.filter(v => ['serious', 'critical'].includes(v.impact))
		.map(v => v.id + ': ' + v.nodes.map(n => n.html).join(' ')))`
}

// textLooks is an expression for each way in which the page draws text: its colour, size and line, and all that is behind it.
const textLooks = `[...new Set([...document.body.querySelectorAll("*")].filter(e => e.checkVisibility() &&
	(e.matches("input, select, textarea") || [...e.childNodes].some(n => n.nodeType === Node.TEXT_NODE && n.data.trim()))).map(e => {
	const own = getComputedStyle(e), look = new Set([own.font, own.textDecorationLine]);
	for (let around = e; around; around = around.parentElement) {
		const style = getComputedStyle(around);
		look.add([style.color, style.background, style.opacity, style.filter].join());
	}
	return [e.matches("a"), ...look].join();
}))]`

// passedLooks are those of the pages that have passed. Most pages have no other, and axe is slow.
var passedLooks sync.Map

// violationsIn runs the rules that colours can break, with the page in a brand's colours for that long. It is empty if they hold.
func (b *Tab) violationsIn(color string) string {
	b.T.Helper()
	defer b.Eval("document.adoptedStyleSheets = []")
	b.Eval("(sheet => { sheet.replaceSync(" + quote(brandSheet(b.T, color)) + "); document.adoptedStyleSheets = [sheet] })(new CSSStyleSheet())")
	looks := slices.DeleteFunc(b.Eval(textLooks).JSON.([]any), func(look any) bool {
		_, passed := passedLooks.Load(look)
		return passed
	})
	if len(looks) == 0 {
		return ""
	}
	if found := b.Eval(violations(`runOnly: ['color-contrast', 'link-in-text-block']`)); found.Body != "[]" {
		return found.Body
	}
	for _, look := range looks {
		passedLooks.Store(look, true)
	}
	return ""
}
