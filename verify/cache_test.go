package verify

import (
	"encoding/json"
	"errors"
	"reflect"
	"testing"
	"time"
)

func TestARememberedTokenIsStillJudged(t *testing.T) {
	revoke := func(entry string) func(*Verifier, *Claims) {
		return func(v *Verifier, c *Claims) {
			encoded, _ := json.Marshal(map[string]any{"revoked": []any{map[string]any{
				entry: map[string]string{"sid": c.SessionID, "jti": c.ID, "kid": "k"}[entry], "until": c.ExpiresAt,
			}}})
			page := new(feedPage)
			_ = json.Unmarshal(encoded, page)
			v.feed.apply(page)
		}
	}
	publish := func(keys map[string]*publicKey) func(*Verifier, *Claims) {
		return func(v *Verifier, _ *Claims) {
			v.keys.askedAt, v.keys.refetched = time.Now().Add(time.Hour), make(chan struct{}) // so that this set stays
			close(v.keys.refetched)
			v.keys.set.Store(&keySet{keys, time.Now()})
		}
	}
	other, _, _ := offline(t)
	for name, c := range map[string]struct {
		change func(*Verifier, *Claims)
		want   error
	}{
		"its session ends":     {revoke("sid"), ErrRevoked},
		"it is revoked":        {revoke("jti"), ErrRevoked},
		"its key is revoked":   {revoke("kid"), ErrRevoked},
		"its key is withdrawn": {publish(nil), ErrInvalid},
		"its key is replaced":  {publish(other.keys.set.Load().byID), ErrInvalid},
	} {
		v, _, token := offline(t)
		claims, err := v.Verify(t.Context(), token)
		if err != nil || v.checked.Get(token) == nil {
			t.Fatalf("the token was not remembered: %v", err)
		}
		c.change(v, claims)
		if _, err := v.Verify(t.Context(), token); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v; want %v", name, err, c.want)
		}
	}
}

func TestWhatIsRemembered(t *testing.T) {
	v, _, token := offline(t)
	forged := token[:len(token)-4] + "AAAA"
	if _, err := v.Verify(t.Context(), forged); err == nil || v.checked.Get(forged) != nil {
		t.Errorf("a forged token was taken or remembered: %v", err)
	}
	_, _ = v.Verify(t.Context(), token)
	first := v.checked.Get(token)
	if err := v.keys.fetch(t.Context()); err != nil {
		t.Fatal(err)
	}
	if _, err := v.Verify(t.Context(), token); err != nil || v.checked.Get(token) != first {
		t.Errorf("fetching the same keys had the signature checked again: %v", err)
	}
}

// A field that is added to Claims fails this until it has a value here, and until clone copies it.
func TestACloneSharesNothing(t *testing.T) {
	claims, err := parseClaims([]byte(`{"aud":["a"],"amr":["pwd"],"features":["f"],"groups":["g"],"app_metadata":{},"own":[1],
		"cnf":{"jkt":"k"},"act":{"sub":"a","act":{"sub":"b"}}}`))
	own := claims.clone()
	if err != nil || !reflect.DeepEqual(own, claims) {
		t.Fatalf("got %+v, %v; want %+v", own, err, claims)
	}
	for field, value := range reflect.ValueOf(*claims).Fields() {
		switch value.Kind() {
		case reflect.Pointer, reflect.Slice, reflect.Map:
			if value.Pointer() == reflect.ValueOf(*own).FieldByName(field.Name).Pointer() {
				t.Errorf("%s is shared, or has no value in this test", field.Name)
			}
		}
	}
	if own.Actor.Actor == claims.Actor.Actor || &own.Custom["own"][0] == &claims.Custom["own"][0] {
		t.Error("what is inside a field is shared")
	}
}
