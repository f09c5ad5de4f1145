package sheet

import "testing"

func TestTextThatLooksLikeANumberStartsNoFormulaFurtherOn(t *testing.T) {
	for typed, want := range map[string]string{"0\r+": "'0\r'+", "1\n-2+3": "'1\n'-2+3", "1\t +2": "'1\t' +2", "\t1": "'\t1"} {
		if got := Text(typed); got != want {
			t.Errorf("Text(%q) = %q; want %q", typed, got, want)
		}
	}
}
