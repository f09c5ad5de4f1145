package input

import (
	"strings"
	"testing"
)

func TestEmail(t *testing.T) {
	for typed, want := range map[string]string{
		" Ada@Example.COM ":              "ada@example.com",
		"o'hara+news@mail.example.co.uk": "o'hara+news@mail.example.co.uk",
		"ada@Bücher.example":             "ada@bücher.example",
		"ada@bu\u0308cher.example":       "ada@bücher.example",
		"ada@xn--bcher-kva.example":      "ada@bücher.example",
		"Jose\u0301@example.com":         "josé@example.com",
		"root@localhost":                 "root@localhost",
	} {
		if got, err := Email(typed); err != nil || got != want {
			t.Errorf("Email(%q) = %q, %v; want %q", typed, got, err, want)
		}
	}
	for _, typed := range []string{
		"", "ada", "ada@", "@example.com", "ada@example", "ada@example..com", "ada@example.com.", "a@b@example.com",
		"Ada <ada@example.com>", "<ada@example.com>", "ada@exam\nple.com", "ada@example.com\r\nBcc: x@example.com",
		"a\x00@example.com", "a\xff@example.com", `"a"@example.com`, "a,b@example.com", "ada(x)@example.com",
		"ada@[127.0.0.1]", "\u212aim@example.com", "\u0130an@example.com", "a\u200b@example.com",
		strings.Repeat("a", 65) + "@example.com",
	} {
		if got, err := Email(typed); err == nil {
			t.Errorf("Email(%q) = %q; want an error", typed, got)
		}
	}
}

func FuzzEmailIsStable(f *testing.F) {
	for _, seed := range []string{"Ada@Example.com", "a@xn--bcher-kva.example", "É@ß.example"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		once, err := Email(typed)
		if err != nil {
			return
		}
		if twice, err := Email(once); err != nil || twice != once {
			t.Fatalf("%q became %q, then %q (%v)", typed, once, twice, err)
		}
	})
}

func TestUsername(t *testing.T) {
	if got, err := Username(" Ada_L.1- "); err != nil || got != "ada_l.1-" {
		t.Errorf("got %q, %v", got, err)
	}
	for _, typed := range []string{"ab", "a@b.c", "a b c", "\u0430dmin", "abc\x00", strings.Repeat("a", 65)} {
		if _, err := Username(typed); err == nil {
			t.Errorf("Username(%q) was accepted", typed)
		}
	}
}

func TestClean(t *testing.T) {
	if got := Clean("a\x00b\xff\r\ncdefgh", 8); got != "a b\ufffd  cd" {
		t.Errorf("got %q", got)
	}
}
