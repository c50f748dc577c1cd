package fcy

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// Limits that keep a damaged file from using up the stack or the memory.
const (
	maxDepth = 500_000 // a string nests once for each character
	maxArity = 100_000
)

// A scanner reads the tokens of a data term. At the first fault it panics
// with a *source.Diagnostics, which [Read] recovers.
type scanner struct {
	file  *source.File
	text  string
	at    int
	depth int
}

func (s *scanner) failAt(span source.Span, format string, args ...any) {
	var faults source.Diagnostics
	faults.Errorf(span, format, args...)
	panic(&faults)
}

func (s *scanner) expected(what string) {
	if s.peek(); s.at == len(s.text) {
		s.failAt(s.file.Span(s.at, s.at), "the file ends too early: expected %s", what)
	}
	start := s.at
	if s.run(isWordByte) == "" {
		_, size := utf8.DecodeRuneInString(s.text[start:])
		s.at += size
	}
	s.failAt(s.since(start), "expected %s, found %.40q", what, s.text[start:s.at])
}

func (s *scanner) since(start int) source.Span { return s.file.Span(start, s.at) }

// peek skips white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	s.run(func(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' })
	if s.at == len(s.text) {
		return 0
	}
	return s.text[s.at]
}

// start returns the offset of the next token.
func (s *scanner) start() int {
	s.peek()
	return s.at
}

func (s *scanner) run(belongs func(byte) bool) string {
	start := s.at
	for s.at < len(s.text) && belongs(s.text[s.at]) {
		s.at++
	}
	return s.text[start:s.at]
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isWordByte(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' }

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.expected(strconv.Quote(string(c)))
	}
}

// preamble skips a byte-order mark and a comment before the term.
func (s *scanner) preamble() {
	s.at = len(s.text) - len(strings.TrimPrefix(s.text, "\uFEFF"))
	if start := s.start(); strings.HasPrefix(s.text[start:], "{-") {
		length := strings.Index(s.text[start:], "-}")
		if length < 0 {
			s.failAt(s.file.Span(start, start+2), "this comment has no end")
		}
		s.at += length + 2
	}
}

// open skips opening parentheses, and returns their number for close. Every
// term is read between the two, so they keep the depth.
func (s *scanner) open() (n int) {
	if s.depth++; s.depth > maxDepth {
		s.failAt(s.file.Span(s.at, s.at), "terms are nested more than %d deep", maxDepth)
	}
	for s.accept('(') {
		n++
	}
	return n
}

func (s *scanner) close(n int) {
	s.depth--
	for range n {
		s.expect(')')
	}
}

// word reads one of the given constructors.
func (s *scanner) word(words ...string) string {
	start := s.start()
	found := s.run(isWordByte)
	for _, word := range words {
		if found == word {
			return word
		}
	}
	if s.at < len(s.text) || found == "" {
		s.at = start
	}
	s.expected(strings.Join(words, " or "))
	return ""
}

// atom reads one of the given constructors without arguments.
func (s *scanner) atom(words ...string) string {
	n := s.open()
	word := s.word(words...)
	s.close(n)
	return word
}

func list[T any](s *scanner, element func() T) (elements []T) {
	n := s.open()
	s.expect('[')
	for more := s.peek() != ']'; more; more = s.accept(',') {
		elements = append(elements, element())
	}
	s.expect(']')
	s.close(n)
	return elements
}

// tuple reads a first component, a comma, and the other components. Which of
// the parentheses before it belong to the first component shows only after that.
func (s *scanner) tuple(first, others func()) {
	n := s.open()
	if n == 0 {
		s.expected(`"("`)
	}
	first()
	for n > 1 && s.accept(')') {
		n--
	}
	s.expect(',')
	others()
	s.close(n)
}

func (s *scanner) natural(limit int) int {
	n := s.open()
	start := s.start()
	digits := s.run(isDigit)
	if digits == "" {
		s.expected("a number")
	}
	value, err := strconv.Atoi(digits)
	if err != nil || value > limit {
		s.failAt(s.since(start), "this number is greater than %d", limit)
	}
	s.close(n)
	return value
}

func (s *scanner) index() int { return s.natural(math.MaxInt32) }

func (s *scanner) integer() flat.Literal {
	negative := s.accept('-')
	s.peek()
	value, ok := new(big.Int).SetString(s.run(isDigit), 10)
	if !ok {
		s.expected("an integer")
	}
	if negative {
		value.Neg(value)
	}
	return flat.BigInt(value)
}

func (s *scanner) float() flat.Literal {
	negative := s.accept('-')
	start := s.start()
	value, err := strconv.ParseFloat(s.run(func(c byte) bool {
		return isWordByte(c) || c == '.' || c == '-' || c == '+'
	}), 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		s.at = start
		s.expected("a floating-point number")
	}
	if negative {
		value = -value
	}
	return flat.Float(value)
}

func (s *scanner) character() flat.Literal {
	s.expect('\'')
	r := s.inQuotes()
	s.expect('\'')
	return flat.Char(r)
}

func (s *scanner) string() string {
	n := s.open()
	s.expect('"')
	var text strings.Builder
	for !strings.HasPrefix(s.text[s.at:], `"`) {
		if strings.HasPrefix(s.text[s.at:], `\&`) {
			s.at += 2
		} else {
			text.WriteRune(s.inQuotes())
		}
	}
	s.at++
	s.close(n)
	return text.String()
}

// escapes has the name of each ASCII code up to the blank. SOH stands before SO, its prefix.
var escapes = strings.Fields(`NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI
	DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP`)

// inQuotes reads one character of a character or string literal.
func (s *scanner) inQuotes() rune {
	start := s.at
	r, size := utf8.DecodeRuneInString(s.text[start:])
	if size == 0 || r == '\\' && start+1 == len(s.text) {
		s.at = len(s.text)
		s.expected("a closing quote")
	}
	if s.at += size; r == utf8.RuneError && size == 1 {
		s.failAt(s.since(start), "this byte is not UTF-8")
	}
	if r != '\\' {
		return r
	}
	if i := strings.IndexByte(`abtnvfr\'"`, s.text[s.at]); i >= 0 {
		s.at++
		return rune("\a\b\t\n\v\f\r\\'\""[i])
	}
	if digits := s.run(isDigit); digits != "" {
		code, err := strconv.Atoi(digits)
		if err != nil || code > unicode.MaxRune {
			s.failAt(s.since(start), "this is no Unicode code point")
		}
		return rune(code)
	}
	for code, name := range escapes {
		if strings.HasPrefix(s.text[s.at:], name) {
			s.at += len(name)
			return rune(code)
		}
	}
	if !strings.HasPrefix(s.text[s.at:], "DEL") {
		s.failAt(s.since(start), "unknown escape %.2s", s.text[start:])
	}
	s.at += len("DEL")
	return unicode.MaxASCII
}
