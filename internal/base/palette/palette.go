// Package palette makes the colours of pages and mail from one brand colour. Whatever that is, text meets WCAG AA
// on every surface, and so do the outlines of controls.
package palette

import (
	"fmt"
	"strings"
)

// WCAG 2.2 §1.4.3 and §1.4.11.
const (
	textContrast    = 4.5
	outlineContrast = 3
)

const (
	// greyChroma is the least at which a colour is seen to have a hue.
	greyChroma = 0.03
	// standInForRed tells of success where the brand's colour would pass for an error.
	standInForRed Color = 0x1d63c9
)

// Palette is a brand's colours in both themes.
type Palette struct {
	Brand       Color
	Light, Dark Theme
}

// Theme has a value for each colour variable of web/assets/base.css.
type Theme struct {
	Page, Surface, Text, Muted, Line, Edge    Color
	Accent, AccentSoft, Success, SuccessSoft  Color
	Danger, DangerSoft, Caution, CautionSoft  Color
	Button, OnButton, ButtonEdge, ButtonHover Color
}

// recipe is what a theme is before it has a brand.
type recipe struct {
	Theme
	// softLightness and softChroma are those of a tinted surface, in OKLCH.
	softLightness, softChroma float64
	// greyLightness is for one with no tint, which nothing else sets off from the page.
	greyLightness float64
	// shadeContrast is for a colour that has to change anyway. On a dark surface, the bare minimum looks dim.
	shadeContrast float64
}

// New gives greys no tint, so that they suit any brand.
func New(brand Color) *Palette {
	light := recipe{softLightness: 0.955, softChroma: 0.03, greyLightness: 0.925, shadeContrast: 4.8, Theme: Theme{
		Page: 0xf4f4f4, Surface: white, Text: 0x1c1c1c, Muted: 0x5e5e5e, Line: 0xe0e0e0, Edge: 0x888888,
		Danger: 0xb02a20, DangerSoft: 0xfdedeb, Caution: 0xa86500, CautionSoft: 0xfff4d9,
	}}
	dark := recipe{softLightness: 0.3, softChroma: 0.045, greyLightness: 0.31, shadeContrast: 6.5, Theme: Theme{
		Page: 0x121212, Surface: 0x1e1e1e, Text: 0xececec, Muted: 0xababab, Line: 0x343434, Edge: 0x787878,
		Danger: 0xff9c92, DangerSoft: 0x3a1d1a, Caution: 0xf2b84b, CautionSoft: 0x362a10,
	}}
	success := brand
	if brand.chroma() >= greyChroma/2 && hueDistance(brand, light.Danger) < 55 {
		success = standInForRed
	}
	return &Palette{Brand: brand, Light: light.with(brand, success), Dark: dark.with(brand, success)}
}

func (r recipe) with(brand, success Color) Theme {
	t := r.Theme
	t.AccentSoft, t.SuccessSoft = r.soft(brand), r.soft(success)
	surfaces := []Color{t.Surface, t.Page, t.AccentSoft, t.SuccessSoft, t.DangerSoft, t.CautionSoft}
	t.Accent, t.Success = r.readable(brand, surfaces), r.readable(success, surfaces)

	t.Button = brand
	if brand.chroma() < greyChroma && contrast(brand, t.Surface) < 1.5 {
		t.Button = t.Text // with only an outline to show it, it would look like a secondary button
	}
	t.OnButton, t.ButtonEdge, t.ButtonHover = t.Button.Label(), t.Button, hovered(t.Button)
	if behind := surfaces[:2]; !t.Button.standsOut(outlineContrast, behind) {
		t.ButtonEdge = t.Button.shade(outlineContrast, behind)
	}
	return t
}

func (r recipe) soft(c Color) Color {
	if c.chroma() < greyChroma {
		return c.tone(r.greyLightness, c.chroma())
	}
	return c.tone(r.softLightness, min(c.chroma(), r.softChroma))
}

func (r recipe) readable(c Color, surfaces []Color) Color {
	switch {
	case c.standsOut(textContrast, surfaces):
		return c
	case c.chroma() < greyChroma/2:
		return r.Text // a middling grey would look disabled
	default:
		return c.shade(r.shadeContrast, surfaces)
	}
}

// hovered moves away from the label's colour, unless it is so far from it that there is no room left.
func hovered(button Color) Color {
	label := button.Label()
	if contrast(button, label) > 10 {
		return button.Mix(label, 0.1)
	}
	return button.Mix(white^label, 0.15)
}

// CSS is a stylesheet that goes after base.css.
func (p *Palette) CSS() string {
	return ":root {\n" + p.Light.declarations("  ") + "}\n\n" +
		"@media (prefers-color-scheme: dark) {\n  :root {\n" + p.Dark.declarations("    ") + "  }\n}\n"
}

func (t Theme) declarations(indent string) string {
	var css strings.Builder
	for _, variable := range []struct {
		name  string
		value Color
	}{
		{"page", t.Page}, {"surface", t.Surface}, {"text", t.Text}, {"muted", t.Muted}, {"line", t.Line}, {"edge", t.Edge},
		{"accent", t.Accent}, {"on-accent", t.Accent.Label()}, {"accent-soft", t.AccentSoft},
		{"button", t.Button}, {"on-button", t.OnButton}, {"button-edge", t.ButtonEdge}, {"button-hover", t.ButtonHover},
		{"success", t.Success}, {"success-soft", t.SuccessSoft},
		{"danger", t.Danger}, {"danger-soft", t.DangerSoft}, {"caution", t.Caution}, {"caution-soft", t.CautionSoft},
	} {
		fmt.Fprintf(&css, "%s--%s: %s;\n", indent, variable.name, variable.value)
	}
	return css.String()
}
