package lower

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// An author is a function with the extent of its text. Its own span is only its name.
type author struct {
	name       flat.QName
	start, end int32
}

// authors lists the functions of each file by where they start.
func authors(p *flat.Program) map[*source.File][]author {
	byFile := map[*source.File][]author{}
	if p == nil {
		return byFile
	}
	sorted := slices.SortedStableFunc(slices.Values(p.Funcs), func(f, g *flat.Func) int { return int(f.Start - g.Start) })
	for _, f := range sorted {
		if !f.Known() || f.Body == nil {
			continue
		}
		a := author{f.Name, f.Start, f.End}
		flat.Walk(f.Body, func(e flat.Expr) {
			if at := e.Pos(); at.File == f.File {
				a.end = max(a.end, at.End)
			}
		})
		byFile[f.File] = append(byFile[f.File], a)
	}
	return byFile
}

// maxNested is how many local functions may lie between a place and the start of its function.
const maxNested = 32

// author returns the function in whose text a place is. After inlining that is
// not the one that holds the code, which is the fallback.
func (l *lowerer) author(holder flat.QName, at source.Span) flat.QName {
	funcs := l.authors[at.File]
	n, _ := slices.BinarySearchFunc(funcs, at.Start+1, func(f author, start int32) int { return int(f.start - start) })
	for _, f := range slices.Backward(funcs[max(0, n-maxNested):n]) {
		if at.End <= f.end {
			return f.name
		}
	}
	return flat.QName{Module: holder.Module, Name: strings.TrimSuffix(holder.Name, directSuffix)}
}

// excerptBytes is how much of a line is kept on each side of a place.
const excerptBytes = 100

func (l *lowerer) site(function flat.QName, at source.Span) int32 {
	if function = l.author(function, at); !at.InUserCode() {
		at = source.Span{}
	}
	key := place{function, at}
	if index, ok := l.sites[key]; ok {
		return index
	}
	site := rt.Site{Func: function.Written()}
	if at.Known() {
		site.File = at.File.Name
		site.Line, site.Column = at.File.Position(int(at.Start))
		line, start := at.File.Line(site.Line)
		offset := min(int(at.Start)-start, len(line))
		before := strings.ToValidUTF8(line[max(0, offset-excerptBytes):offset], "")
		after := strings.ToValidUTF8(line[offset:min(len(line), offset+excerptBytes)], "")
		site.Text, site.TextColumn = strings.Map(printable, before+after), site.Column-utf8.RuneCountInString(before)
		site.Width = utf8.RuneCountInString(after[:min(len(after), int(at.End-at.Start))])
	}
	l.sites[key] = int32(len(l.code.Sites))
	l.code.Sites = append(l.code.Sites, site)
	return l.sites[key]
}

// printable keeps a file's control characters from reaching the terminal.
func printable(r rune) rune {
	if r != '\t' && unicode.IsControl(r) {
		return utf8.RuneError
	}
	return r
}
