package explain

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// The page is built by its script from one JSON value, and only ever through
// text nodes, so no program text can become markup. Its policy lets nothing
// else run, and nothing be fetched.
var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageStyle string
	//go:embed page_code.js
	codeScript string
	//go:embed page_tree.js
	treeScript string
	//go:embed page.js
	mainScript string
)

// A page is what the script reads. Offsets count UTF-16 units, as JavaScript does.
type page struct {
	Note  string     `json:"note"`
	Files []pageFile `json:"files"`
	// Sources are the expressions of the source: file, start and end.
	Sources [][3]int `json:"sources"`
	// Occurrences are those of the residual program: start, end, and the origin in Sources or -1.
	Residual    string     `json:"residual"`
	Occurrences [][3]int   `json:"occurrences"`
	Marks       []pageMark `json:"marks"`
}

type pageFile struct {
	Name    string `json:"name"`
	Text    string `json:"text"`
	Library bool   `json:"library"`
}

type pageMark struct {
	Title  string `json:"title"`
	Place  string `json:"place"`
	Source int    `json:"source"`
	// Code has the occurrences that are the bodies of its functions.
	Code     []int         `json:"code"`
	Findings []pageFinding `json:"findings"`
	// Steps is the process tree, in preorder.
	Steps []pageStep `json:"steps"`
}

type pageFinding struct {
	Label  string      `json:"label"`
	Text   string      `json:"text"`
	Terms  [][3]string `json:"terms,omitempty"`
	Place  string      `json:"place,omitempty"`
	Source int         `json:"source"`
}

type pageStep struct {
	Parent int        `json:"parent"`
	Size   int        `json:"size"`
	Term   string     `json:"term"`
	Stop   string     `json:"stop"`
	Source int        `json:"source"`
	Edges  []pageEdge `json:"edges,omitempty"`
}

// A pageEdge is a fold, or a whistle with its finding. To is a step, or -1.
type pageEdge struct {
	Kind    string       `json:"kind"`
	To      int          `json:"to"`
	Finding *pageFinding `json:"finding,omitempty"`
}

