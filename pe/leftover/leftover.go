// Package leftover finds the known data that stays to be interpreted at run time. The data that the specializer writes
// goes into a [Log], with the cause. Much of it is harmless or dead, so what comes out, as a [Leftover] with a hint, is
// only what the compressed program still has, and takes apart.
//
// It is a part of curryspec's implementation, not an API for other programs.
package leftover

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/source"
)

type (
	node   = abstraction.Node
	symbol = abstraction.Symbol
)

// A Leftover is known data that a residual program interprets.
type Leftover struct {
	// Message says what has stayed and why, and Hint what to write. At is where it is taken apart.
	Message, Hint string
	At            source.Span
}

// A Cause is why known data is handed to code that does not know it.
type Cause uint8

// The causes.
const (
	NoCause    Cause = iota // it is a part of the result
	Grows                   // the whistle has generalized it
	Varies                  // paths have been joined
	Returned                // it is the result of a call or a shared thunk
	Passed                  // it is an argument of something that is left to run time
	TooLarge                // it is a constant that has not been evaluated
	OverBudget              // driving has stopped
	Hidden                  // the program has asked for it with "unknown"
)

var causes = map[Cause]struct{ why, hint string }{
	Grows: {"it is part of a value that grows in a loop",
		"if that value has finitely many forms, pass it on with ($!) and `known` of Control.Specialize; if not, keep the known data in an argument of its own, or accept this with `unknown`"},
	Varies: {"it differs between too many paths that meet",
		"give it the same form on all paths, as by declaring each variable first, or wrap it in `known` of Control.Specialize; `unknown` accepts this"},
	Returned: {"it is in the result of a call that depends on unknown data",
		"evaluate that call first with ($!), pass the data to a continuation instead of returning it, or build it anew for each use; `unknown` of Control.Specialize accepts this"},
	Passed: {"it is passed to a function that is not known here",
		"put the mark where that function is known; `unknown` of Control.Specialize accepts this"},
	TooLarge: {"it is in a constant that is infinite, or too costly to compute",
		"make the constant finite and cheap, or accept this with `unknown` of Control.Specialize"},
	OverBudget: {"a budget of the specializer ran out",
		"mark a smaller expression, or hide a part of the known data with `unknown` of Control.Specialize"},
}

// A survey has what the final code of a mark holds and takes apart.
type survey struct {
	program *flat.Program
	// held counts the closed constructors with fields. Those that nest count as many.
	held    map[*flat.TypeDecl]int
	matched map[*flat.TypeDecl]source.Span
	keys    map[string]source.Span
	// searches says that it compares two characters of which neither is known.
	searches bool
}

func newSurvey(p *flat.Program, roots []flat.QName) *survey {
	v := &survey{p, map[*flat.TypeDecl]int{}, map[*flat.TypeDecl]source.Span{}, map[string]source.Span{}, false}
	for _, f := range p.Reachable(roots...).Funcs {
		if f.Body != nil {
			v.scan(f.Body)
		}
	}
	return v
}

// scan reports whether e is made of constructors and literals alone.
func (v *survey) scan(e flat.Expr) (closed bool) {
	closed = true
	var parts []*flat.Call
	flat.Children(e, func(child flat.Expr) {
		known := v.scan(child)
		if part, ok := child.(*flat.Call); ok && known && len(part.Args) > 0 {
			parts = append(parts, part)
		}
		closed = closed && known
	})
	switch e := e.(type) {
	case *flat.Lit:
		return true
	case *flat.Case:
		if len(e.Branches) > 0 {
			if t := v.program.Cons(e.Branches[0].Pattern.Cons).Type; !v.matched[t].InUserCode() {
				v.matched[t] = e.Span
			}
		}
	case *flat.Call:
		v.searches = v.searches || analysis.OrderOf(e.Name) != 0 && strings.HasSuffix(e.Name.Name, "Char") && !slices.ContainsFunc(e.Args, isLiteral)
		for _, arg := range e.Args {
			if e.Name == flat.Cons {
				break
			}
			if text, ok := flat.AsText(arg); ok && (e.Cons || v.program.Func(e.Name).Body != nil && e.Name != flat.Prelude("++")) {
				v.keys[string(text)] = e.Span
			}
		}
		if closed = closed && e.Cons; closed && len(e.Args) > 0 {
			for _, c := range append(parts, e) {
				v.held[v.program.Cons(c.Name).Type] += 1 + min(len(parts), 1)*minLeftovers
			}
		}
		return closed
	}
	return false
}

