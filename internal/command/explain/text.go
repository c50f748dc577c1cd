package explain

import (
	"fmt"
	"strings"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source/spell"
)

// The limits of the short text.
const (
	shortList     = 8
	shortLoops    = 3
	shortWhistles = 2
	shortTerm     = 110
)

// maxTreeIndent keeps the text of a deep tree linear in its size.
const maxTreeIndent = 30

// Text returns a paragraph for each mark. If full, nothing is shortened, and
// each has its process tree.
func (e *Explanation) Text(full bool) string {
	w := writer{full: full}
	for i, m := range e.marks {
		if i > 0 {
			w.WriteString("\n")
		}
		fmt.Fprintf(&w, "%s: %s\n", e.place(m), m.title)
		whistles := 0
		for _, f := range m.findings {
			if f.label == "whistle" {
				if whistles++; !full && whistles > shortWhistles {
					continue
				}
			} else if !full && whistles > shortWhistles {
				w.line(1, "whistle", fmt.Sprintf("%d more; --full shows them", whistles-shortWhistles))
				whistles = 0
			}
			w.finding(f)
		}
		if full {
			e.writeTree(&w, m)
		}
	}
	if note := e.note(); note != "" {
		if len(e.marks) > 0 {
			w.WriteString("\n")
		}
		w.WriteString(note + "\n")
	}
	return w.String()
}

func (e *Explanation) place(m mark) string {
	if m.at.InUserCode() {
		return m.at.Place()
	}
	return e.file
}

// note is what there is to say besides the marks.
func (e *Explanation) note() string {
	switch mode := e.options.Mode; {
	case mode == pipeline.Off || mode == pipeline.Simple:
		return fmt.Sprintf("%s: --pe %s specializes nothing\nhint: use --pe marked or --pe auto", e.file, mode)
	case e.declined+e.inLibrary > 0:
		return fmt.Sprintf("%s: besides, %s specialized in the library's code, and %s given up for gaining too little",
			e.file, spell.Count(e.inLibrary, "call"), spell.Count(e.declined, "attempt"))
	case len(e.marks) == 0:
		return e.file + ": nothing was specialized: no export of this module reaches a mark in it\n" +
			"hint: write PEVAL (e) around a call with known arguments, or try -e EXPR, --funpats or --pe auto"
	default:
		return ""
	}
}

type writer struct {
	strings.Builder
	full bool
}

func (w *writer) line(depth int, label, text string) {
	fmt.Fprintf(w, "%*s%-*s%s\n", 2*depth, "", 13-2*depth, label, text)
}

func (w *writer) finding(f finding) {
	text := f.sentence(w.full)
	if f.at.InUserCode() {
		text += " (" + f.at.Place() + ")"
	}
	w.line(1, f.label, text)
	for i, t := range f.terms {
		if !w.full && f.label == "folded" && i == shortLoops {
			w.line(2, t.label, fmt.Sprintf("%d more", len(f.terms)-i))
			return
		}
		if !w.full {
			t.text = t.short()
		}
		w.line(2, t.label, t.text)
	}
}

func (t labelled) short() string {
	if runes := []rune(t.brief); len(runes) > shortTerm {
		return string(runes[:shortTerm-1]) + "…"
	}
	return t.brief
}

func (f finding) sentence(full bool) string {
	list := strings.Join(f.list, ", ")
	if !full && len(f.list) > shortList+1 {
		list = fmt.Sprintf("%s and %d more", strings.Join(f.list[:shortList], ", "), len(f.list)-shortList)
	}
	return strings.TrimSpace(f.text + " " + list)
}

func (e *Explanation) writeTree(w *writer, m mark) {
	t := newTree(m.Steps)
	for position, i := range t.preorder {
		step, label := m.Steps[i], ""
		if position == 0 {
			label = "tree"
		}
		text := fmt.Sprintf("%*s%d. %s  -- %s", min(t.depth[i], maxTreeIndent), "", position+1, e.term(step.Term), step.Stop)
		for _, target := range step.Folds {
			text += fmt.Sprintf(", folds to %d", t.position[target]+1)
		}
		for _, whistle := range step.Whistles {
			text += ", " + verbs[whistle.Action]
			if whistle.Step >= 0 && whistle.Step != i {
				text += fmt.Sprintf(" against %d", t.position[whistle.Step]+1)
			}
		}
		w.line(1, label, text)
	}
}
