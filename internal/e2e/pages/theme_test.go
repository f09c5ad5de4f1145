package pages

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

const (
	termsURL   = "https://acme.example/terms?v=2&of=id"
	privacyURL = "https://acme.example/privacy"
	linksYAML  = "links: {terms: '" + termsURL + "', privacy: '" + privacyURL + "', support: 'mailto:help@acme.example'}\n"
)

func writeTemp(t *testing.T, name, content string) string {
	file := filepath.Join(t.TempDir(), name)
	Check(t, os.WriteFile(file, []byte(content), 0o600))
	return file
}

// captured has the first group of each match, with spaces between.
func captured(pattern, text string) string {
	var all []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		all = append(all, match[1])
	}
	return strings.Join(all, " ")
}

func TestThemeAndLinks(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		sheets := func(r *Response) string { return captured(`rel="stylesheet" href="/assets/(\w+)\.css"`, r.Body) }
		footer := func(r *Response) string {
			return captured(`noreferrer">(\w+)</a>`, captured(`(?s)<footer(.*)</footer>`, r.Body))
		}
		agreement := func() string {
			return regexp.MustCompile(`<[^>]*>`).ReplaceAllString(captured(`class="agreement">(.*)</p>`, p.Get("/register").Body), "")
		}
		ada := p.Register("ada")
		v := p.SignedIn("ada")
		Equal(t, []string{sheets(v.Open("/account")), footer(v.Page), agreement()}, []string{"base panel", "", ""})
		p.Get("/assets/theme.css").Want(404)
		p.Get("/assets/custom.css").Want(404)
		plain := p.LastMail(ada.Email, "Verify")
		WantText(t, plain.HTML, "background:#0b6e55;color:#ffffff")
		Equal(t, strings.HasSuffix(strings.ReplaceAll(plain.Text, "\r", ""), "\n\nMintmark\n"), true)

		css := writeTemp(t, "acme.css", ":root { --radius: 0 }")
		themed := fmt.Sprintf("theme: {color: '%s', css_file: '%s'}\n", PaleBrand, css)
		p.Reload(themed + linksYAML)
		for path, want := range map[string]string{"/forgot-password": "base theme custom", "/nowhere": "base theme custom", "/account": "base panel theme custom"} {
			Equal(t, []string{sheets(v.Open(path)), footer(v.Page)}, []string{want, "Terms Privacy Support"})
		}
		v.Open("/nowhere").Says(`href="mailto:help@acme.example" rel="noreferrer">Contact support`)
		Equal(t, agreement(), "By creating an account, you agree to the terms of service and acknowledge the privacy policy.")
		sheet := p.Get("/assets/theme.css").HasHeader("Content-Type", "text/css; charset=utf-8").Says("--button: " + PaleBrand)
		cached := Header("If-None-Match", sheet.Header.Get("Etag"))
		p.Get("/assets/theme.css", cached).Want(304)
		p.Get("/assets/custom.css").HasHeader("Content-Type", "text/css; charset=utf-8").Says("--radius: 0")
		Equal(t, captured(`(#\w+)`, p.Get("/assets/logo").HasHeader("Content-Type", "image/svg+xml").Body), PaleBrand+" #59522b #000000")

		mail := p.LastMail(p.Register("bob").Email, "Verify")
		Equal(t, captured(`(https?://\S+)`, mail.Text), mail.Link+" "+termsURL+" "+privacyURL)
		WantText(t, mail.Text, "Support: help@acme.example")
		WantText(t, mail.HTML, "background:"+PaleBrand+";color:#000000", `href="https://acme.example/terms?v=2&amp;of=id"`, privacyURL, "mailto:help@acme.example")
		for color := range strings.FieldsSeq(captured(`(#[0-9a-f]{6})`, mail.HTML)) {
			if color != "#000000" {
				sheet.Says(color)
			}
		}

		t.Log("a reload reads the file again, and each link stands alone")
		Check(t, os.WriteFile(css, []byte(":root { --radius: 1rem }"), 0o600))
		p.Reload(strings.Replace(themed, PaleBrand, DarkBrand, 1) + "links: {terms: '" + termsURL + "'}")
		p.Get("/assets/custom.css").Says("--radius: 1rem")
		p.Get("/assets/theme.css", cached).Want(200).Says("--button: " + DarkBrand)
		Equal(t, []string{agreement(), footer(p.Get("/login"))}, []string{"By creating an account, you agree to the terms of service.", "Terms"})
		Equal(t, strings.Contains(v.Open("/nowhere").Body, "Contact support"), false)
		p.Reload("password: {enabled: false}\nemail: {sign_in: true}\nlinks: {privacy: '" + privacyURL + "', support: 'https://acme.example/help'}")
		Equal(t, []string{agreement(), footer(p.Get("/login"))}, []string{"By creating an account, you acknowledge the privacy policy.", "Privacy Support"})
		Equal(t, sheets(p.Get("/login")), "base")

		Check(t, os.WriteFile(p.ConfigFile, []byte("theme: {css_file: '"+css+".gone'}"), 0o600))
		p.CLIFails("theme.css_file cannot be read", "config", "check")
	})
}

func TestMailHasTheLogoOnlyWhereItWouldShow(t *testing.T) {
	t.Parallel()
	var picture bytes.Buffer
	Check(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 64, 64))))
	raster, vector := writeTemp(t, "logo.png", picture.String()), writeTemp(t, "logo.svg", `<svg xmlns="http://www.w3.org/2000/svg"/>`)
	for _, row := range []struct{ issuer, logo, want string }{
		{"https://id.example.com/auth", raster, "https://id.example.com/auth/assets/logo"},
		{"https://id.example.com", vector, ""},
		{"https://id.localhost", raster, ""},
	} {
		s := Start(t, Setup{DB: SQLite.Ready(t), YAML: fmt.Sprintf("issuer: %s\nlogo_file: '%s'", row.issuer, row.logo)})
		Equal(t, captured(`<img src="(.*?)"`, s.LastMail(s.Register("ada").Email, "Verify").HTML), row.want)
	}
}
