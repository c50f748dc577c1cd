// Package source holds source files, spans in them, and diagnostics about them.
//
// It is a part of curryspec's implementation, not an API for other programs.
package source

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"
)

// A File is the UTF-8 text of one source, under the name that messages show.
type File struct {
	Name string
	Text string
	// Library marks the embedded library, whose places mean little to a user.
	Library bool

	lineStarts []int32
	// runes counts the code points before each block, for a file that is one long line.
	runes []int32
}

const blockSize = 1024

// NewFile returns a file with the given name and text.
func NewFile(name, text string) *File {
	f := &File{Name: name, Text: text, lineStarts: []int32{0}, runes: []int32{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			f.lineStarts = append(f.lineStarts, int32(i+1))
		}
	}
	for end := blockSize; end <= len(text); end += blockSize {
		f.runes = append(f.runes, f.runes[len(f.runes)-1]+runeStarts(text[end-blockSize:end]))
	}
	return f
}

func runeStarts(text string) (n int32) {
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			n++
		}
	}
	return n
}

func (f *File) runesBefore(offset int) int {
	return int(f.runes[offset/blockSize] + runeStarts(f.Text[offset/blockSize*blockSize:offset]))
}

// Span returns the span of the bytes from start up to end.
func (f *File) Span(start, end int) Span {
	return Span{File: f, Start: int32(start), End: int32(end)}
}

// Position returns the line and column of a byte offset. Both count from 1,
// and the column counts code points.
func (f *File) Position(offset int) (line, column int) {
	offset = min(offset, len(f.Text))
	line = sort.Search(len(f.lineStarts), func(i int) bool { return int(f.lineStarts[i]) > offset })
	start := int(f.lineStarts[line-1])
	if offset-start > blockSize {
		return line, f.runesBefore(offset) - f.runesBefore(start) + 1
	}
	return line, utf8.RuneCountInString(f.Text[start:offset]) + 1
}

// Line returns the text of a line without its ending, and the offset of its start.
func (f *File) Line(line int) (text string, start int) {
	start = int(f.lineStarts[line-1])
	if text = f.Text[start:]; line < len(f.lineStarts) {
		text = f.Text[start : f.lineStarts[line]-1]
	}
	return strings.TrimSuffix(text, "\r"), start
}

// A Span is a range of bytes in a file. The zero Span is no place.
type Span struct {
	File       *File
	Start, End int32
}

// Pos returns s. A node that embeds a Span thereby tells its place.
func (s Span) Pos() Span { return s }

// Known reports whether s is a place.
func (s Span) Known() bool { return s.File != nil }

// InUserCode reports whether s is a place outside the embedded library.
func (s Span) InUserCode() bool { return s.File != nil && !s.File.Library }

// To returns the span from the start of s to the end of t.
func (s Span) To(t Span) Span {
	if s.File == nil {
		return t
	}
	if t.File == s.File {
		s.End = max(s.End, t.End)
	}
	return s
}

// Text returns the source text that s covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// Place returns "file:line:column", or "" for the zero Span.
func (s Span) Place() string {
	if s.File == nil {
		return ""
	}
	line, column := s.File.Position(int(s.Start))
	return fmt.Sprintf("%s:%d:%d", s.File.Name, line, column)
}
