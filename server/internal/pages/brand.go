package pages

import (
	"strings"

	"github.com/mintmark/mintmark/internal/base/palette"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/web"
)

func (f frame) Theme() config.Theme { return f.v.Config().Theme }

func (f frame) Links() config.SiteLinks { return f.v.Config().Links }

// ProviderType is empty for a provider that has left the config.
func (f frame) ProviderType(id string) string {
	if p := f.v.Config().Provider(id); p != nil {
		return p.Type
	}
	return ""
}

// markIn is Mintmark's mark with the brand's colour in place of its three own.
func markIn(brand palette.Color) ([]byte, error) {
	svg, err := web.FS.ReadFile("assets/mark.svg")
	letter := brand.Label()
	recolor := strings.NewReplacer("#0f8566", brand.String(), "#a6ecd6", brand.Mix(letter, 0.65).String(), "#fff", letter.String())
	return []byte(recolor.Replace(string(svg))), err
}
