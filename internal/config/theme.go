package config

import (
	"bytes"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/goccy/go-yaml/token"

	"github.com/mintmark/mintmark/internal/base/palette"
	"github.com/mintmark/mintmark/internal/base/textfile"
)

type Theme struct {
	Color   string `yaml:"color"`
	CSSFile string `yaml:"css_file"`

	// Palette is nil without a color.
	Palette *palette.Palette
	// CSS is the content of css_file, in UTF-8.
	CSS []byte
}

const quoteTheColor = `put quotes around the colour, as in "#1a56db", because # starts a comment`

var (
	hexRE        = regexp.MustCompile(`^[0-9A-Fa-f]{6}\b`)
	cssCommentRE = regexp.MustCompile(`(?s)/\*.*?\*/`)
	cssRemoteRE  = regexp.MustCompile(`(?i)(?:url\(|@import)\s*["']?((?:https?:)?//[^/\s"')]*)`)
	cssFontRE    = regexp.MustCompile(`(?i)@font-face\s*\{[^}]*url\(`)
)

func (l *loader) checkTheme() {
	if l.Theme.Color != "" {
		if brand, err := palette.Parse(strings.TrimSpace(l.Theme.Color)); err != nil {
			l.fail("theme.color", `%v, as in "#1a56db", not %.40q`, err, l.Theme.Color)
		} else {
			l.Theme.Palette = palette.New(brand)
		}
	}
	if raw, ok := l.readAsset("theme.css_file", l.Theme.CSSFile); ok {
		l.checkCSS(raw)
	}
}

func (l *loader) checkCSS(raw []byte) {
	css, err := io.ReadAll(textfile.NewReader(bytes.NewReader(raw)))
	if err != nil || !utf8.Valid(css) || bytes.ContainsRune(css, 0) {
		l.fail("theme.css_file", "must be a stylesheet, saved as UTF-8")
		return
	}
	l.Theme.CSS = css
	rules := cssCommentRE.ReplaceAllString(string(css), "")
	for _, remote := range cssRemoteRE.FindAllStringSubmatch(rules, -1) {
		if !strings.HasSuffix(l.Origin(), strings.ToLower(remote[1])) {
			l.warn("theme.css_file names another host, and pages load nothing from one; put styles in the file itself, and images in data: URLs")
			break
		}
	}
	if cssFontRE.MatchString(rules) {
		l.warn("theme.css_file has a font to download, and pages load none; name fonts that devices have")
	}
}

// unquotedColor finds `color: #rrggbb`, or is nil. Inside braces, that comment also swallows the closing one.
func unquotedColor(tokens token.Tokens) *token.Token {
	for i := 2; i < len(tokens); i++ {
		if tokens[i].Type == token.CommentType && hexRE.MatchString(tokens[i].Value) &&
			tokens[i-1].Type == token.MappingValueType && tokens[i-2].Value == "color" {
			return tokens[i]
		}
	}
	return nil
}
