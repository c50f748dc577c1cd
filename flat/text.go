package flat

import (
	"unicode/utf8"

	"github.com/curryspec/curryspec/source"
)

// A string is a list of characters, so "Dear " ++ rest is five constructors and five
// literals once it has been computed. To keep it one node, passes write it as a call
// of the primitive PrependText on a text literal. Such a literal stands nowhere else.

// PrependText is the primitive that puts a text literal before a list.
var PrependText = Prelude("prim_prepend")

// MaxPiece is the most bytes in one piece of text. The machine builds the cells of
// a piece at once, and a consumer of its first character should not pay for many more.
const MaxPiece = 256

// Prepend returns the list of the characters of text, which must be valid UTF-8, and then rest.
func Prepend(at source.Span, text string, rest Expr) Expr {
	if next, tail, ok := AsPrepend(rest); ok && len(text)+len(next) <= MaxPiece {
		text, rest = text+next, tail
	}
	for text != "" {
		start := max(0, len(text)-MaxPiece)
		for !utf8.RuneStart(text[start]) {
			start++
		}
		rest = CallOf(at, PrependText, &Lit{Span: at, Value: TextOf(text[start:])}, rest)
		text = text[:start]
	}
	return rest
}

// AsPrepend takes apart a call of [PrependText]. The text is not empty.
func AsPrepend(e Expr) (text string, rest Expr, ok bool) {
	c, ok := e.(*Call)
	if !ok || !c.Calls(PrependText) {
		return "", nil, false
	}
	return c.Args[0].(*Lit).Value.Text(), c.Args[1], true
}

// Unpack returns e with constructors in place of each piece of text.
func Unpack(e Expr) Expr {
	e = MapChildren(e, Unpack)
	if text, rest, ok := AsPrepend(e); ok {
		return Spell(e.Pos(), []rune(text), rest)
	}
	return e
}

// Text returns the list of the given characters.
func Text(at source.Span, text []rune) Expr { return Spell(at, text, ConsOf(at, Nil)) }

// Spell returns the given characters, each in a constructor, and then rest.
func Spell(at source.Span, text []rune, rest Expr) Expr {
	for i := len(text) - 1; i >= 0; i-- {
		rest = ConsOf(at, Cons, &Lit{Span: at, Value: Char(text[i])}, rest)
	}
	return rest
}

// LeadingChars splits e into the character literals of its leading (:) constructors and the rest.
func LeadingChars(e Expr) (chars []rune, rest Expr) {
	for {
		c, ok := e.(*Call)
		if !ok || c.Name != Cons || c.Missing > 0 {
			return chars, e
		}
		char, ok := c.Args[0].(*Lit)
		if !ok || !char.Value.IsChar() {
			return chars, e
		}
		chars, e = append(chars, char.Value.Char()), c.Args[1]
	}
}

// AsText returns the characters of e if it is a complete list of one or more
// character literals.
func AsText(e Expr) (text []rune, ok bool) {
	text, rest := LeadingChars(e)
	end, ok := rest.(*Call)
	return text, ok && end.Name == Nil && len(text) > 0
}