// Leftovers returns the known data that is still interpreted in what some functions of the final program reach.
func (s *Log) Leftovers(p *flat.Program, roots []flat.QName) (all []Leftover) {
	if len(s.written) == 0 {
		return nil
	}
	v, hidden := newSurvey(p, roots), map[*flat.TypeDecl]bool{}
	for _, d := range s.written { // "unknown" accepts what stays of the same type, and all that has none
		hidden[d.typ] = hidden[d.typ] || d.why == Hidden
	}
	for why := Grows; why < Hidden; why++ {
		var types, keys, lists []string
		var at source.Span
		var index bool
		var first *symbol
		for _, d := range s.written {
			place, isMatched := v.matched[d.typ]
			entry, isKey := v.keys[d.keyText()]
			switch {
			case d.why != why || hidden[d.typ]:
			case d.lost != "":
				keys, at = append(keys, d.lost), cmp.Or(at, d.at)
			case d.index:
				index = s.Dispatch != source.Span{}
			case d.typ != nil && isMatched && (v.held[d.typ] >= minLeftovers || why == TooLarge):
				types, at = append(types, d.typ.Name.Name), cmp.Or(at, place)
			case isKey && d.keyText() != "" && (why != Returned || d.key.Atom.Sought || v.searches): // else it is only built
				keys, at = append(keys, fmt.Sprintf("%q", d.keyText())), cmp.Or(at, entry)
			case d.entry != nil && s.sought != nil:
				if first = cmp.Or(first, d.entry); d.entry == first { // one such value is no environment
					continue
				}
				keys, at = append(keys, s.sought...), cmp.Or(at, s.search)
			case d.list != nil && (v.held[p.Cons(flat.Cons).Type] >= minLeftovers || why == TooLarge):
				lists, at = append(lists, flat.Format(d.list)), cmp.Or(at, d.at)
			}
		}
		what, hint := "", causes[why].hint
		switch {
		case types != nil:
			what = "known data of type " + some(types)
		case keys != nil:
			what = "an environment with the known keys " + some(keys)
			if why == Grows || why == Varies {
				hint = "only search it for known keys, or give each key an entry from the start and replace that in its place; `unknown` of Control.Specialize accepts this"
			}
		case lists != nil:
			what = "the known list " + lists[0]
		case index:
			what, at = "an index into known data", s.Dispatch
		default:
			continue
		}
		what += " is still interpreted at run time: "
		// Data that has been given up once is then passed on and returned too.
		if !slices.ContainsFunc(all, func(l Leftover) bool { return strings.HasPrefix(l.Message, what) }) {
			all = append(all, Leftover{what + causes[why].why, hint, at})
		}
	}
	return all
}

func isLiteral(e flat.Expr) bool {
	_, ok := e.(*flat.Lit)
	return ok
}

func some(names []string) string {
	const shown = 4
	slices.Sort(names)
	if names = slices.Compact(names); len(names) > shown {
		names = append(names[:shown], "…")
	}
	return strings.Join(names, ", ")
}

const (
	// Residual code gets no warning for a known list of literals up to the size minLeftoverList,
	// nor for fewer than minLeftovers values of a type that do not nest.
	minLeftoverList, minLeftovers = 32, 8
)

// BrokenHints returns the calls of "known" that have not held.
func (s *Log) BrokenHints() (all []Leftover) {
	for _, b := range s.Broken {
		l := Leftover{"the argument of `known` is not known: it depends on " + some(b.Variables),
			"test that variable against its possible values first, or take `known` away", b.At}
		if b.Variables == nil {
			l = Leftover{fmt.Sprintf("the argument of `known` has more than %d values", s.Limits.Pinned),
				"keep what counts or accumulates out of that argument", b.At}
		}
		all = append(all, l)
	}
	return all
}

// Hint returns what the user can do about known data that has stayed for a cause.
func (c Cause) Hint() string { return causes[c].hint }
