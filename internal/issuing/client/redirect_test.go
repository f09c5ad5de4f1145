package client

import (
	"net/url"
	"testing"

	"github.com/mintmark/mintmark/internal/config"
)

var registered = config.Redirects{URIs: []string{
	"https://app.example.com/cb", "http://127.0.0.1/cb", "http://[::1]/v6", "http://localhost:3000/cb?tenant=1", "com.example.app:/cb",
}}

func TestRegistered(t *testing.T) {
	for _, uri := range append([]string{"http://127.0.0.1:51004/cb", "http://[::1]:51004/v6", "http://localhost:51004/cb?tenant=1"}, registered.URIs...) {
		if !Registered(registered, uri) {
			t.Errorf("%s was refused", uri)
		}
	}
	for _, uri := range []string{
		"", "https://app.example.com/cb/", "https://app.example.com/cb?x=1", "https://app.example.com:444/cb", "https://APP.example.com/cb",
		"https://app.example.com/cb#x", "http://app.example.com/cb", "http://localhost:51004/cb", "https://127.0.0.1/cb", "http://127.0.0.1:1/cb/../x",
		"http://127.0.0.1:1@evil.example/cb", "http://127.0.0.1.evil.example/cb", "http://127.0.0.1:1/cb\n", "com.example.app://cb",
	} {
		if Registered(registered, uri) {
			t.Errorf("%q was accepted", uri)
		}
	}
}

func FuzzAnyLoopbackStaysOnLoopback(f *testing.F) {
	for _, seed := range []string{"http://localhost:5173/", `http://localhost\@evil.example`, "http://localhost:1@evil.example", "http://localhost/#x", "http://app.localhost/", `http://evil.example\.localhost/`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, uri string) {
		u, err := url.Parse(uri)
		if err == nil && Registered(config.Redirects{AnyLoopback: true}, uri) && (!config.IsBrowserLoopback(u.Hostname()) || u.User != nil || u.Fragment != "") {
			t.Fatalf("%q was accepted", uri)
		}
	})
}
