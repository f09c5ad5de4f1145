package input

import "testing"

func TestCapped(t *testing.T) {
	const huge = "99999999999999999999999999"
	for text, want := range map[string]int{"0": 0, "7": 7, "+7": 7, "007": 7, "200": 200, "201": 200, "9223372036854775808": 200, huge: 200} {
		if got, ok := Capped(text, 200); got != want || !ok {
			t.Errorf("Capped(%q) = %d, %t; want %d", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "-1", "1.5", "1e3", " 1", "x", "-" + huge, huge + "x", huge + ".5"} {
		if _, ok := Capped(text, 200); ok {
			t.Errorf("Capped accepted %q", text)
		}
	}
}
