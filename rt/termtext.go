package rt

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Ground terms as text in prefix notation, as in FlatCurry's files: the primitives of ReadShowTerm,
// from the package "read-legacy", and the reader of System.IO.Unsafe.

func init() { provide(termTextPrimitives) }

func termTextPrimitives() []Primitive {
	const module = "ReadShowTerm."
	show := func(name func(string) string) Code {
		return func(m *Machine, _ int, x, _ Word) Word { return m.showPrefix(x, name) }
	}
	unqualified := func(m *Machine, _ int, modules, text Word) Word {
		var qualifiers []string
		for name := range m.Elements(modules) {
			qualifiers = append(qualifiers, m.Text(name)+".")
		}
		return m.readPrefix(text, append(qualifiers, "Prelude."))
	}
	return []Primitive{
		{module + "prim_showTerm", show(Unqualified)},
		{module + "prim_showQTerm", show(func(name string) string { return name })},
		{module + "prim_readsUnqualifiedTerm", unqualified},
		{"System.IO.Unsafe.prim_readsAnyUnqualifiedTerm", unqualified},
		{module + "prim_readsQTerm", func(m *Machine, _ int, text, _ Word) Word { return m.readPrefix(text, []string{"Prelude."}) }},
	}
}

// showPrefix puts every application and negative number in parentheses, and knows neither labels nor fixities.
func (m *Machine) showPrefix(term Word, name func(string) string) Word {
	var text []byte
	// What is to come, the next last: a word, or without one a character. A list's rest follows a comma.
	type part struct {
		word Word
		char byte
	}
	for todo := []part{{word: term}}; len(todo) > 0; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if int64(len(text)) > m.maxText() {
			return m.throw(m.outOfMemory())
		} else if next.word == 0 {
			text = append(text, next.char)
			continue
		}
		switch w := m.Deref(next.word); {
		case next.char == ',' && w == Nil:
			text = append(text, ']')
		case next.char == ',' || w.Is(Cons) && !m.Arg(w, 0).Is(charTag):
			text = append(text, cmp.Or(next.char, '['))
			todo = append(todo, part{m.Field(w, 1), ','}, part{word: m.Field(w, 0)})
		case w.Is(Cons):
			text = append(text, m.showString(w)...)
		case w.IsSmall() || w.Is(bigTag) || w.Is(floatTag):
			digits := m.showNumber(w)
			if digits[0] == '-' {
				digits = "(" + digits + ")"
			}
			text = append(text, digits...)
		case w.Is(charTag):
			text = append(text, showChar(w.Rune())...)
		case w.Lazy() || m.kinds[w.ID()] != Constructor:
			return m.raise("showTerm: " + m.Show(100, w)[0] + " is no data term")
		case w == Nil || w == Unit:
			text = append(text, Unqualified(m.prog.shapes[w.ID()].Name)...)
		default:
			full, separator := m.prog.shapes[w.ID()].Name, byte(' ')
			head := name(full)
			if short := Unqualified(full); strings.HasPrefix(short, "(,") {
				head, separator = "", ','
			} else if prefix(short) != short {
				head = "(" + head + ")"
			}
			if m.size(w) > 0 {
				text, todo = append(text, '('), append(todo, part{char: ')'})
			}
			text = append(text, head...)
			for i := m.size(w) - 1; i >= 0; i-- {
				if todo = append(todo, part{word: m.Field(w, i)}); i > 0 || head != "" {
					todo = append(todo, part{char: separator})
				}
			}
		}
	}
	return m.NewText(string(text))
}

func (m *Machine) showNumber(w Word) string {
	if w.Is(floatTag) {
		return showFloat(m.Float(w))
	}
	return m.showInt(w)
}

// readPrefix returns the list with the term at the start of a text and the rest of that, or the empty list.
func (m *Machine) readPrefix(list Word, qualifiers []string) Word {
	text := m.Text(list)
	r := termReader{m: m, rest: text, qualifiers: append(qualifiers, "")}
	term := r.term()
	if term == 0 {
		return Nil
	}
	for length := len(text) - len(r.rest); length > 0; list = m.Field(list, 1) {
		list = m.Deref(list)
		length -= len(appendRune(make([]byte, 0, utf8.UTFMax), m.Arg(list, 0).Rune()))
	}
	return m.New(Cons, m.New(Pair, term, list), Nil)
}

