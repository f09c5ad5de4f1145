package pages

import (
	"cmp"
	"fmt"
	"html/template"
	"net/url"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// wording is the functions with which templates put values into words.
func wording() template.FuncMap {
	return template.FuncMap{
		"when": formatTime("2 Jan 2006, 15:04 UTC"), "date": formatTime("2 Jan 2006"), "device": deviceName, "join": strings.Join,
		"text": func(s *string) string { return *cmp.Or(s, new("")) }, "lasting": fault.Wait, "number": number,
		"escape": url.PathEscape, "happened": happened, "recognized": recognizeDevice,
	}
}

func formatTime(layout string) func(storage.Time) string {
	return func(t storage.Time) string {
		if t == 0 {
			return "Never"
		}
		return t.UTC().Format(layout)
	}
}

// number groups thousands.
func number(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", number(n/1000), n%1000)
}

func deviceName(userAgent string) string { return cmp.Or(recognizeDevice(userAgent), "Another device") }

// recognizeDevice sums a user agent up, or is empty. The order matters, because browsers name their ancestors too.
func recognizeDevice(userAgent string) string {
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
		return browser + " on " + system
	}
	return cmp.Or(browser, system)
}

// happened words an event's type for the user whom it concerns.
func happened(eventType string) string {
	special := map[audit.Type]string{
		audit.LoginSucceeded: "Signed in", audit.LoginFailed: "Failed sign-in", audit.LoginLocked: "Locked after wrong attempts",
		audit.Reauthenticated: "Password confirmed", audit.RefreshReused: "Device signed out, because its token was used twice",
		audit.CodeReused: "App signed out, because its code was used twice", audit.SessionEnded: "Signed out", audit.SessionsEnded: "Signed out everywhere",
		audit.ClientAuthorized: "Signed in to an app", audit.ConsentGiven: "App allowed", audit.ConsentWithdrawn: "App access withdrawn",
		audit.IdentityLinked: "Provider linked", audit.IdentityUnlinked: "Provider unlinked", audit.UserCreated: "Account created",
		audit.UserUpdated: "Profile changed", audit.UserClaimed: "Account secured", audit.MFAEnabled: "Second factor added",
		audit.MFADisabled: "Second factor removed", audit.MFAReset: "Second factor reset by an administrator",
		audit.PasskeyAdded: "Passkey added", audit.PasskeyRemoved: "Passkey removed", audit.OrgCreated: "Organization created",
		audit.LoginChallenged: "Asked for the second factor", audit.EmailChangeAsked: "Change of address requested",
		audit.EmailDisowned: "Address removed by its owner", audit.RefreshAhead: "Device was newer than the restored data",
		audit.GroupMemberAdded: "Added to a group", audit.GroupMemberRemoved: "Removed from a group",
		audit.MemberAdded: "Joined an organization", audit.MemberRemoved: "Left an organization", audit.MemberRoleChanged: "Role in an organization changed",
	}
	_, rest, _ := strings.Cut(eventType, ".")
	return cmp.Or(special[audit.Type(eventType)], strings.TrimSuffix(sentence(strings.ReplaceAll(cmp.Or(rest, "other"), "_", " ")), "."))
}
