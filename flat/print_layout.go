package flat

import (
	"strings"
	"unicode/utf8"
)

const (
	pageWidth = 80
	// maxIndent keeps the text of a deeply nested expression linear in its size.
	maxIndent = 160
	// tooWide is the width of a doc that never fits on one line.
	tooWide = 1 << 30
)

// A doc is text with possible line breaks, as in Wadler's "A prettier printer".
type doc struct {
	kind  docKind
	text  string
	parts []*doc
	width int  // when written on one line
	of    Expr // the expression that it is the text of, if any
}

type docKind uint8

const (
	textDoc  docKind = iota
	breakDoc         // its text, or a new line if the enclosing group does not fit
	joinDoc
	groupDoc // on one line if that fits
	nestDoc  // new lines are indented further
	alignDoc // new lines start at the current column
)

var (
	space   = &doc{kind: breakDoc, text: " ", width: 1}
	newline = &doc{kind: breakDoc, width: tooWide}
)

func text(s string) *doc { return &doc{text: s, width: utf8.RuneCountInString(s)} }

func join(parts ...*doc) *doc  { return compose(joinDoc, parts) }
func group(parts ...*doc) *doc { return compose(groupDoc, parts) }
func nest(parts ...*doc) *doc  { return compose(nestDoc, parts) }
func align(parts ...*doc) *doc { return compose(alignDoc, parts) }

func compose(kind docKind, parts []*doc) *doc {
	d := &doc{kind: kind, parts: parts}
	for _, part := range parts {
		d.width = min(d.width, tooWide-part.width) + part.width
	}
	return d
}

// separated puts sep between the parts.
func separated(sep *doc, parts []*doc) *doc {
	all := make([]*doc, 0, 2*len(parts))
	for i, part := range parts {
		if i > 0 {
			all = append(all, sep)
		}
		all = append(all, part)
	}
	return join(all...)
}

// filled puts as many parts on each line as fit, with a mark after all but the last.
func filled(mark string, parts []*doc) *doc {
	lines := make([]*doc, len(parts))
	for i, part := range parts {
		if i > 0 {
			part = group(space, part)
		}
		lines[i] = part
	}
	return align(separated(text(mark), lines))
}

func parens(d *doc) *doc { return join(text("("), align(d), text(")")) }

func (d *doc) String() string {
	p := page{maxIndent: maxIndent}
	p.write(d, 0, false)
	return p.String()
}

type page struct {
	strings.Builder
	column, maxIndent int
	occurrences       []Occurrence
}

func (p *page) write(d *doc, indent int, oneLine bool) {
	switch d.kind {
	case textDoc, breakDoc:
		if d.kind == textDoc || oneLine {
			p.WriteString(d.text)
			p.column += d.width
		} else {
			p.column = min(indent, p.maxIndent)
			p.WriteString("\n" + strings.Repeat(" ", p.column))
		}
	case groupDoc:
		oneLine = oneLine || p.column+d.width <= pageWidth
	case nestDoc:
		indent += 2
	case alignDoc:
		indent = p.column
	}
	n := len(p.occurrences)
	if d.of != nil {
		p.occurrences = append(p.occurrences, Occurrence{Expr: d.of, Start: p.Len()})
	}
	for _, part := range d.parts {
		p.write(part, indent, oneLine)
	}
	if d.of != nil {
		p.occurrences[n].End = p.Len()
	}
}
