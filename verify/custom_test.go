package verify_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"testing"

	"github.com/mintmark/mintmark/verify"
	"github.com/mintmark/mintmark/verify/verifytest"
)

type custom = map[string]json.RawMessage

func TestVerifyReturnsTheClaimsThatWereMinted(t *testing.T) {
	issuer, v := start(t, nil)
	for name, change := range map[string]func(*verify.Claims){
		"nothing new": func(*verify.Claims) {},
		"no groups":   func(c *verify.Claims) { c.Groups = []string{} },
		"groups":      func(c *verify.Claims) { c.Groups, c.ACR = []string{`"a": {\`, "équipe"}, "mfa" },
		"metadata":    func(c *verify.Claims) { c.AppMetadata = json.RawMessage(`{"a":[{"b":"}"}],"c":1}`) },
		"custom": func(c *verify.Claims) {
			c.AppMetadata, c.Groups = json.RawMessage(`{"a":"{"}`), []string{`{\`}
			c.Custom = custom{"https://example.com/a?b&c": []byte(`{"sub":"x"}`), "big": []byte("9007199254740993"), "Custom": []byte("1"), "-": []byte("null")}
		},
	} {
		want := verify.Claims{
			Issuer: issuer.URL, Subject: "ada", Audience: []string{verifytest.Audience}, ExpiresAt: 9999999999, IssuedAt: 1, ID: "j", ClientID: "app",
			TokenUse: "access", SessionID: "s", AuthTime: 1, Role: "authenticated",
		}
		change(&want)
		if got, err := v.Verify(t.Context(), issuer.Token(want)); !reflect.DeepEqual(got, &want) {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, want)
		}
	}
}

func TestCustomHasOnlyWhatHasNoField(t *testing.T) {
	issuer, v := start(t, nil)
	for more, want := range map[string]custom{
		``: nil, `,"r\u006fle":"USER"`: nil, `, "\u00e9" : [ 1 ] `: {"é": []byte("[ 1 ]")}, `,"":0`: {"": []byte("0")},
	} {
		token := issuer.Sign(fmt.Appendf(nil, `{"iss":%q,"sub":"ada","aud":%q,"token_use":"access","exp":9999999999%s}`, issuer.URL, verifytest.Audience, more))
		if got, err := v.Verify(t.Context(), token); err != nil || !reflect.DeepEqual(got.Custom, want) {
			t.Errorf("%s: got %+v, %v", more, got, err)
		}
	}
	for _, payload := range []string{"null", `"a:"`, `[{"a":1}]`, `{"a":"`} {
		if got, err := v.Verify(t.Context(), issuer.Sign([]byte(payload))); err == nil {
			t.Errorf("%s: got %+v", payload, got)
		}
	}
}

func TestCustomClaim(t *testing.T) {
	c := &verify.Claims{Custom: custom{"sizes": []byte("[9007199254740993]"), "mixed": []byte(`[1,"2"]`), "empty": []byte("null")}}
	for name, want := range map[string][]int64{"sizes": {9007199254740993}, "Sizes": nil, "mixed": nil, "empty": nil, "absent": nil} {
		if got, ok := verify.CustomClaim[[]int64](c, name); !reflect.DeepEqual(got, want) || ok != (want != nil) {
			t.Errorf("%s: got %v, %v", name, got, ok)
		}
	}
}

func TestMistakesPanic(t *testing.T) {
	issuer, _ := start(t, nil)
	for name, mistake := range map[string]func(){
		"no group":             func() { verify.RequireGroup() },
		"an empty group":       func() { verify.RequireGroup("staff", "") },
		"a claim with a field": func() { issuer.Token(verify.Claims{Custom: custom{"groups": []byte("[]")}}) },
		"one in another case":  func() { issuer.Token(verify.Claims{Custom: custom{"SUB": []byte(`"x"`)}}) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("it did not panic")
				}
			}()
			mistake()
		})
	}
}
