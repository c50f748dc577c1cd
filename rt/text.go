package rt

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// strayByte plus a byte that is not UTF-8 is the character for that byte. It is
// a surrogate, so it is no other character, and it is written back as it came.
const strayByte = 0xDC00

func appendRune(text []byte, r rune) []byte {
	if strayByte+utf8.RuneSelf <= r && r <= strayByte+0xFF {
		return append(text, byte(r))
	}
	return utf8.AppendRune(text, r)
}

// NewText returns the list of the characters of a string.
func (m *Machine) NewText(text string) Word { return m.textBefore(text, Nil) }

func (m *Machine) textBefore(text string, rest Word) Word {
	if text == "" {
		return rest
	}
	words, list := m.allocWords(2 * utf8.RuneCountInString(text))
	list |= Cons
	for i := 0; text != ""; i += 2 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = strayByte + rune(text[0])
		}
		words[i], words[i+1], text = Char(r), list+At(i+2, 0), text[size:]
	}
	words[len(words)-1] = rest
	return list
}

// prepend copies a static list of one or more characters to the front of rest.
func prepend(m *Machine, _ int, text, rest Word) Word {
	n := 0
	for cell := text; cell != Nil; cell = m.Field(cell, 1) {
		n++
	}
	m.Counts.Cells += int64(n)
	words, list := m.allocWords(2 * n)
	list |= Cons
	for i := 0; i < len(words); i += 2 {
		words[i], words[i+1], text = m.Field(text, 0), list+At(i+2, 0), m.Field(text, 1)
	}
	words[len(words)-1] = rest
	return list
}

// Text returns the string for a list of characters in ground normal form.
func (m *Machine) Text(list Word) string {
	var text []byte
	for char := range m.Elements(list) {
		text = appendRune(text, char.Rune())
	}
	return string(text)
}

func (m *Machine) showInt(n Word) string {
	if n.IsSmall() {
		return strconv.FormatInt(n.Int(), 10)
	}
	return m.BigInt(n).String()
}

// digits is showInt as a list. For a small integer it leaves Go's heap alone.
func (m *Machine) digits(n Word) Word {
	if !n.IsSmall() {
		return m.NewText(m.showInt(n))
	}
	text := strconv.AppendInt(make([]byte, 0, 20), n.Int(), 10)
	return m.NewList(len(text), func(i int) Word { return Char(rune(text[i])) })
}

// showFloat and the two functions after it write as Haskell's show does.
func showFloat(f float64) string {
	withFraction := func(digits string) string {
		if strings.Contains(digits, ".") {
			return digits
		}
		return digits + ".0"
	}
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	case size == 0 || size >= 0.1 && size < 1e7:
		return withFraction(strconv.FormatFloat(f, 'f', -1, 64))
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return withFraction(digits) + "e" + strconv.Itoa(power)
}

func showChar(r rune) string { return "'" + escape(r, '\'') + "'" }

func (m *Machine) showString(list Word) string {
	return showString(func(yield func(rune) bool) {
		m.Elements(list)(func(char Word) bool { return yield(char.Rune()) })
	})
}

func showString(chars iter.Seq[rune]) string {
	var b strings.Builder
	b.WriteByte('"')
	var previous rune
	for r := range chars {
		if previous > 0x7f && '0' <= r && r <= '9' || previous == 0x0e && r == 'H' {
			b.WriteString(`\&`)
		}
		b.WriteString(escape(r, '"'))
		previous = r
	}
	b.WriteByte('"')
	return b.String()
}

var controlNames = [...]string{
	"NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "a", "b", "t", "n", "v", "f", "r", "SO", "SI",
	"DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US",
}

func escape(r, quote rune) string {
	switch {
	case r == quote || r == '\\':
		return `\` + string(r)
	case r < ' ':
		return `\` + controlNames[r]
	case r == 0x7f:
		return `\DEL`
	case r > 0x7f:
		return `\` + strconv.Itoa(int(r))
	default:
		return string(r)
	}
}

func init() { provide(textPrimitives) }

func textPrimitives() []Primitive {
	show := func(name string, text func(m *Machine, x Word) string) Primitive {
		return Primitive{"Prelude.prim_show" + name, func(m *Machine, _ int, x, _ Word) Word {
			return m.NewText(text(m, x))
		}}
	}
	return []Primitive{
		{"Prelude.prim_showInt", func(m *Machine, _ int, n, _ Word) Word { return m.digits(n) }},
		{"Prelude.prim_prepend", prepend},
		show("Float", func(m *Machine, x Word) string { return showFloat(m.Float(x)) }),
		show("Char", func(_ *Machine, x Word) string { return showChar(x.Rune()) }),
		show("String", (*Machine).showString),
		{"Prelude.prim_readFloat", func(m *Machine, _ int, text, _ Word) Word {
			f, _ := strconv.ParseFloat(m.Text(text), 64) // out of range, it is an infinity
			return m.NewFloat(f)
		}},
		{"Curryspec.Goal.prim_showTerms", func(m *Machine, _ int, list, _ Word) Word {
			texts := m.showAnswers(slices.Collect(m.Elements(list))...)
			return m.NewList(len(texts), func(i int) Word { return m.NewText(texts[i]) })
		}},
	}
}