// A termReader parses by recursive descent. A method returns zero if it finds no term.
type termReader struct {
	m          *Machine
	rest       string
	qualifiers []string
	depth      int
}

// maxTermDepth keeps the reader within Go's stack.
const maxTermDepth = 1 << 20

// peek returns the text after blanks and comments.
func (r *termReader) peek() string {
	text := strings.TrimLeftFunc(r.rest, unicode.IsSpace)
	for strings.HasPrefix(text, "{-") {
		_, text, _ = strings.Cut(text[2:], "-}")
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
	}
	return text
}

func (r *termReader) accept(token string) bool {
	rest, ok := strings.CutPrefix(r.peek(), token)
	if ok {
		r.rest = rest
	}
	return ok
}

// term = "-" number | name {atom} | atom
func (r *termReader) term() Word {
	if r.accept("-") {
		return r.number("-")
	}
	name := r.name()
	if name == "" {
		return r.atom()
	}
	var fields []Word
	for {
		before := r.rest
		field := r.atom()
		if field == 0 {
			r.rest = before
			return r.construct(name, fields)
		}
		fields = append(fields, field)
	}
}

// atom = name | number | character | string | "[" terms "]" | "(" terms ")"
func (r *termReader) atom() Word {
	if name := r.name(); name != "" {
		return r.construct(name, nil)
	}
	switch m := r.m; {
	case r.accept("["):
		if items, ok := r.terms("]"); ok {
			return m.NewList(len(items), func(i int) Word { return items[i] })
		}
	case r.accept("("):
		if items, ok := r.terms(")"); ok && len(items) == 1 {
			return items[0]
		} else if ok {
			return r.construct("("+strings.Repeat(",", max(0, len(items)-1))+")", items)
		}
	case r.accept(`"`):
		if chars, ok := r.quoted('"'); ok {
			return m.NewList(len(chars), func(i int) Word { return Char(chars[i]) })
		}
	case r.accept("'"):
		if chars, ok := r.quoted('\''); ok && len(chars) == 1 {
			return Char(chars[0])
		}
	default:
		return r.number("")
	}
	return 0
}

// terms = [term {"," term}] closing
func (r *termReader) terms(closing string) (items []Word, ok bool) {
	r.depth++
	defer func() { r.depth-- }()
	for !r.accept(closing) {
		if r.depth > maxTermDepth || len(items) > 0 && !r.accept(",") {
			return nil, false
		}
		item := r.term()
		if item == 0 {
			return nil, false
		}
		items = append(items, item)
	}
	return items, true
}

// name reads an identifier or an operator in parentheses. Either may be qualified.
func (r *termReader) name() string {
	text := r.peek()
	inner, enclosed := strings.CutPrefix(text, "(")
	rest := inner
	for {
		first, _ := utf8.DecodeRuneInString(rest)
		if !unicode.IsLetter(first) {
			break
		}
		rest = strings.TrimLeftFunc(rest, inIdentifier)
		if next, _ := utf8.DecodeRuneInString(strings.TrimPrefix(rest, ".")); !strings.HasPrefix(rest, ".") || !enclosed && !unicode.IsLetter(next) {
			break
		}
		rest = rest[1:]
	}
	if !enclosed {
		if len(rest) < len(text) {
			r.rest = rest
		}
		return text[:len(text)-len(rest)]
	}
	after := strings.TrimLeftFunc(rest, func(c rune) bool {
		return strings.ContainsRune(`~!@#$%^&*+-=<>?./|\:`, c) || c > unicode.MaxASCII && (unicode.IsSymbol(c) || unicode.IsPunct(c))
	})
	if len(after) == len(rest) || !strings.HasPrefix(after, ")") {
		return ""
	}
	r.rest = after[1:]
	return inner[:len(inner)-len(after)]
}

