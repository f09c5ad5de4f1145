package mail

import (
	"encoding/base64"
	netmail "net/mail"
	"strings"
	"unicode/utf8"
)

// wordBytes keeps a line with one encoded word within 76 characters (RFC 2047 §2).
const wordBytes = 39

// isLiteral reports whether text can stand in a header as it is. Readers decode whatever looks like an
// encoded word, even inside quotes, and the standard encoders pass that through because it is ASCII.
func isLiteral(text string) bool {
	return !strings.Contains(text, "=?") && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' })
}

// encodedWords decode to exactly the text.
func encodedWords(text string) (words []string) {
	for text != "" {
		n := 0
		for n < len(text) {
			_, size := utf8.DecodeRuneInString(text[n:])
			if n+size > wordBytes {
				break
			}
			n += size
		}
		words, text = append(words, "=?UTF-8?b?"+base64.StdEncoding.EncodeToString([]byte(text[:n]))+"?="), text[n:]
	}
	return words
}

// textHeader is the value of a header that holds free text.
func textHeader(text string) string {
	if isLiteral(text) {
		return text
	}
	return strings.Join(encodedWords(text), " ")
}

// addressHeader is the folded value of a header that holds one mailbox.
func addressHeader(name, address string) string {
	spec := path(address)
	if at := strings.LastIndexByte(spec, '@'); strings.Contains(spec, "=?") {
		// An address cannot be encoded, but it is the same address with a character quoted (RFC 5322 §3.2.1).
		local := strings.ReplaceAll(spec[1:at], "=?", `=\?`)
		if local[0] != '"' {
			local = `"` + local + `"`
		}
		spec = "<" + local + spec[at:]
	}
	switch {
	case name == "":
		return spec
	case isLiteral(name):
		return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(name) + `" ` + spec
	}
	return strings.Join(append(encodedWords(name), spec), "\r\n ")
}

// path is an address in angle brackets, quoted where it must be.
func path(address string) string { return (&netmail.Address{Address: address}).String() }
