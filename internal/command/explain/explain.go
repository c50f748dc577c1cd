// Package explain says why a residual program looks as it does. The
// specializer's reports and its result go in; findings in the source's terms
// come out, as text (text.go) or as a page that also links each residual
// expression with its origin (html.go).
//
// What happened comes from the reports. What is left comes from reading the
// final code (leftover.go), so it holds after compression too.
//
// It is a part of curryspec's implementation, not an API for other programs.
package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/pe"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/policy"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// An Explanation is about one run of the passes.
type Explanation struct {
	file    string
	options pipeline.Options
	listing *pipeline.Listing
	marks   []mark
	// declined counts the automatic attempts that were not kept.
	// inLibrary counts those that were, but are in no function of the user's.
	declined, inLibrary int
	graph               *analysis.Graph // of the linked program
}

// A mark is an expression that the specializer has worked on, marked or not.
type mark struct {
	*pe.Report
	at       source.Span
	title    string
	findings []finding
	// funcs has the functions of the residual program that are its code.
	funcs []flat.QName
}

// A finding is a labelled statement, with a list or with terms below it.
type finding struct {
	label, text string
	list        []string
	terms       []labelled
	at          source.Span
}

// A labelled term has a brief text too, which leaves out what does not matter.
type labelled struct{ label, text, brief string }

// New specializes the main module of a unit or, unless that is "", an expression.
func New(file string, unit *compile.Unit, expr string, o pipeline.Options) (*Explanation, error) {
	o.Explain = true
	listing, err := pipeline.List(unit, expr, o)
	if err != nil {
		return nil, err
	}
	e := &Explanation{file: file, options: o, listing: listing}
	return e, pipeline.Guard("explain", func() error {
		e.graph = analysis.NewGraph(listing.Linked)
		for _, r := range listing.Reports {
			switch asked := r.Marked || o.Mode != pipeline.Auto; {
			case !asked && !r.Kept:
				e.declined++
			case !asked && !e.spanOf(r).InUserCode():
				e.inLibrary++
			default:
				e.marks = append(e.marks, e.mark(r))
			}
		}
		slices.SortStableFunc(e.marks, func(a, b mark) int { return int(a.at.Start - b.at.Start) })
		return nil
	})
}

// spanOf returns the place of an expression, or of its function if it has come from the library.
func (e *Explanation) spanOf(r *pe.Report) source.Span {
	if host := e.listing.Linked.Func(r.Host); host != nil && !r.Expr.Pos().InUserCode() {
		return host.Span
	}
	return r.Expr.Pos()
}

const titleWidth = 70

func (e *Explanation) mark(r *pe.Report) mark {
	m := mark{Report: r, at: e.spanOf(r), title: r.Expr.Pos().Excerpt(titleWidth)}
	if !r.Marked || m.title == "" {
		m.title = "in " + written(r.Host) + ", without a mark"
	}
	left := e.leftover(r)
	m.funcs = left.funcs
	m.findings = append(m.findings, left.result(r))
	if r.Kept {
		m.findings = append(m.findings, e.unfolded(r), e.folded(r))
		m.findings = append(m.findings, e.whistles(r)...)
	}
	m.findings = append(m.findings, e.budget(r))
	if r.Kept {
		m.findings = append(m.findings, left.findings(r)...)
	}
	for _, hint := range e.hints(r, left) {
		m.findings = append(m.findings, finding{label: "hint", text: hint})
	}
	return m
}

// unfolded lists the user's recursive functions first, and the library's last.
func (e *Explanation) unfolded(r *pe.Report) finding {
	var recursive, own, library []string
	for _, name := range r.Unfolded {
		switch f := e.listing.Linked.Func(name); {
		case name.IsDictionary() || name.Name == "PEVAL":
		case f != nil && f.InUserCode() && e.graph.Recursive(name):
			recursive = append(recursive, written(name))
		case f == nil || f.InUserCode():
			own = append(own, written(name))
		default:
			library = append(library, written(name))
		}
	}
	if names := distinct(slices.Concat(recursive, own, library)); len(names) > 0 {
		return finding{label: "unfolded", list: names}
	}
	return finding{label: "unfolded", text: "nothing"}
}

func (e *Explanation) folded(r *pe.Report) finding {
	f, folds := finding{label: "folded"}, 0
	loops := make([]bool, len(r.Steps))
	tree := newTree(r.Steps)
	for i, step := range r.Steps {
		folds += len(step.Folds)
		for _, target := range step.Folds {
			loops[target] = loops[target] || tree.above(target, i)
		}
	}
	for i, step := range r.Steps {
		if loops[i] {
			f.terms = append(f.terms, e.labelled([]string{"loop"}, step.Term)...)
		}
	}
	switch f.text = spell.Count(folds, "call") + " among " + spell.Count(len(r.Steps), "configuration"); {
	case len(r.Steps) == 0:
		f.text = "nothing: it was evaluated without a stop"
	case len(f.terms) > 0:
		f.text += ", which gives " + spell.Count(len(f.terms), "loop")
	}
	return f
}

