package pages

import (
	"net/url"
	"strings"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/flow/authorize"
)

// localesParam is OpenID Connect's, and every page takes it. Links, forms and redirects carry it on.
const localesParam = "ui_locales"

// wishes are what a visit has learned of its reader's language. Each is a tag, or empty.
type wishes struct {
	// asked is the page's own localesParam, and app that of the authorization request.
	asked, app string
	// owner is the locale of the account that a mailed link is for.
	owner string
	// chosen remembers the answer, because finding it takes queries.
	chosen *words.Language
}

func (v *Visit) offered(list string) string {
	if l := v.Config().Words.Match(words.UILocales(list)); l != nil {
		return l.Tag
	}
	return ""
}

func (v *Visit) inConsole() bool {
	return strings.HasPrefix(v.c.Request().URL.Path+"/", v.Config().Path(ConsolePath+"/"))
}

// Language is the page's. Asking also settles that of the request's mail, and of an account that it creates.
func (v *Visit) Language() *words.Language {
	if v.inConsole() {
		return words.English()
	}
	if v.wishes.chosen == nil {
		offered, w := v.Config().Words, &v.wishes
		app, own := v.storedWishes()
		w.chosen = offered.Match(w.asked, v.cookie(languageCookie), w.app, app, own, w.owner, v.c.Request().Header.Get("Accept-Language"))
		if w.chosen == nil {
			w.chosen = offered.Choose()
		} else {
			caller.From(v.Ctx).Languages = w.chosen.Tag
		}
	}
	return v.wishes.chosen
}

// storedWishes are those of the request that next leads to, and of the user. A page that tells of an outage does without them.
func (v *Visit) storedWishes() (app, own string) {
	if v.Failure != nil && v.Failure.Code == fault.Unavailable {
		return "", ""
	}
	if r, _ := v.Pending(); r != nil {
		app = r.Language
	}
	if next, err := url.Parse(v.Next()); err == nil && app == "" {
		app = next.Query().Get(localesParam)
	}
	if v.Me != nil {
		if user, err := v.Store.Read(v.Ctx).User(v.Me.UserID); err == nil {
			own = user.Locale
		}
	}
	return app, own
}

// FollowApp takes the language from an authorization request, which carries it from here on.
func (v *Visit) FollowApp(r *authorize.Request) { v.wishes = wishes{app: r.Language} }

// FollowOwner shows a mailed link's page, and those after it, in the language of its account.
func (v *Visit) FollowOwner(locale string) {
	before := v.Language()
	if v.wishes.owner, v.wishes.chosen = locale, nil; v.Language() != before {
		v.wishes.asked = v.Language().Tag
	}
}

// FollowProfile drops this browser's own choice, after the user has saved one.
func (v *Visit) FollowProfile(locale string) {
	v.setCookie(languageCookie, "", 0)
	v.wishes = wishes{chosen: v.Config().Words.Choose(locale, v.c.Request().Header.Get("Accept-Language"))}
}

// Along adds the page's localesParam to a path.
func (v *Visit) Along(path string) string {
	if v.wishes.asked == "" || v.inConsole() {
		return path
	}
	return withLocales(path, v.wishes.asked)
}

// withLocales takes the parameter out when the tag is empty.
func withLocales(path, tag string) string {
	bare, rawQuery, _ := strings.Cut(path, "?")
	query, _ := url.ParseQuery(rawQuery)
	if query.Get(localesParam) == tag {
		return path
	}
	if query.Del(localesParam); tag != "" {
		query.Set(localesParam, tag)
	}
	return strings.TrimSuffix(bare+"?"+query.Encode(), "?")
}

// T is a message in the page's language. It takes what words.Say does.
func (v *Visit) T(id string, pairs ...any) string { return v.Language().Text(words.Say(id, pairs...)) }
