package source

import (
	"strings"
	"testing"
)

func TestPositionInALongLine(t *testing.T) {
	const repeats = 3 * blockSize
	f := NewFile("f", "é\r\n"+strings.Repeat("aλ€", repeats)+"\nz")
	for i := range repeats {
		if line, column := f.Position(len("é\r\n") + i*len("aλ€")); line != 2 || column != 3*i+1 {
			t.Fatalf("repetition %d is at %d:%d", i, line, column)
		}
	}
	for line, want := range map[int]string{1: "é", 3: "z"} {
		if text, _ := f.Line(line); text != want {
			t.Errorf("line %d is %q, want %q", line, text, want)
		}
	}
}