var actions = map[policy.Action]string{
	policy.Instance:    "the later term is an instance of the earlier, and calls its code",
	policy.Generalized: "the later term embeds the earlier, so both were generalized",
	policy.Split:       "the stack has grown, so the inner call became one that returns",
	policy.Shortened:   "the stack has grown by a test that decides nothing, which was dropped",
	policy.Joined:      "two paths to one place were generalized, to share its code",
}

// verbs names the actions on the edges of the process tree.
var verbs = map[policy.Action]string{
	policy.Instance: "instance", policy.Generalized: "generalized", policy.Split: "split", policy.Shortened: "shortened", policy.Joined: "joined",
}

// whistles puts those first that have lost something, and has each only once.
func (e *Explanation) whistles(r *pe.Report) []finding {
	var costly, harmless []finding
	seen := map[string]bool{}
	for _, step := range r.Steps {
		for _, w := range step.Whistles {
			f := e.whistle(w)
			if !f.at.InUserCode() {
				f.at = step.Span
			}
			key := fmt.Sprint(f.text, f.terms)
			switch {
			case seen[key]:
			case w.Action == policy.Generalized || w.Action == policy.Joined:
				costly = append(costly, f)
			default:
				harmless = append(harmless, f)
			}
			seen[key] = true
		}
	}
	if len(seen) == 0 {
		return []finding{{label: "whistle", text: "never blew: no term was too like an earlier one"}}
	}
	return append(costly, harmless...)
}

func (e *Explanation) whistle(w pe.Whistle) finding {
	f := finding{label: "whistle", text: actions[w.Action], at: w.Later.Pos()}
	if e.options.Abstract != abstraction.Embed {
		f.text = strings.Replace(f.text, "embeds", "is no smaller than", 1)
	}
	terms := []flat.Expr{w.Earlier, w.Later}
	if w.General != nil && w.Action != policy.Instance {
		terms = append(terms, w.General)
	}
	f.terms = e.labelled([]string{"earlier", "later", "general"}, terms...)
	// The largest loss is the one that matters.
	lost := slices.SortedStableFunc(slices.Values(w.Lost), func(a, b flat.Expr) int { return flat.Size(b) - flat.Size(a) })
	var texts, briefs []string
	for _, part := range lost {
		t := e.labelled([]string{""}, part)[0]
		texts, briefs = append(texts, t.text), append(briefs, t.brief)
	}
	if len(lost) == 0 && w.Action == policy.Generalized {
		texts = []string{"what was known about the variables"}
		briefs = texts
	}
	if len(texts) > 0 {
		f.terms = append(f.terms, labelled{"gave up", strings.Join(distinct(texts), "; "), strings.Join(distinct(briefs), "; ")})
	}
	return f
}

func (e *Explanation) budget(r *pe.Report) finding {
	f := finding{label: "budget"}
	switch {
	case r.Floored != "":
		f.text = r.Floored + " ran out, so the code was made again with short stacks and no variants for facts"
	case r.Exhausted == "":
		f.text = "none ran out"
	case r.Kept:
		f.text = r.Exhausted + " ran out; what was still to do is left as it was"
	default:
		f.text = r.Exhausted + " ran out"
		var last flat.Expr
		// The place where most runs have stopped is the loop that did not close.
		stops, most := map[source.Span]int{}, 0
		for _, step := range r.Steps {
			if stops[step.Span]++; stops[step.Span] >= most {
				most, f.at, last = stops[step.Span], step.Span, step.Term
			}
		}
		if most > 0 {
			f.text += fmt.Sprintf("; %d of its %s stopped at one place", most, spell.Count(len(r.Steps), "configuration"))
			f.terms = e.labelled([]string{"latest"}, last)
		}
	}
	return f
}

func (e *Explanation) hints(r *pe.Report, left *leftover) (hints []string) {
	suffers := r.Exhausted != "" || len(r.Leftovers) > 0 || len(left.calls) > 0
	if o := e.options; suffers && (o.Unfold != driving.UnfoldEmbed || o.Abstract != abstraction.Embed) {
		hints = append(hints, "try without --unfold and --abstract: the defaults do best on most programs")
	}
	if !r.Kept {
		return append(hints, "mark a smaller expression, or make less of it known")
	}
	for _, l := range r.Leftovers {
		hints = append(hints, l.Hint)
	}
	host := e.listing.Linked.Func(r.Host)
	for _, x := range flat.FreeLocals(r.Expr) {
		switch {
		case left.applications.n > 0 && host != nil && slices.Contains(host.Params, x) && host.TakesDictionary(slices.Index(host.Params, x)):
			hints = append(hints, "methods are looked up at run time: give "+written(r.Host)+" a signature without a class constraint")
		case x.Name != "" && left.applied[x.Name]:
			hints = append(hints, x.Name+" is an unknown function: put the mark where it is known")
		}
	}
	if left.mergeable && !e.options.Reorder {
		hints = append(hints, "both sides of a choice test the same value: --reorder merges them, and may change the order of the results")
	}
	return distinct(hints)
}

func distinct(texts []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(texts), func(text string) bool {
		again := seen[text]
		seen[text] = true
		return again
	})
}
