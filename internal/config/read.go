package config

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/mintmark/mintmark/internal/base/textfile"
)

// ReadFile reads a file that the settings name, such as a key or a certificate. A path that leads to something
// large or endless by mistake is refused.
func ReadFile(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readAll(name, file)
}

// openRegular refuses a pipe or a device, which opening could wait on for ever.
func openRegular(name string) (*os.File, error) {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a plain file", name)
	}
	return os.Open(name)
}

func errTooLarge(name string) error {
	return fmt.Errorf("%s is larger than 1 MiB; check that it is the right file", name)
}

func readAll(name string, r io.Reader) ([]byte, error) {
	raw, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if len(raw) > maxFileBytes {
		return nil, errTooLarge(name)
	}
	return raw, err
}

func readText(name string, r io.Reader) (string, error) {
	// The inner limit allows for UTF-32, and ends a stream of byte-order marks, which yields no text.
	source := &io.LimitedReader{R: r, N: 4*maxFileBytes + 16}
	raw, err := readAll(name, textfile.NewReader(source))
	if err == nil && source.N == 0 {
		err = errTooLarge(name)
	}
	if err != nil {
		return "", err
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimSuffix(string(raw), "\x1a"))
	for i, line := range strings.Split(text, "\n") {
		if !utf8.ValidString(line) || strings.ContainsRune(line, 0) {
			return "", fmt.Errorf("%s:%d: this line is not UTF-8 text; save the file as UTF-8", name, i+1)
		}
		if indent := line[:len(line)-len(strings.TrimLeft(line, " \u00a0-"))]; strings.Contains(indent, "\u00a0") || strings.Contains(line, ":\u00a0") {
			return "", fmt.Errorf("%s:%d: this line has a no-break space, as from a web page; type a plain space in its place", name, i+1)
		}
	}
	return text, nil
}
