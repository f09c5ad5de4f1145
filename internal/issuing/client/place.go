package client

import (
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/config"
)

// The URLs that strangers give are held to a form that every parser reads alike, so that the host which the consent
// page shows is the one that the browser goes to.

const (
	maxURL = 2000
	// MaxID keeps a document's id within what an index and a token can hold.
	MaxID = 512
)

var (
	uriCharactersRE = regexp.MustCompile(`^[A-Za-z0-9._~:/?\[\]@!$&'()+,;=%-]+$`) // RFC 3986 §2, without # and *
	plainHostRE     = regexp.MustCompile(`^(?:[A-Za-z0-9_-]+(?:\.[A-Za-z0-9_-]+)*|\[[0-9A-Fa-f:.]+\])(?::[0-9]{1,5})?$`)
)

func plainURI(uri string) (*url.URL, error) {
	u, err := url.Parse(uri)
	switch {
	case len(uri) > maxURL:
		return nil, errors.New("must be at most 2000 characters")
	case err != nil || !uriCharactersRE.MatchString(uri) || u.Scheme == "" || u.Opaque != "":
		return nil, errors.New("must be a whole URI in ASCII, with no space, wildcard or fragment")
	case u.User != nil:
		return nil, errors.New("must have no username or password")
	case (u.Scheme == "http" || u.Scheme == "https") && (!plainHostRE.MatchString(u.Host) || !strings.HasPrefix(uri, u.Scheme+"://"+u.Host)):
		return nil, errors.New("must have a scheme in lower case and a plain host")
	}
	return u, nil
}

func httpsURL(uri string) (*url.URL, error) {
	u, err := plainURI(uri)
	if err == nil && u.Scheme != "https" {
		return nil, errors.New("must be an https URL")
	}
	return u, err
}

// checkDocumentID follows the draft's section on the client identifier. It allows a query, as real clients have one.
func checkDocumentID(id string) (*url.URL, error) {
	u, err := httpsURL(id)
	switch {
	case len(id) > MaxID:
		return nil, errors.New("must be at most 512 characters")
	case err != nil:
		return nil, err
	case len(u.Path) < 2:
		return nil, errors.New("must have a path")
	case slices.ContainsFunc(strings.Split(u.Path, "/"), func(segment string) bool { return segment == "." || segment == ".." }):
		return nil, errors.New("must have no . or .. in its path")
	}
	return u, nil
}

// notAnAppRE has the schemes that are known not to end at an app which has claimed them. No such list is complete, so the
// consent page also shows the host.
var notAnAppRE = regexp.MustCompile(`^(?:` + strings.Join([]string{
	// A browser or the system acts on these by itself.
	`about|blob|content|data|file|filesystem|jar|javascript|mhtml|vbscript|view-source`,
	// These wrap another URL, or have it fetched.
	`intent|android-app|ios-app|feeds?|feedsearch|itpc|pcasts?|podcasts?|webcals?|read|market|macappstores?|vlc|search-ms`,
	`ms-(?:access|appinstaller|excel|infopath|msdt|officecmd|powerpoint|project|publisher|spd|visio|word)`,
	// These are protocols, which lead to another machine.
	`[st]?ftps?|wss?|smb|cifs|afp|nfs|(?:web)?davs?|rtsp[su]?|rtmp[est]*|mms[htu]?|gopher|gemini|ip[fn]s|ipps?|ldaps?|ircs?|s?news|nntps?`,
	`ssh|scp|rsync|telnet|vnc|rdp|git|svn|mailto|sms|sips?|xmpp`,
}, "|") + `)$` +
	// These pass a URL on to a browser or a store, as x-safari-https does.
	`|^(?:web\+|ext\+|itms|chrome|googlechrome|firefox|microsoft-edge|opera|brave|vivaldi|samsunginternet|duckduckgo|ddgquicklink|x-safari|x-web-search)` +
	`|.http|^http[^s]|^https.`)

// checkRedirect allows the three kinds of RFC 8252 §7.
func checkRedirect(uri string) error {
	switch u, err := plainURI(uri); {
	case err != nil:
		return err
	case u.Scheme == "http" && !config.IsBrowserLoopback(u.Hostname()):
		return errors.New("must use https, unless it is on loopback")
	case notAnAppRE.MatchString(u.Scheme):
		return errors.New("must use https, loopback or a scheme of the app's own")
	}
	return nil
}

// Place is where a redirect URI leads.
type Place struct {
	// Host is set for a site on the web, and for loopback. An app's own scheme has Scheme instead.
	Host, Scheme string
	Loopback     bool
	// Link is Scheme with the URI's host, if it has one, in ASCII.
	Link string
}

// PlaceOf is for a URI that is registered.
func PlaceOf(uri string) Place {
	u, err := url.Parse(uri)
	switch {
	case err != nil:
		return Place{}
	case u.Scheme != "http" && u.Scheme != "https":
		return Place{Scheme: u.Scheme, Link: (&url.URL{Scheme: u.Scheme, Host: u.Host}).String()}
	case config.IsBrowserLoopback(u.Hostname()):
		return Place{Host: strings.ToLower(u.Hostname()), Loopback: true}
	}
	return Place{Host: strings.TrimSuffix(strings.ToLower(u.Host), ":443")}
}

// Site is the host of a place on the web, which only its owner can answer at. It is empty for the others, which any app
// on the device can claim (RFC 8252 §8.6).
func (p Place) Site() string {
	if p.Loopback {
		return ""
	}
	return p.Host
}

func allowsRedirect(cfg *config.Config, uri string) bool {
	u, err := url.Parse(uri)
	return err == nil && (PlaceOf(uri).Site() == "" || cfg.Registration.AllowsHost(u.Hostname()))
}

// DocumentHost is the host of a client that is known by a metadata document, or is empty.
func DocumentHost(c *config.Client) string {
	if c.Self == nil || !IsDocumentID(c.ID) {
		return ""
	}
	u, _ := url.Parse(c.ID) // it passed checkDocumentID
	return strings.ToLower(u.Host)
}
