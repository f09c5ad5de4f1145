package palette

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/mintmark/mintmark/web"
)

// brands has a lattice through the cube with its corners and faces, and the colours near each grey, where the rules change.
func brands() (all []Color) {
	for r := Color(0); r < 256; r += 15 {
		for g := Color(0); g < 256; g += 15 {
			for b := Color(0); b < 256; b += 15 {
				all = append(all, r<<16|g<<8|b)
			}
		}
	}
	for level := range Color(256) {
		grey := level * 0x010101
		all = append(all, grey, grey.Mix(0xff0000, 0.04), grey.Mix(0xff0000, 0.08), grey.Mix(0x0000ff, 0.06), grey.Mix(0xffff00, 0.06))
	}
	return all
}

func distance(a, b Color) float64 {
	l1, a1, b1 := a.exact().OkLab()
	l2, a2, b2 := b.exact().OkLab()
	return math.Hypot(l1-l2, math.Hypot(a1-a2, b1-b2))
}

func TestContrastIsWCAGs(t *testing.T) {
	for color, want := range map[Color]float64{black: 21, white: 1, 0x767676: 4.54, 0x777777: 4.48, 0xff0000: 4, 0x00ff00: 1.37, 0x0000ff: 8.59} {
		if got := contrast(color, white); math.Abs(got-want) > 0.005 {
			t.Errorf("%s on white is %.3f; want %.2f", color, got, want)
		}
	}
}

func TestEveryBrandIsReadable(t *testing.T) {
	for _, brand := range brands() {
		p := New(brand)
		for name, c := range map[string]Theme{"light": p.Light, "dark": p.Dark} {
			need := func(what string, ratio float64, color Color, surfaces ...Color) {
				for _, surface := range surfaces {
					if got := contrast(color, surface); got < ratio {
						t.Fatalf("%s, %s: %s is %s on %s, a contrast of %.2f", brand, name, what, color, surface, got)
					}
				}
			}
			for what, color := range map[string]Color{"text": c.Text, "muted": c.Muted, "accent": c.Accent, "success": c.Success, "danger": c.Danger} {
				need(what, 4.5, color, c.Page, c.Surface, c.AccentSoft, c.SuccessSoft, c.DangerSoft, c.CautionSoft)
			}
			need("a button's label", 4.5, c.OnButton, c.Button, c.ButtonHover)
			need("a button's outline", 3, c.ButtonEdge, c.Page, c.Surface)
			need("a field's outline", 3, c.Edge, c.Page, c.Surface)
			switch {
			case distance(c.Success, c.Danger) < 0.09:
				t.Fatalf("%s, %s: success is %s, and danger %s", brand, name, c.Success, c.Danger)
			case distance(c.AccentSoft, c.Page) < 0.018:
				t.Fatalf("%s, %s: the current tab is %s, like the page", brand, name, c.AccentSoft)
			case distance(c.Button, c.ButtonHover) < 0.005:
				t.Fatalf("%s, %s: a hovered button is %s", brand, name, c.ButtonHover)
			case distance(c.Button, c.Surface) < 0.028:
				t.Fatalf("%s, %s: a button of %s looks like the card", brand, name, c.Button)
			case c.Button != brand && (brand.chroma() > 0.03 || contrast(brand, c.Surface) > 1.5):
				t.Fatalf("%s, %s: a button is %s", brand, name, c.Button)
			case brand.chroma() > 0.05 && hueDistance(brand, c.Accent) > 6:
				t.Fatalf("%s, %s: the accent %s has another hue", brand, name, c.Accent)
			}
		}
	}
}

func TestAColourThatWorksIsLeftAlone(t *testing.T) {
	const blue, yellow Color = 0x1a56db, 0xffd400
	for brand, c := range map[Color]Theme{blue: New(blue).Light, yellow: New(yellow).Dark} {
		if c.Accent != brand || c.Success != brand || c.Button != brand || c.ButtonEdge != brand {
			t.Errorf("%s became %+v", brand, c)
		}
	}
}

func TestNoDefaultColourIsLeft(t *testing.T) {
	light, dark, _ := strings.Cut(New(0x1a56db).CSS(), "@media")
	for _, file := range []string{"assets/base.css", "assets/panel.css"} {
		css, err := web.FS.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range regexp.MustCompile(`([a-z-]+): [^;{]*#[0-9a-f]{6}\b`).FindAllStringSubmatch(string(css), -1) {
			if set := " " + declaration[1] + ": #"; !strings.Contains(light, set) || !strings.Contains(dark, set) {
				t.Errorf("%s has a colour that a brand does not replace: %s", file, declaration[0])
			}
		}
	}
}
