package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// This file has the two functions of Control.Specialize. "unknown e" needs no rule: like a
// primitive it is left to run time, and e is driven on its own.

func hintRule(f *flat.Func) rule {
	if f.Name.Module != "Control.Specialize" || f.InUserCode() {
		return 0
	}
	return map[string]rule{"known": RuleKnown, "unknown": RuleUnknown}[f.Name.Name]
}

// hints has what became of each call of "known", by its place.
type hints struct {
	values map[source.Span]map[*node]bool
	Broken []brokenHint
}

// A brokenHint is a call of "known" whose argument depends on some variables or, without any, has too many values.
type brokenHint struct {
	At        source.Span
	Variables []string
}

func (h *hints) isBroken(at source.Span) bool {
	return slices.ContainsFunc(h.Broken, func(b brokenHint) bool { return b.At == at })
}

// pin reduces "known e": it makes the value of e an atom or an index, which no generalization gives up.
func (r *runner) pin(n *node) Stop {
	value := n.Arg(0)
	if value.Kind == abstraction.Thunk {
		return r.demand(value)
	}
	if r.pace == closing || r.isBroken(n.At) {
		return r.become(n, value)
	}
	atom := r.intern(value)
	if atom == nil && r.pace == speculating { // a test may yet show the value
		return Stop{Kind: StopOpaque}
	}
	if r.values == nil {
		r.values = map[source.Span]map[*node]bool{}
	}
	if r.values[n.At] == nil {
		r.values[n.At] = map[*node]bool{}
	}
	switch r.values[n.At][atom] = true; {
	case atom == nil:
		r.Broken = append(r.Broken, brokenHint{n.At, variableNames(value)})
	case len(r.values[n.At]) > r.Limits.Pinned:
		r.Broken = append(r.Broken, brokenHint{At: n.At})
	case atom.Kind == abstraction.Lit:
		r.write(value, node{Symbol: value.Symbol, At: value.At, Pinned: true})
	default:
		atom.Atom.Pinned, value = true, atom
	}
	return r.become(n, value)
}

// intern evaluates n as far as that has no effect, and returns the atom that it is, or nil.
func (r *runner) intern(n *node) *node {
	room := r.Limits.Data
	var walk func(*node) *node
	walk = func(n *node) *node {
		if n = n.Resolve(); n.Kind == abstraction.Thunk && !n.Busy {
			inner := runner{Driver: r.Driver, pace: speculating, fuel: r.Limits.Speculation}
			if inner.run(n); n.Resolve().Prepends {
				inner.pace = closing
				inner.run(n)
			}
			n = n.Resolve()
		}
		if room--; n.Atom != nil {
			return n
		}
		if room < 0 || !n.IsValue() {
			return nil
		}
		args := make([]*node, len(n.Args))
		for i, arg := range n.Args {
			if args[i] = walk(arg); args[i] == nil {
				return nil
			}
		}
		return r.Atoms.Intern(n.Symbol, args, n.At, 0)
	}
	return walk(n)
}

// variableNames returns the names of the unknowns in a graph. There is at least one.
func variableNames(root *node) (names []string) {
	abstraction.Visit(func(n *node) bool {
		if n.Kind == abstraction.Unknown && n.Var.Name != "" && !slices.Contains(names, n.Var.Name) {
			names = append(names, n.Var.Name)
		}
		return true
	}, root)
	if names == nil {
		return []string{"a value that is computed at run time"}
	}
	return names
}
