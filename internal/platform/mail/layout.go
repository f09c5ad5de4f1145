package mail

import (
	"cmp"
	htmltemplate "html/template"
	"slices"

	"github.com/mintmark/mintmark/internal/base/palette"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/config"
)

// layout is what the templates in web/mail see.
type layout struct {
	*Message
	// In is the language of the message, for the words that the layout adds.
	In    *words.Language
	Brand string
	// Href is trusted because it is the operator's template with our token. It may be an app's own scheme.
	Href  htmltemplate.URL
	Links config.SiteLinks
	// Colors are of the light theme. A mail client that has a dark one makes it up itself.
	Colors  palette.Theme
	Branded bool
	// Logo is a URL, or empty.
	Logo string
}

func layOut(cfg *config.Config, m *Message) layout {
	l := layout{Message: m, Brand: cfg.Name, Href: htmltemplate.URL(m.Link), Links: cfg.Links, Logo: logoURL(cfg), Colors: palette.Theme{
		Page: 0xf3f6f5, Surface: 0xffffff, Text: 0x17211e, Muted: 0x55635e, Button: 0x0b6e55, ButtonEdge: 0x0b6e55, OnButton: 0xffffff,
	}}
	l.In = cmp.Or(cfg.Words.Match(m.Language), words.English())
	if p := cfg.Theme.Palette; p != nil {
		l.Colors, l.Branded = p.Light, true
	}
	return l
}

func (l layout) T(id string, pairs ...any) string { return l.In.Text(words.Say(id, pairs...)) }

// logoURL is empty where the reader would get a broken image: many clients show no SVG or WebP, and none can reach our loopback.
func logoURL(cfg *config.Config) string {
	if cfg.Logo == nil || !slices.Contains([]string{"image/png", "image/jpeg", "image/gif"}, cfg.Logo.Type) || config.IsBrowserLoopback(cfg.Hostname()) {
		return ""
	}
	return cfg.URL("/assets/logo")
}
