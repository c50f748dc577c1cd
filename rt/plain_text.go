package rt

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// FirstChar splits a string that is not empty into its first character and the rest.
func FirstChar(s string) (rune, string) { return firstChar(s, decodeChar) }

// firstChar takes its slow path as an argument, which makes it small enough for Go to inline.
func firstChar(s string, decode func(string) (rune, string)) (rune, string) {
	if s[0] < utf8.RuneSelf {
		return rune(s[0]), s[1:]
	}
	return decode(s)
}

func decodeChar(s string) (rune, string) {
	r, size := utf8.DecodeRuneInString(s)
	if r == utf8.RuneError && size == 1 {
		r = strayByte + rune(s[0])
	}
	return r, s[size:]
}

// LastChar splits a string that is not empty into its last character and what is before that.
func LastChar(s string) (rune, string) {
	r, size := utf8.DecodeLastRuneInString(s)
	if r == utf8.RuneError && size == 1 {
		r = strayByte + rune(s[len(s)-1])
	}
	return r, s[:len(s)-size]
}

// DropChars returns s without its first n characters, and what is left of n.
func DropChars(s string, n int) (string, int) {
	for i := range s {
		if n <= 0 {
			return s[i:], n
		}
		n--
	}
	return "", n
}

// CountChars returns the number of characters.
func CountChars(s string) int { return utf8.RuneCountInString(s) }

// From returns s from the first place of an ASCII character on, or else "".
func From(s string, c byte) string {
	if i := strings.IndexByte(s, c); i >= 0 {
		return s[i:]
	}
	return ""
}

// Starts reports whether s starts with a text.
func Starts(s, text string) bool { return len(s) >= len(text) && s[:len(text)] == text }

// Ends reports whether s ends with a text.
func Ends(s, text string) bool { return len(s) >= len(text) && s[len(s)-len(text):] == text }

// AppendChar appends a character to a text that is only written out.
func AppendChar(buf []byte, r rune) []byte {
	if r < utf8.RuneSelf {
		return append(buf, byte(r))
	}
	return appendRune(buf, r)
}

// JoinChar appends a character to a text that is read again. A string cannot
// hold a surrogate, nor stray bytes that together are a character.
func JoinChar(buf []byte, r rune) []byte {
	if r < utf8.RuneSelf {
		return append(buf, byte(r))
	}
	return joinWide(buf, r)
}

func joinWide(buf []byte, r rune) []byte {
	seam := len(buf)
	if buf = appendRune(buf, r); !utf8.ValidRune(r) && (len(buf) > seam+1 || spans(buf, seam)) {
		panic(Invalid)
	}
	return buf
}

// JoinText is JoinChar for a string.
func JoinText(buf []byte, s string) []byte {
	seam := len(buf)
	if buf = append(buf, s...); s != "" && !utf8.RuneStart(s[0]) && spans(buf, seam) {
		panic(Invalid)
	}
	return buf
}

// Joined returns the parts as one string, for a text that is read again.
func Joined(parts ...string) string {
	sum, seam := strings.Join(parts, ""), 0
	for _, part := range parts {
		checkSeam(sum[:seam], part)
		seam += len(part)
	}
	return sum
}

func checkSeam(a, b string) {
	if b != "" && !utf8.RuneStart(b[0]) {
		JoinText([]byte(a[max(0, len(a)-utf8.UTFMax):]), b[:min(len(b), utf8.UTFMax)])
	}
}

// spans reports whether a character starts before an index and ends after it.
func spans(text []byte, index int) bool {
	for i := max(0, index-utf8.UTFMax+1); i < index; i++ {
		if _, size := utf8.DecodeRune(text[i:]); i+size > index {
			return true
		}
	}
	return false
}

// ShowInt appends an integer.
func ShowInt(buf []byte, n int) []byte { return strconv.AppendInt(buf, int64(n), 10) }

// ShowFloat appends a float.
func ShowFloat(buf []byte, f float64) []byte { return append(buf, showFloat(f)...) }

// ShowChar appends the literal for a character.
func ShowChar(buf []byte, r rune) []byte { return append(buf, showChar(r)...) }

// ShowString appends the literal for a string.
func ShowString(buf []byte, s string) []byte {
	return append(buf, showString(func(yield func(rune) bool) {
		for r := rune(0); s != ""; {
			if r, s = FirstChar(s); !yield(r) {
				return
			}
		}
	})...)
}
