package config

import (
	"bytes"
	"net/http"
	"os"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
)

// Logo is the content of logo_file.
type Logo struct {
	Content []byte
	Type    string
}

func (l *loader) checkBrand() {
	var err error
	if l.Name, err = input.RequiredLine(l.Name, 100); err != nil {
		l.fail("name", "%v", err)
	}
	if content, ok := l.readAsset("logo_file", l.LogoFile); ok {
		l.checkLogo(content)
	}
	l.checkTheme()
	l.checkSiteLinks()
}

// readAsset reads a file that pages load, if the setting names one.
func (l *loader) readAsset(path, name string) (content []byte, ok bool) {
	if name == "" {
		return nil, false
	}
	if info, err := os.Stat(name); err == nil && (info.Size() > maxFileBytes || !info.Mode().IsRegular()) {
		l.fail(path, "must be a file of at most 1 MiB")
		return nil, false
	}
	content, err := ReadFile(name)
	if err != nil {
		l.fail(path, "cannot be read: %v", err)
	}
	return content, err == nil
}

func (l *loader) checkLogo(content []byte) {
	l.Logo = &Logo{content, http.DetectContentType(content)}
	if strings.HasPrefix(l.Logo.Type, "text/") && bytes.Contains(content, []byte("<svg")) {
		l.Logo.Type = "image/svg+xml"
	}
	if !strings.HasPrefix(l.Logo.Type, "image/") {
		l.fail("logo_file", "must be an SVG, PNG, JPEG, GIF or WebP image")
	}
}
