package verify_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/mintmark/mintmark/verify"
	"github.com/mintmark/mintmark/verify/verifytest"
)

func ExampleVerifier_Verify() {
	issuer := verifytest.NewIssuer()
	defer issuer.Close()
	ctx, stop := context.WithCancel(context.Background())
	defer stop()

	v, err := verify.New(ctx, verify.Config{Issuer: issuer.URL, Audience: verifytest.Audience})
	if err != nil {
		log.Fatal(err)
	}
	token := issuer.Token(verify.Claims{Subject: "ada"})
	claims, _ := v.Verify(ctx, token)
	fmt.Println(claims.Subject, claims.Role)

	issuer.Revoke(token, v)
	_, err = v.Verify(ctx, token)
	fmt.Println(errors.Is(err, verify.ErrRevoked))
	// Output:
	// ada USER
	// true
}

func ExampleVerifier_Middleware() {
	issuer := verifytest.NewIssuer()
	defer issuer.Close()
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	v, err := verify.New(ctx, issuer.Config())
	if err != nil {
		log.Fatal(err)
	}

	handler := v.Middleware(verify.RequireVerifiedEmail()(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, "hello,", verify.FromContext(r.Context()).Email)
	})))

	for _, verified := range []bool{true, false} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
		r.Header.Set("Authorization", "Bearer "+issuer.Token(verify.Claims{Email: "ada@example.com", EmailVerified: verified}))
		handler.ServeHTTP(w, r)
		fmt.Print(w.Code, " ", w.Body)
	}
	// Output:
	// 200 hello, ada@example.com
	// 403 {"error":"email_not_verified","error_description":"Email not verified"}
}

func ExampleRequireMFA() {
	handler := verify.RequireGroup("finance", "audit")(verify.RequireMFA()(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})))

	for _, claims := range []*verify.Claims{
		{Groups: []string{"sales"}, ACR: "mfa"},
		{Groups: []string{"audit"}, ACR: "sfa"},
		{Groups: []string{"audit"}, ACR: "mfa"},
	} {
		w, ctx := httptest.NewRecorder(), verify.NewContext(context.Background(), claims)
		handler.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil))
		fmt.Println(w.Code, w.Header().Values("WWW-Authenticate"))
	}
	// Output:
	// 403 [Bearer error="insufficient_scope"]
	// 401 [Bearer error="insufficient_user_authentication", error_description="This needs a sign-in with a second factor", acr_values="mfa"]
	// 200 []
}

func ExampleCustomClaim() {
	claims := &verify.Claims{Custom: map[string]json.RawMessage{"https://example.com/quota": []byte(`{"seats":25}`)}}

	type quota struct {
		Seats int `json:"seats"`
	}
	fmt.Println(verify.CustomClaim[quota](claims, "https://example.com/quota"))
	fmt.Println(verify.CustomClaim[int](claims, "level"))
	// Output:
	// {25} true
	// 0 false
}

func ExampleVerifier_Middleware_dpop() {
	issuer := verifytest.NewIssuer()
	defer issuer.Close()
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	v, err := verify.New(ctx, issuer.Config())
	if err != nil {
		log.Fatal(err)
	}
	handler := v.Middleware(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))

	key := verifytest.NewKey()
	token := issuer.Token(verify.Claims{Confirmation: key.Confirmation()})
	for _, signer := range []*verifytest.Key{key, verifytest.NewKey()} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/orders", nil)
		r.Header.Set("Authorization", "DPoP "+token)
		r.Header.Set("DPoP", signer.Proof(http.MethodGet, verifytest.Audience+"/orders", token))
		handler.ServeHTTP(w, r)
		fmt.Println(w.Code)
	}
	// Output:
	// 200
	// 401
}
