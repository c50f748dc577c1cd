package syntax

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// The limits of what is read.
const (
	// MaxFileSize is the size of the largest source file, in bytes.
	MaxFileSize = 32 << 20
	// MaxNesting is how deep brackets, blocks and other expressions may lie within each other.
	MaxNesting = 10_000
	// MaxLength is the most elements of a list, operands of a chain, guards of a
	// rule, and items of a block. Each becomes a level of nesting later on.
	MaxLength = 200_000
	// MaxArguments is the most arguments of a call, fields of a constructor, and variables of a pattern.
	MaxArguments = 1_000
	// MaxText is the most characters of a string.
	MaxText = 1_000_000
	// MaxDigits is the length of the longest number.
	MaxDigits = 100_000

	maxErrors = 20
	tabWidth  = 8
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	identToken
	operatorToken
	literalToken
	reservedToken // a keyword, a reserved operator or punctuation
	boundaryToken // what the parser sees where layout ends an item
)

type token struct {
	kind       tokenKind
	first      bool // no token comes before it on its line
	column     int32
	start, end int32
	text       string // with the qualifier
	qualifier  int32  // the length of the qualifier with its dot
	literal    Expr
}

func isReserved(text string) bool {
	switch text {
	case "case", "class", "data", "default", "deriving", "do", "else", "external", "fcase", "free",
		"if", "import", "in", "infix", "infixl", "infixr", "instance", "let", "module", "newtype",
		"of", "then", "type", "where", "_",
		"..", "::", "=", `\`, "|", "<-", "->", "@", "~", "=>":
		return true
	}
	return false
}

func isIdentStart(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func isIdentPart(r rune) bool {
	return isIdentStart(r) || r == '\'' || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

func isSymbol(r rune) bool {
	return strings.ContainsRune(`~!@#$%^&*+-=<>:?./|\`, r) || r >= utf8.RuneSelf && unicode.Is(unicode.Sm, r)
}

// IsOperator reports whether name is made of symbols.
func IsOperator(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return isSymbol(r)
}

// Spelled returns a name as it is written on its own: an operator is in parentheses.
func Spelled(name string) string {
	if IsOperator(name) {
		return "(" + name + ")"
	}
	return name
}

// IsCapitalized reports whether name is a word that begins with a capital. That
// decides nothing, but suggests that a type or a constructor is meant.
func IsCapitalized(name string) bool {
	r, size := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(r) && strings.ContainsFunc(name[size:], unicode.IsLetter)
}

// IsIdentifier reports whether name can be written as a name that is no operator.
func IsIdentifier(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return isIdentStart(r) && strings.TrimFunc(name, isIdentPart) == "" && !isReserved(name)
}

type scanner struct {
	file   *source.File
	text   string
	offset int
	diags  *source.Diagnostics
}

// scan returns the tokens of text, the last of which is an endToken.
func scan(file *source.File, text string, diags *source.Diagnostics) []token {
	s := scanner{file: file, text: text, diags: diags}
	tokens := make([]token, 0, len(text)/6+1)
	column, counted, previousEnd := int32(1), 0, 0
	for {
		s.skipBlanks()
		t := token{start: int32(s.offset), first: len(tokens) == 0}
		for i, r := range text[counted:s.offset] {
			switch r {
			case '\n':
				column, t.first = 1, t.first || counted+i >= previousEnd
			case '\t':
				column += tabWidth - (column-1)%tabWidth
			default:
				column++
			}
		}
		t.column, counted = column, s.offset
		if s.offset == len(text) || len(diags.List) >= maxErrors {
			return append(tokens, token{first: true, start: int32(previousEnd), end: int32(previousEnd)})
		}
		s.token(&t)
		t.end, t.text, previousEnd = int32(s.offset), text[t.start:s.offset], s.offset
		if (t.kind == identToken || t.kind == operatorToken) && isReserved(t.text) {
			t.kind = reservedToken
		}
		tokens = append(tokens, t)
	}
}

func (s *scanner) rest() string { return s.text[s.offset:] }

func (s *scanner) from(start int) source.Span { return s.file.Span(start, s.offset) }

// peek returns the character that begins so many bytes ahead, or -1.
func (s *scanner) peek(ahead int) rune {
	if s.offset+ahead >= len(s.text) {
		return -1
	}
	r, _ := utf8.DecodeRuneInString(s.text[s.offset+ahead:])
	return r
}

func (s *scanner) next() rune {
	r, size := utf8.DecodeRuneInString(s.rest())
	s.offset += size
	return r
}

func (s *scanner) while(accept func(rune) bool) string {
	start := s.offset
	s.offset = len(s.text) - len(strings.TrimLeftFunc(s.rest(), accept))
	return s.text[start:s.offset]
}

func (s *scanner) skipBlanks() {
	for {
		s.while(unicode.IsSpace)
		switch {
		case strings.HasPrefix(s.rest(), "--"), s.offset == 0 && strings.HasPrefix(s.text, "#!"):
			s.while(func(r rune) bool { return r != '\n' })
		case strings.HasPrefix(s.rest(), "{-"):
			length, closed := commentLength(s.rest())
			if !closed {
				s.diags.Errorf(s.file.Span(s.offset, s.offset+2), "this comment is never closed").
					Hintf("each {- needs its own -}, within a comment too")
			}
			s.offset += length
		default:
			return
		}
	}
}

// commentLength measures the nested comment that text begins with.
func commentLength(text string) (length int, closed bool) {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "{-":
			depth++
			i++
		case "-}":
			depth--
			i++
			if depth == 0 {
				return i + 1, true
			}
		}
	}
	return len(text), false
}

