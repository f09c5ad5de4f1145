package console

import (
	"cmp"
	"slices"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/server/internal/pages"
	"github.com/mintmark/mintmark/storage"
)

// span is a stretch of a key's life, in percent of the timeline.
type span struct {
	Phase    string
	X, Width float64
}

type lifeline struct {
	keys.Key
	Spans []span
}

type timeline struct {
	From, To storage.Time
	// Now is in percent.
	Now  float64
	Keys []lifeline
}

// phases returns when a key was published, began and stopped signing, and left the JWKS. For a key in
// service, the rest is as the schedule has it.
func phases(k keys.Key, cfg *config.Config) [4]storage.Time {
	stops := k.RotatesAt
	switch k.State {
	case keys.Next:
		k.ActivatedAt, stops = k.RotatesAt, k.RotatesAt.Add(max(cfg.Keys.RotateEvery, cfg.Keys.PublishAhead))
	case keys.Retired, keys.Revoked:
		return [4]storage.Time{k.PublishedAt, cmp.Or(k.ActivatedAt, k.RetiredAt), k.RetiredAt, k.PublishedUntil}
	}
	return [4]storage.Time{k.PublishedAt, k.ActivatedAt, stops, stops.Add(cfg.LongestAccessTTL())}
}

func Keys(v *pages.Visit) error {
	list, err := staff(v).Keys(v.Ctx)
	if err != nil {
		return err
	}
	order := []string{keys.Next, keys.Active, keys.Retired, keys.Revoked}
	slices.SortStableFunc(list, func(a, b keys.Key) int { return slices.Index(order, a.State) - slices.Index(order, b.State) })
	t := timeline{From: v.Now(), To: v.Now() + 1}
	for _, k := range list {
		at := phases(k, v.Config())
		t.From, t.To = min(t.From, at[0]), max(t.To, at[3])
	}
	percent := func(at storage.Time) float64 { return 100 * float64(at-t.From) / float64(t.To-t.From) }
	t.Now = percent(v.Now())
	for _, k := range list {
		line, at := lifeline{Key: k}, phases(k, v.Config())
		for i, phase := range []string{"published", "signing", "published"} {
			if at[i+1] > at[i] {
				line.Spans = append(line.Spans, span{phase, percent(at[i]), max(percent(at[i+1])-percent(at[i]), 0.4)})
			}
		}
		t.Keys = append(t.Keys, line)
	}
	return renderConsole(v, keysPath, "keys", "Signing keys", t)
}

func RotateKeys(v *pages.Visit) error {
	return v.Ask(pages.Question{
		Title: "Rotate the keys?", Text: "The next keys take over as soon as caches have had time to fetch them. Nobody is signed out.",
		Button: "Rotate keys", Back: keysPath,
	}, func() error {
		rotation, err := staff(v).RotateKeys(v.Ctx, false)
		if err != nil {
			return err
		}
		return v.Done(keysPath, rotation.Message, nil)
	})
}

func RevokeKey(v *pages.Visit) error {
	kid := v.Form.Get("kid")
	return v.Ask(pages.Question{
		Title: "Revoke this key?", Text: "Every token that " + kid + " signed stops working at once. Do this only if the key has leaked.",
		Button: "Revoke key", Back: keysPath,
	}, func() error {
		return v.Done(keysPath, "The key is revoked.", staff(v).RevokeKey(v.Ctx, kid))
	})
}
