package flat

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/source"
)

func TestPrependKeepsTheTextInBoundedPieces(t *testing.T) {
	var at source.Span
	first, second := "Dear ", strings.Repeat("é€x", MaxPiece)
	e := Prepend(at, first, Prepend(at, second, ConsOf(at, Nil)))
	if got, _ := AsText(Unpack(e)); string(got) != first+second {
		t.Errorf("the text became %q", string(got))
	}
	pieces := 0
	for text, rest, ok := AsPrepend(e); ok; text, rest, ok = AsPrepend(rest) {
		pieces++
		if len(text) > MaxPiece {
			t.Errorf("a piece has %d bytes", len(text))
		}
	}
	if pieces != 7 {
		t.Errorf("there are %d pieces", pieces)
	}
}