func (s *scanner) token(t *token) {
	switch r := s.peek(0); {
	case isIdentStart(r):
		s.name(t)
	case isSymbol(r):
		t.kind = operatorToken
		s.while(isSymbol)
	case isDigit(10)(r):
		t.kind, t.literal = literalToken, s.number()
	case r == '\'' || r == '"':
		t.kind, t.literal = literalToken, s.quoted()
	default:
		t.kind = reservedToken
		if s.next(); !strings.ContainsRune("()[]{},;`", r) {
			d := s.diags.Errorf(s.from(int(t.start)), "the character %#U cannot stand outside a string or a comment", r)
			if unicode.In(r, unicode.Pi, unicode.Pf) {
				d.Hintf(`use straight quotes: " for a string, ' for a character`)
			}
		}
	}
}

// name scans an identifier, or a qualified name. Any identifier may be a qualifier.
func (s *scanner) name(t *token) {
	t.kind = identToken
	for part := s.while(isIdentPart); s.peek(0) == '.' && !isReserved(part); {
		dot := s.offset
		s.offset++
		if isIdentStart(s.peek(0)) {
			part = s.while(isIdentPart)
		} else {
			// [A..] and [A..B] are ranges, but (P..) and P.. f name composition.
			qualifier, _ := utf8.DecodeRuneInString(part)
			part = s.while(isSymbol)
			isRange := part == "." && (!unicode.IsUpper(qualifier) || s.peek(0) != ')' && !s.isComposition(t))
			if isRange {
				part = ""
			}
		}
		if part == "" || isReserved(part) {
			s.offset = dot
			return
		}
		t.qualifier = int32(dot+1) - t.start
		if IsOperator(part) {
			t.kind = operatorToken
			return
		}
	}
}

// isComposition reports whether the "M.." just scanned has blanks on both sides.
func (s *scanner) isComposition(t *token) bool {
	before := strings.TrimRight(s.text[:t.start], " ")
	return s.peek(0) == ' ' && len(before) < int(t.start) && !strings.HasSuffix(before, "[") && !strings.HasSuffix(before, ",")
}

func isDigit(base int) func(rune) bool {
	return func(r rune) bool {
		return '0' <= r && r < '0'+rune(min(base, 10)) || base == 16 && 'a' <= r|0x20 && r|0x20 <= 'f'
	}
}

func radix(letter rune) int {
	switch letter {
	case 'x', 'X':
		return 16
	case 'o', 'O':
		return 8
	case 'b', 'B':
		return 2
	}
	return 10
}

