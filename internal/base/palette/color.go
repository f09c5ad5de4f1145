package palette

import (
	"errors"
	"fmt"
	"math"

	"github.com/lucasb-eyer/go-colorful"
)

// Color is 0xrrggbb. Contrast is judged after rounding to it, as a browser would.
type Color uint32

const (
	black Color = 0x000000
	white Color = 0xffffff
)

// Parse reads #rrggbb.
func Parse(text string) (Color, error) {
	c, err := colorful.Hex(text)
	if err != nil || len(text) != len("#rrggbb") {
		return 0, errors.New("must be # and six hex digits")
	}
	return rounded(c), nil
}

func (c Color) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

func rounded(c colorful.Color) Color {
	r, g, b := c.Clamped().RGB255()
	return Color(r)<<16 | Color(g)<<8 | Color(b)
}

func (c Color) exact() colorful.Color {
	return colorful.Color{R: float64(c>>16) / 255, G: float64(c>>8&0xff) / 255, B: float64(c&0xff) / 255}
}

// Mix goes a share of the way to another colour.
func (c Color) Mix(other Color, share float64) Color {
	return rounded(c.exact().BlendRgb(other.exact(), share))
}

// Label is white or black, whichever reads on c. One of them always has a contrast of 4.58 or more.
func (c Color) Label() Color {
	if contrast(c, white) >= textContrast {
		return white
	}
	return black
}

// contrast is the ratio of WCAG 2, from 1 to 21.
func contrast(a, b Color) float64 {
	x, y := a.luminance()+0.05, b.luminance()+0.05
	return max(x, y) / min(x, y)
}

func (c Color) luminance() float64 {
	r, g, b := c.exact().LinearRgb()
	return 0.2126*r + 0.7152*g + 0.0722*b
}

func (c Color) standsOut(ratio float64, surfaces []Color) bool {
	for _, surface := range surfaces {
		if contrast(c, surface) < ratio {
			return false
		}
	}
	return true
}

// chroma is that of OKLCH: 0 for a grey, and about 0.3 at most.
func (c Color) chroma() float64 {
	_, chroma, _ := c.exact().OkLch()
	return chroma
}

// hueDistance is in degrees, up to 180.
func hueDistance(a, b Color) float64 {
	_, _, x := a.exact().OkLch()
	_, _, y := b.exact().OkLch()
	return math.Abs(math.Remainder(x-y, 360))
}

// tone has c's hue at another lightness of OKLCH, with as much of the chroma as a screen can show there.
func (c Color) tone(lightness, chroma float64) Color {
	_, _, hue := c.exact().OkLch()
	for ; chroma > 0; chroma -= 0.005 {
		if shown := colorful.OkLch(lightness, chroma, hue); shown.IsValid() {
			return rounded(shown)
		}
	}
	return rounded(colorful.OkLch(lightness, 0, 0))
}

// shade is the tone nearest to c that has a contrast against each of some surfaces, which are all light or all dark.
func (c Color) shade(ratio float64, surfaces []Color) Color {
	best := surfaces[0].Label()
	failing, chroma, _ := c.exact().OkLch()
	passing, _, _ := best.exact().OkLch()
	for range 8 {
		middle := (failing + passing) / 2
		if tone := c.tone(middle, chroma); tone.standsOut(ratio, surfaces) {
			best, passing = tone, middle
		} else {
			failing = middle
		}
	}
	return best
}