func (r *termReader) construct(name string, fields []Word) Word {
	for _, qualifier := range r.qualifiers {
		if id, ok := r.m.constructorNamed(qualifier+name, len(fields)); ok && r.m.kinds[id] == Internal {
			return fields[0] // of a newtype
		} else if ok {
			return r.m.New(ObjectTag(id, len(fields)), fields...)
		}
	}
	if f, err := strconv.ParseFloat(name, 64); err == nil && len(fields) == 0 && name == showFloat(f) {
		return r.m.NewFloat(f) // NaN or Infinity
	}
	return 0
}

// number = digits ["." digits] [("e" | "E") ["+" | "-"] digits]
func (r *termReader) number(sign string) Word {
	text, end := r.peek(), 0
	digitsAfter := func(marks ...string) bool {
		for _, mark := range marks {
			rest, ok := strings.CutPrefix(text[end:], mark)
			if after := strings.TrimLeft(rest, "0123456789"); ok && len(after) < len(rest) {
				end = len(text) - len(after)
				return true
			}
		}
		return false
	}
	if infinity := "Infinity"; strings.HasPrefix(text, infinity) {
		end = len(infinity)
	} else if !digitsAfter("") {
		return 0
	} else if fraction, exponent := digitsAfter("."), digitsAfter("e", "e-", "e+", "E", "E-", "E+"); !fraction && !exponent {
		r.rest = text[end:]
		n, _ := new(big.Int).SetString(sign+text[:end], 10)
		return r.m.NewBigInt(n)
	}
	r.rest = text[end:]
	f, _ := strconv.ParseFloat(sign+text[:end], 64) // out of range, it is an infinity
	return r.m.NewFloat(f)
}

// quoted reads the characters up to a closing quote.
func (r *termReader) quoted(quote rune) (chars []rune, ok bool) {
	for r.rest != "" {
		c, size := utf8.DecodeRuneInString(r.rest)
		if c == utf8.RuneError && size == 1 {
			c = strayByte + rune(r.rest[0])
		}
		r.rest = r.rest[size:]
		if c == quote {
			return chars, true
		} else if c != '\\' {
			chars = append(chars, c)
		} else if strings.HasPrefix(r.rest, "&") {
			r.rest = r.rest[1:]
		} else if gap := strings.TrimLeftFunc(r.rest, unicode.IsSpace); gap != r.rest && strings.HasPrefix(gap, `\`) {
			r.rest = gap[1:]
		} else if c, ok = r.escape(); ok {
			chars = append(chars, c)
		} else {
			break
		}
	}
	return nil, false
}

// namedEscapes has what may follow a backslash besides a number. A name comes before its prefixes.
var namedEscapes = sync.OnceValue(func() (names []namedEscape) {
	for code, name := range controlNames {
		names = append(names, namedEscape{name, rune(code)}, namedEscape{"^" + string(rune('@'+code)), rune(code)})
	}
	for i, name := range []string{"BEL", "BS", "HT", "LF", "VT", "FF", "CR"} {
		names = append(names, namedEscape{name, '\a' + rune(i)})
	}
	return append(names, []namedEscape{{"SP", ' '}, {"DEL", 0x7f}, {`\`, '\\'}, {`"`, '"'}, {"'", '\''}}...)
})

type namedEscape struct {
	name string
	char rune
}

func (r *termReader) escape() (rune, bool) {
	digits, base, rest := "0123456789", 10, r.rest
	if strings.HasPrefix(rest, "x") {
		digits, base, rest = "0123456789abcdefABCDEF", 16, rest[1:]
	} else if strings.HasPrefix(rest, "o") {
		digits, base, rest = "01234567", 8, rest[1:]
	}
	if after := strings.TrimLeft(rest, digits); len(after) < len(rest) {
		code, err := strconv.ParseInt(rest[:len(rest)-len(after)], base, 32)
		r.rest = after
		return rune(code), err == nil && code <= unicode.MaxRune
	}
	escapes := namedEscapes()
	i := slices.IndexFunc(escapes, func(e namedEscape) bool { return strings.HasPrefix(r.rest, e.name) })
	if i < 0 {
		return 0, false
	}
	r.rest = r.rest[len(escapes[i].name):]
	return escapes[i].char, true
}
