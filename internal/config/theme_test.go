package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func withCSS(t *testing.T, content string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "acme.css")
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return "theme: {css_file: '" + file + "'}"
}

func TestThemeAndLinksAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"theme:\n  color: #1a56db\nname: Acme":                 `c.yaml:2: theme.color has no value; put quotes around the colour`,
		"theme:\n  color: #1a56db":                             `c.yaml:2: theme.color has no value; put quotes around the colour`,
		"name: Acme\ntheme: {color: #1a56db}":                  `c.yaml:2: not valid YAML: put quotes around the colour`,
		"theme: {color: #1a56db, css_file: a.css}\nname: Acme": `c.yaml:1: not valid YAML: put quotes around the colour`,
		"theme: {color: 001122}":                               `theme.color must be # and six hex digits, as in "#1a56db", not "001122"`,
		"theme: {color: '#abc'}":                               "six hex digits",
		"theme: {color: '#1a56dbff'}":                          "six hex digits",
		"theme: {color: '#+1+2+3'}":                            "six hex digits",
		"theme: {color: crimson}":                              "six hex digits",
		"theme: {css_file: '" + t.TempDir() + "'}":             "theme.css_file must be a file of at most 1 MiB",
		"theme: {css_file: missing.css}":                       "theme.css_file cannot be read",
		withCSS(t, strings.Repeat(" ", maxFileBytes+1)):        "theme.css_file must be a file of at most 1 MiB",
		withCSS(t, "/* caf\xe9 */"):                            "theme.css_file must be a stylesheet, saved as UTF-8",
		"links: {terms: /terms}":                               "links.terms must be an http or https URL",
		"links: {terms: 'javascript:void(0)'}":                 "links.terms must be an http or https URL",
		"links: {terms: 'https://example.com/our terms'}":      "no space or password",
		"links: {privacy: 'https://a:hunter2@example.com'}":    "no space or password",
		"links: {privacy: 'mailto:dpo@example.com'}":           "links.privacy must be an http or https URL",
		"links: {support: help@example.com}":                   "or mailto:help@example.com",
		"links: {support: 'mailto:'}":                          "or mailto:help@example.com",
		"links: {support: 'mailto://help@example.com'}":        "or mailto:help@example.com",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s\ngave %v; want %q", text, err, want)
		}
	}
}

func TestThemeAndLinksAreRead(t *testing.T) {
	if c := mustLoad(t, `theme: {color: "", css_file: ""}`+"\n"+`links: {terms: "", privacy: "", support: ""}`); c.Theme.Palette != nil || c.Links.Any() {
		t.Errorf("the defaults gave %+v, %+v", c.Theme, c.Links)
	}
	c := mustLoad(t, "links: {support: 'mailto:help%2Bid@example.com?subject=Sign-in'}", "MINTMARK_THEME_COLOR=#1A56DB")
	if c.Theme.Palette.Brand != 0x1a56db || c.Links.SupportAddress != "help+id@example.com" {
		t.Errorf("got %+v, %+v", c.Theme, c.Links)
	}
	const css = `h1::after { content: "é" }`
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(css)
	if got := string(mustLoad(t, withCSS(t, wide)).Theme.CSS); got != css {
		t.Errorf("UTF-16 gave %q", got)
	}
}

func TestStylesThatPagesWouldNotLoadAreWarnedOf(t *testing.T) {
	for css, want := range map[string]string{
		`@import "https://fonts.example/inter.css";`:                                   "another host",
		`body { background: URL(//cdn.example/a.png) }`:                                "another host",
		`@font-face { font-family: A; src: url(data:font/woff2;base64,AA) }`:           "a font to download",
		`@font-face { font-family: A; src: local(Arial) } /* url(//cdn.example/a) */`:  "",
		`a { background: url("data:image/svg+xml,<svg xmlns='http://w3.example'/>") }`: "",
		`a { background: url(http://localhost:8080/assets/logo) }`:                     "",
	} {
		if got := strings.Join(mustLoad(t, withCSS(t, css)).Warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s\ngave %q; want %q", css, got, want)
		}
	}
}
