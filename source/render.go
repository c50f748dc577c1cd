package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// excerptWidth is how many characters of a line are shown on each side of a span's start.
const excerptWidth = 100

type palette struct{ strong, fault, quiet, reset string }

// Render writes each diagnostic as "file:line:col: text", then the source line
// behind a gutter with the span marked, then its notes and hints.
func (ds *Diagnostics) Render(colour bool) string {
	var b strings.Builder
	for i, d := range ds.List {
		if i > 0 {
			b.WriteByte('\n')
		}
		var p palette
		if colour {
			p = palette{strong: "\x1b[1m", fault: "\x1b[31m", quiet: "\x1b[36m", reset: "\x1b[0m"}
		}
		message := d.Message
		if d.Severity == Warning {
			message = "warning: " + message
			p.fault = strings.Replace(p.fault, "31", "33", 1)
		}
		p.place(&b, d.Span, message)
		for _, note := range d.Notes {
			p.fault = p.quiet
			p.place(&b, note.Span, "note: "+note.Message)
		}
		for _, hint := range d.Hints {
			fmt.Fprintf(&b, "%shint:%s %s\n", p.quiet, p.reset, hint)
		}
	}
	return b.String()
}

func (p palette) place(b *strings.Builder, span Span, message string) {
	if !span.Known() {
		fmt.Fprintf(b, "%s\n", message)
		return
	}
	fmt.Fprintf(b, "%s%s:%s %s\n", p.strong, span.Place(), p.reset, message)
	number, column := span.File.Position(int(span.Start))
	text, _ := span.File.Line(number)
	line := []rune(strings.Map(printable, text))
	at := min(column-1, len(line))
	before, after := string(line[max(0, at-excerptWidth):at]), line[at:min(len(line), at+excerptWidth)]
	width := max(1, min(len(after), utf8.RuneCountInString(span.Text())))
	gutter := strconv.Itoa(number)
	fmt.Fprintf(b, "%s%s |%s %s%s\n", p.quiet, gutter, p.reset, before, string(after))
	fmt.Fprintf(b, "%s%*s |%s %s%s%s%s\n", p.quiet, len(gutter), "", p.reset,
		strings.Map(blank, before), p.fault, strings.Repeat("^", width), p.reset)
}

// printable keeps a file's control characters from reaching the terminal.
func printable(r rune) rune {
	if r != '\t' && unicode.IsControl(r) {
		return utf8.RuneError
	}
	return r
}

// blank keeps tabs, so that the marker lines up whatever their width.
func blank(r rune) rune {
	if r == '\t' {
		return r
	}
	return ' '
}

// Excerpt returns the text of s on one line, fit for a terminal, and cut short
// with "…" if it has more than width characters.
func (s Span) Excerpt(width int) string {
	var text []rune
	for word := range strings.FieldsSeq(s.Text()) {
		if text = append(append(text, ' '), []rune(strings.Map(printable, word))...); len(text) > width+1 {
			return string(text[1:width]) + "…"
		}
	}
	return strings.TrimPrefix(string(text), " ")
}
