package random

import (
	"iter"
	"regexp"
	"slices"
	"strings"
)

// Reduce makes a generated program shorter for as long as it still fails. It
// works on the text, so most candidates are ill-typed, and fails must say no to
// those. It finishes what rapid's shrinking, which cannot lift a subexpression, has begun.
func Reduce(text string, fails func(string) bool) string {
	for before := ""; before != text; {
		before = text
		for at := 0; at < len(text); at++ {
			for candidate := range candidates(text, at) {
				if len(candidate) < len(text) && fails(candidate) {
					text = candidate
					at--
					break
				}
			}
		}
	}
	return text
}

var atom = regexp.MustCompile(`\b(x\d+|f\d+|\d)\b`)

// candidates yields the ways of cutting what starts at an offset.
func candidates(text string, at int) iter.Seq[string] {
	head, rest := text[:at], text[at:]
	var tails []string
	if at == 0 || text[at-1] == '\n' {
		_, afterFunction, _ := strings.Cut(rest, "\n\n")
		_, afterRule, _ := strings.Cut(rest, "\n")
		tails = append(tails, afterFunction, afterRule)
	}
	if unmarked, ok := strings.CutPrefix(rest, "PEVAL "); ok {
		tails = append(tails, unmarked)
	}
	if _, body, ok := strings.Cut(rest, " free } in "); ok && strings.HasPrefix(rest, "let { ") {
		tails = append(tails, body)
	}
	if group := groupAt(rest); group != "" {
		parts := append([]string{"Z", "0", "Nil", "True", "False", "id", "failed"}, atom.FindAllString(group, -1)...)
		for i := 1; i < len(group); i++ {
			if inner := groupAt(group[i:]); inner != "" {
				parts = append(parts, inner)
			}
		}
		slices.SortStableFunc(parts, func(a, b string) int { return len(a) - len(b) })
		for _, part := range slices.Compact(parts) {
			tails = append(tails, part+rest[len(group):])
		}
	}
	return func(yield func(string) bool) {
		for _, tail := range tails {
			if !yield(head + tail) {
				return
			}
		}
	}
}

// groupAt returns the parenthesized text at the start, or "".
func groupAt(text string) string {
	depth := 0
	for i, c := range text {
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth <= 0 {
			if i == 0 {
				return ""
			}
			return text[:i+1]
		}
	}
	return ""
}
