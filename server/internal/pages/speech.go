package pages

import (
	"cmp"
	"html/template"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/storage"
)

// speech is how a template puts things into the page's language.
type speech struct{ language *words.Language }

func (s speech) Language() *words.Language { return s.language }

// T is a message as text. It takes what words.Say does.
func (s speech) T(id string, pairs ...any) string { return s.language.Text(words.Say(id, pairs...)) }

// Rich is T for a message whose values include markup, from strong, link, When and their like.
func (s speech) Rich(id string, pairs ...any) template.HTML {
	return s.language.HTML(words.Say(id, pairs...))
}

// When is in UTC. assets/times.js moves it to the reader's zone.
func (s speech) When(t storage.Time) template.HTML {
	return s.timeElement(t, "", words.Moment(t.UTC()))
}

// Date is When without the time of day.
func (s speech) Date(t storage.Time) template.HTML {
	return s.timeElement(t, " data-day", words.Date(t.UTC()))
}

func (s speech) timeElement(t storage.Time, attribute string, p words.Phrase) template.HTML {
	return template.HTML(`<time datetime="`+t.UTC().Format(time.RFC3339)+`"`+attribute+">") + s.language.HTML(p) + "</time>"
}

// Role is one in an organization.
func (s speech) Role(name string) string { return s.T("role." + name) }

// Happened is an event's type as a sentence, for the user whom it concerns.
func (s speech) Happened(eventType string) string {
	if !words.Has("event." + eventType) {
		return s.T("activity.other")
	}
	return s.T("event." + eventType)
}

// Device names what a user agent is.
func (s speech) Device(userAgent string) string {
	return cmp.Or(s.Recognized(userAgent), s.T("device.unknown"))
}

// Recognized is Device, or empty. The order matters, because browsers name their ancestors too.
func (s speech) Recognized(userAgent string) string {
	first := func(pairs ...string) string {
		for i := 0; i < len(pairs); i += 2 {
			if strings.Contains(userAgent, pairs[i]) {
				return pairs[i+1]
			}
		}
		return ""
	}
	browser := first("Edg", "Edge", "OPR/", "Opera", "Firefox/", "Firefox", "FxiOS", "Firefox", "Chrome/", "Chrome", "CriOS", "Chrome", "Safari/", "Safari")
	system := first("Android", "Android", "iPhone", "iPhone", "iPad", "iPad", "Windows", "Windows", "Mac OS", "macOS", "CrOS", "ChromeOS", "Linux", "Linux")
	if browser != "" && system != "" {
		return s.T("device.browser_on_system", "browser", browser, "system", system)
	}
	return cmp.Or(browser, system)
}
