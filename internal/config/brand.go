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
	if l.LogoFile == "" {
		return
	}
	if info, err := os.Stat(l.LogoFile); err == nil && (info.Size() > maxFileBytes || !info.Mode().IsRegular()) {
		l.fail("logo_file", "must be a file of at most 1 MiB")
		return
	}
	content, err := ReadFile(l.LogoFile)
	if err != nil {
		l.fail("logo_file", "cannot be read: %v", err)
		return
	}
	l.Logo = &Logo{content, http.DetectContentType(content)}
	if strings.HasPrefix(l.Logo.Type, "text/") && bytes.Contains(content, []byte("<svg")) {
		l.Logo.Type = "image/svg+xml"
	}
	if !strings.HasPrefix(l.Logo.Type, "image/") {
		l.fail("logo_file", "must be an SVG, PNG, JPEG, GIF or WebP image")
	}
}
