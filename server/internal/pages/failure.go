package pages

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
)

// A failure is told once: under its field if the page has that field, and otherwise at the top.

// alert is what the top of the page says.
type alert struct {
	Text string
	// Details is in English, for an error that has no translation.
	Details string
}

func (f frame) Failed() bool { return f.v.Failure != nil }

// Alert is nil when the fields say it all.
func (f frame) Alert() *alert {
	failure, l := f.v.Failure, f.Language()
	if failure == nil {
		return nil
	}
	left := fault.Fields(slices.Clone(failure.Fields))
	left = slices.DeleteFunc(left, func(bad fault.Field) bool { return f.v.placed[bad.Field+" "+bad.Message] })
	switch {
	case len(left) == 0 && len(failure.Fields) > 0:
		return nil
	case failure.Phrase.ID != "":
		return &alert{Text: l.Text(withAttempts(failure))}
	case len(left) < len(failure.Fields):
		failure = fault.From(left.Err())
	}
	english := failure.Detail
	if failure.Code == fault.ValidationFailed {
		english = sentence(strings.ReplaceAll(english, "_", " "))
	}
	switch {
	case l.IsEnglish():
		return &alert{Text: english}
	case len(left) > 0 && left[0].Phrase.ID != "":
		return &alert{Text: l.Text(words.Say("error.not_accepted").Then(left[0].Phrase))}
	}
	return &alert{f.T("error.for_developers"), failure.Detail}
}

func withAttempts(failure *fault.Error) words.Phrase {
	switch left := failure.RemainingAttempts; {
	case left == nil || *left > 2:
		return failure.Phrase
	case *left == 0:
		return failure.Phrase.Then(words.Say("error.last_attempt"))
	default:
		return failure.Phrase.Then(words.Say("error.attempts_left", "count", *left))
	}
}

func sentence(s string) string { return strings.ToUpper(s[:1]) + strings.TrimSuffix(s[1:], ".") + "." }

// noteFor words the first failure that is a field's own, and takes it out of the alert. first says that it is the form's first too.
func (f frame) noteFor(name string) (note string, first bool) {
	if f.v.Failure == nil {
		return "", false
	}
	failure, l := f.v.Failure, f.Language()
	for i, bad := range failure.Fields {
		switch subject := partOf(name, bad.Field); {
		case subject == "":
			continue
		case failure.Phrase.ID != "":
			note = l.Text(failure.Phrase)
		case bad.Phrase.ID != "" && bad.Field == name:
			note = l.Text(bad.Phrase)
		case !l.IsEnglish():
			continue
		case failure.Code != fault.ValidationFailed:
			note = failure.Detail
		default:
			note = sentence(subject + " " + bad.Message)
		}
		f.v.placed[bad.Field+" "+bad.Message] = true
		return note, i == 0
	}
	return "", false
}

// partOf words a failing path as a field's note begins, or is empty when the path is not in that field.
func partOf(name, path string) string {
	var index int
	switch rest, within := strings.CutPrefix(path, name); {
	case !within:
	case rest == "":
		return "this"
	case rest[0] == '.':
		return "the value of " + rest[1:]
	default:
		if _, err := fmt.Sscanf(rest, "[%d]", &index); err == nil {
			return fmt.Sprintf("item %d", index+1)
		}
	}
	return ""
}

// errorTitle heads the error page.
func errorTitle(code fault.Code) words.Phrase {
	switch code {
	case fault.NotFound:
		return words.Say("failed.not_found")
	case fault.InvalidLink:
		return words.Say("failed.link")
	case fault.Forbidden:
		return words.Say("failed.forbidden")
	case fault.InvalidInvitation:
		return words.Say("failed.invitation")
	case fault.InvitationExpired:
		return words.Say("failed.invitation_expired")
	case fault.RateLimited:
		return words.Say("failed.rate_limited")
	case fault.Unavailable:
		return words.Say("failed.unavailable")
	case fault.Internal:
		return words.Say("failed.internal")
	}
	return words.Say("failed.title")
}