func (s *scanner) number() Expr {
	start, base := s.offset, 10
	if b := radix(s.peek(1)); s.peek(0) == '0' && b != 10 && isDigit(b)(s.peek(2)) {
		s.offset, base = s.offset+2, b
	}
	digits := s.while(isDigit(base))
	wholeEnd := s.offset
	if base == 10 {
		s.digitsAfter(".")
		s.digitsAfter("e", "E", "e-", "E-", "e+", "E+")
	}
	literal := &Literal{Span: s.from(start)}
	switch {
	case s.offset-start > MaxDigits:
		s.diags.Errorf(literal.Span, "this number is longer than the limit of %d digits", MaxDigits)
	case s.offset > wholeEnd:
		f, err := strconv.ParseFloat(s.text[start:s.offset], 64)
		// As in Haskell, 1.0e999 is a way to write infinity.
		if _, exponent, _ := strings.Cut(strings.ToLower(s.text[start:s.offset]), "e"); err != nil && len(exponent) > 5 {
			s.diags.Errorf(literal.Span, "this exponent is far beyond the range of Float, which ends near 1.8e308")
		}
		literal.Value = flat.Float(f)
	default:
		n, _ := new(big.Int).SetString(digits, base)
		literal.Value = flat.BigInt(n)
	}
	return literal
}

// digitsAfter skips one of the marks with the digits that follow it, if there are any.
func (s *scanner) digitsAfter(marks ...string) {
	for _, mark := range marks {
		if strings.HasPrefix(s.rest(), mark) && isDigit(10)(s.peek(len(mark))) {
			s.offset += len(mark)
			s.while(isDigit(10))
			return
		}
	}
}

// quoted scans a character or a string.
func (s *scanner) quoted() Expr {
	start := s.offset
	quote := s.next()
	var text []rune
	if strings.HasPrefix(s.text[start:], "'''") {
		text = append(text, s.next())
	}
	for s.peek(0) != quote {
		if r := s.peek(0); r == -1 || r == '\n' || r == '\r' {
			if quote == '"' {
				s.diags.Errorf(s.from(start), "this string does not end on its line").
					Hintf(`close it with ", or continue it with a \ here and another on the next line`)
			} else {
				s.diags.Errorf(s.from(start), "this character literal has no closing '")
			}
			return nil
		}
		if r := s.next(); r != '\\' {
			text = append(text, r)
		} else if r, ok := s.escape(); ok {
			text = append(text, r)
		}
	}
	s.offset++
	if len(text) > MaxText {
		s.diags.Errorf(s.file.Span(start, start+1), "this string is longer than the limit of %d characters", MaxText)
	}
	if quote == '"' {
		return &Text{s.from(start), text}
	}
	if len(text) != 1 {
		s.diags.Errorf(s.from(start), "a character literal holds exactly one character").
			Hintf(`a string goes between double quotes`)
		return nil
	}
	return &Literal{s.from(start), flat.Char(text[0])}
}

var controlNames = strings.Fields(`NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI
	DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP`)

// escape scans what follows a backslash. A gap and \& stand for no character.
func (s *scanner) escape() (r rune, ok bool) {
	start, c := s.offset-1, s.peek(0)
	if i := strings.IndexRune(`abfnrtv\"'`, c); i >= 0 {
		s.offset++
		return rune("\a\b\f\n\r\t\v\\\"'"[i]), true
	}
	if i := slices.IndexFunc(controlNames, func(name string) bool { return strings.HasPrefix(s.rest(), name) }); i >= 0 {
		s.offset += len(controlNames[i])
		return rune(i), true
	}
	switch base := radix(c); {
	case c == '&':
		s.offset++
		return 0, false
	case strings.HasPrefix(s.rest(), "DEL"):
		s.offset += len("DEL")
		return 0x7f, true
	case c == '^' && '@' <= s.peek(1) && s.peek(1) <= '_':
		s.offset++
		return s.next() - '@', true
	case isDigit(10)(c), base != 10 && isDigit(base)(s.peek(1)):
		if base != 10 {
			s.offset++
		}
		code, err := strconv.ParseInt(s.while(isDigit(base)), base, 32)
		if err != nil || code > unicode.MaxRune {
			s.diags.Errorf(s.from(start), `there is no such character: the last is \1114111`)
		}
		return rune(code), true
	case unicode.IsSpace(c):
		if s.while(unicode.IsSpace); s.peek(0) == '\\' {
			s.offset++
			return 0, false
		}
		s.diags.Errorf(s.file.Span(start, start+1), `a gap in a string must end with another \`)
	default:
		s.next()
		s.diags.Errorf(s.from(start), "unknown escape sequence").Hintf(`write a backslash as \\`)
	}
	return utf8.RuneError, true
}
