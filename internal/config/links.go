package config

import (
	"net/url"
	"strings"
	"unicode"

	"github.com/mintmark/mintmark/internal/base/input"
)

// SiteLinks lead from pages and mail to the operator's own site. Any may be empty.
type SiteLinks struct {
	Terms   string `yaml:"terms"`
	Privacy string `yaml:"privacy"`
	Support string `yaml:"support"`

	// SupportAddress is set when Support is a mailto: URL.
	SupportAddress string
}

// Any reports whether there is a link to show.
func (s SiteLinks) Any() bool { return s.Terms != "" || s.Privacy != "" || s.Support != "" }

func (l *loader) checkSiteLinks() {
	links := &l.Links
	l.checkSiteLink("terms", &links.Terms, "")
	l.checkSiteLink("privacy", &links.Privacy, "")
	links.Support = strings.TrimSpace(links.Support)
	if links.SupportAddress = mailtoAddress(links.Support); links.SupportAddress == "" {
		l.checkSiteLink("support", &links.Support, ", or mailto:help@example.com")
	}
}

func (l *loader) checkSiteLink(key string, link *string, alternative string) {
	var err error
	if *link, err = input.WebURL(*link); err != nil || !fitToPublish(*link) {
		l.fail("links."+key, "must be an http or https URL with no space or password in it, such as https://example.com/%s%s", key, alternative)
	}
}

// fitToPublish refuses a space because the link would end there in a mail's text.
func fitToPublish(link string) bool {
	u, err := url.Parse(link)
	return err == nil && u.User == nil && !strings.ContainsFunc(link, unicode.IsSpace)
}

// mailtoAddress is empty unless the link is a mailto: URL with one address.
func mailtoAddress(link string) string {
	u, err := url.Parse(link)
	if err != nil || u.Scheme != "mailto" || len(link) > 2000 || !fitToPublish(link) {
		return ""
	}
	address, _ := url.PathUnescape(u.Opaque)
	address, _ = input.Email(address)
	return address
}