// HTML returns one self-contained page: the findings, the process trees, and the
// source beside the residual program, in which each expression knows its origin.
func (e *Explanation) HTML() ([]byte, error) {
	b := pageBuilder{files: map[*source.File]int{}, sources: map[source.Span]int{}, bodies: map[flat.QName]int{}}
	b.Note, b.Files, b.Sources, b.Occurrences, b.Marks = e.note(), []pageFile{}, [][3]int{}, [][3]int{}, []pageMark{}
	for _, m := range e.marks {
		b.source(m.at) // so that the first file is the one with the marks
	}
	b.residual(e.listing.Funcs, e.marks, newOrigins(e.listing.Linked, e.listing.Funcs))
	for _, f := range e.listing.Linked.Funcs {
		if f.Body != nil && f.InUserCode() {
			flat.Walk(f.Body, func(x flat.Expr) { b.source(x.Pos()) })
		}
	}
	for _, m := range e.marks {
		b.Marks = append(b.Marks, b.mark(e, m))
	}

	script := "\n'use strict';\n" + codeScript + treeScript + mainScript
	var out bytes.Buffer
	err := template.Must(template.New("page").Parse(pageHTML)).Execute(&out, map[string]any{
		"File": e.file, "Data": b.page, "Style": template.CSS(pageStyle), "Script": template.JS(script),
		"Policy": "default-src 'none'; style-src " + digest(pageStyle) + "; script-src " + digest(script),
	})
	return out.Bytes(), err
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

type pageBuilder struct {
	page
	files   map[*source.File]int
	offsets [][]int // by file
	sources map[source.Span]int
	bodies  map[flat.QName]int // their occurrences
}

// unitOffsets returns the UTF-16 offset for each byte offset of a text.
func unitOffsets(text string) []int {
	offsets, units := make([]int, len(text)+1), 0
	for i, r := range text {
		offsets[i] = units
		units += utf16.RuneLen(r)
	}
	offsets[len(text)] = units
	return offsets
}

// source returns the index of a span in Sources, or -1 if it is no place.
func (b *pageBuilder) source(at source.Span) int {
	if !at.Known() || at.Start == at.End {
		return -1
	}
	if i, ok := b.sources[at]; ok {
		return i
	}
	file, ok := b.files[at.File]
	if !ok {
		file, b.files[at.File] = len(b.Files), len(b.Files)
		b.Files = append(b.Files, pageFile{at.File.Name, at.File.Text, at.File.Library})
		b.offsets = append(b.offsets, unitOffsets(at.File.Text))
	}
	b.sources[at] = len(b.Sources)
	b.Sources = append(b.Sources, [3]int{file, b.offsets[file][at.Start], b.offsets[file][at.End]})
	return b.sources[at]
}

// residual lists the functions: the marks' code first, and last the instances.
func (b *pageBuilder) residual(funcs []*flat.Func, marks []mark, origins origins) {
	rank := map[flat.QName]int{}
	for _, f := range funcs {
		if f.Name.IsDictionary() || strings.HasPrefix(f.Name.Name, "_impl#") {
			rank[f.Name] = 1
		}
	}
	for _, m := range marks {
		for _, name := range m.funcs {
			rank[name] = -1
		}
	}
	funcs = slices.SortedStableFunc(slices.Values(funcs), func(f, g *flat.Func) int { return rank[f.Name] - rank[g.Name] })
	var text strings.Builder
	start := 0
	for i, p := range flat.PrintOccurrences(funcs) {
		if len(p.Occurrences) > 0 {
			b.bodies[funcs[i].Name] = len(b.Occurrences)
		}
		offsets := unitOffsets(p.Text)
		for _, o := range p.Occurrences {
			b.Occurrences = append(b.Occurrences, [3]int{start + offsets[o.Start], start + offsets[o.End], b.source(origins.of(o.Expr))})
		}
		text.WriteString(p.Text + "\n\n")
		start += offsets[len(p.Text)] + 2
	}
	b.Residual = text.String()
}

func (b *pageBuilder) mark(e *Explanation, m mark) pageMark {
	out := pageMark{Title: m.title, Place: e.place(m), Source: b.source(m.at), Code: []int{}, Steps: []pageStep{}}
	for _, name := range m.funcs {
		if body, ok := b.bodies[name]; ok {
			out.Code = append(out.Code, body)
		}
	}
	for _, long := range []bool{false, true} { // the page has every term, so those come last
		for _, f := range m.findings {
			if len(f.terms) > 0 == long {
				out.Findings = append(out.Findings, b.finding(f))
			}
		}
	}
	t := newTree(m.Steps)
	position := func(step int) int {
		if step < 0 {
			return -1
		}
		return t.position[step]
	}
	for _, i := range t.preorder {
		step := m.Steps[i]
		s := pageStep{Parent: position(step.Parent), Size: t.size[i], Term: e.term(step.Term), Stop: step.Stop, Source: b.source(step.Span)}
		for _, target := range slices.Compact(slices.Sorted(slices.Values(step.Folds))) {
			s.Edges = append(s.Edges, pageEdge{Kind: "fold", To: position(target)})
		}
		for _, w := range step.Whistles {
			f := b.finding(e.whistle(w))
			s.Edges = append(s.Edges, pageEdge{verbs[w.Action], position(w.Step), &f})
		}
		out.Steps = append(out.Steps, s)
	}
	return out
}

func (b *pageBuilder) finding(f finding) pageFinding {
	out := pageFinding{Label: f.label, Text: f.sentence(true), Source: -1}
	if f.at.InUserCode() {
		out.Place, out.Source = f.at.Place(), b.source(f.at)
	}
	for _, t := range f.terms {
		out.Terms = append(out.Terms, [3]string{t.label, t.short(), t.text})
	}
	return out
}
