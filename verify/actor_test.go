package verify_test

import (
	"errors"
	"reflect"
	"testing"

	"github.com/mintmark/mintmark/verify"
)

func TestAnExchangedTokenNamesItsActors(t *testing.T) {
	issuer, v := start(t, nil)
	got, err := v.Verify(t.Context(), issuer.Token(verify.Claims{Actor: &verify.Actor{ClientID: "search", Actor: &verify.Actor{ClientID: "agent"}}}))
	want := &verify.Actor{Subject: "client:search", ClientID: "search", Actor: &verify.Actor{Subject: "client:agent", ClientID: "agent"}}
	if err != nil || !reflect.DeepEqual(got.Actor, want) || got.ClientID != "search" || got.Custom != nil {
		t.Fatalf("got %+v, %v", got, err)
	}
}

func TestAnExchangedTokenEndsAloneOrWithItsSession(t *testing.T) {
	issuer, v := start(t, nil)
	exchanged := verify.Claims{SessionID: "s", Actor: &verify.Actor{ClientID: "agent"}}
	tokens := []string{issuer.Token(verify.Claims{SessionID: "s"}), issuer.Token(exchanged), issuer.Token(exchanged)}
	want := func(verdicts ...error) {
		t.Helper()
		for i, token := range tokens {
			if _, err := v.Verify(t.Context(), token); !errors.Is(err, verdicts[i]) {
				t.Errorf("token %d: got %v; want %v", i, err, verdicts[i])
			}
		}
	}
	issuer.Revoke(tokens[1], v)
	want(nil, verify.ErrRevoked, nil)
	issuer.Revoke(tokens[0], v)
	want(verify.ErrRevoked, verify.ErrRevoked, verify.ErrRevoked)
}
