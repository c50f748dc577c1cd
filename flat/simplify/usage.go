package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// A usage says what a function does with its parameters, itself or through its
// callees, and what it returns. It guides inlining and specialization.
type usage struct {
	params []paramUse
	// builds says that it and its callees only build terms and partial calls, so
	// that calling it twice repeats no work and no choice.
	builds bool
	// returnsPartial says that it returns a partial call without a test.
	returnsPartial bool
}

type paramUse uint8

const (
	applied paramUse = 1 << iota // it is applied to an argument
	matched                      // it is the subject of a case
	escapes                      // it is needed as a whole
	grows                        // a recursive call passes a larger term that holds it
)

func (u usage) param(i int) paramUse {
	if i < len(u.params) {
		return u.params[i]
	}
	return escapes
}

func (u usage) equal(v usage) bool {
	return u.builds == v.builds && u.returnsPartial == v.returnsPartial && slices.Equal(u.params, v.params)
}

func findUsage(g *analysis.Graph) map[flat.QName]usage {
	usages := make(map[flat.QName]usage, len(g.Program.Funcs))
	for _, f := range g.Program.Funcs {
		if f.Body != nil {
			usages[f.Name] = usage{params: make([]paramUse, len(f.Params)), builds: true}
		}
	}
	g.Solve(func(f *flat.Func) bool {
		old := usages[f.Name]
		w := usageWalker{fn: f, usages: usages, usage: usage{params: slices.Clone(old.params), builds: true}}
		w.expr(f.Body, escapes)
		w.returnsPartial = returnsPartial(f.Body, usages)
		usages[f.Name] = w.usage
		return !w.equal(old)
	})
	return usages
}

func returnsPartial(e flat.Expr, usages map[flat.QName]usage) bool {
	switch e := e.(type) {
	case *flat.Let:
		return returnsPartial(e.Body, usages)
	case *flat.Call:
		return e.Missing > 0 || !e.Cons && usages[e.Name].returnsPartial
	default:
		return false
	}
}

type usageWalker struct {
	usage
	fn     *flat.Func
	usages map[flat.QName]usage
	// within has the positions of the arguments of recursive calls that are being walked.
	within []int
}

// expr walks an expression whose value is used in the given way.
func (w *usageWalker) expr(e flat.Expr, use paramUse) {
	switch e := e.(type) {
	case *flat.Lit:
	case *flat.Var:
		if i := slices.Index(w.fn.Params, e.Local); i >= 0 {
			if w.params[i] |= use; slices.Contains(w.within, i) {
				w.params[i] |= grows
			}
		}
	case *flat.Call:
		w.call(e)
	case *flat.Let:
		flat.Children(e, func(child flat.Expr) { w.expr(child, escapes) })
	case *flat.Case:
		w.builds = false
		w.expr(e.Subject, matched)
		for _, b := range e.Branches {
			w.expr(b.Body, use)
		}
		if e.Default != nil {
			w.expr(e.Default, use)
		}
	case *flat.Strict:
		w.builds = false
		w.expr(e.Value, 0)
		w.expr(e.Body, use)
	default:
		w.builds = false
		flat.Children(e, func(child flat.Expr) { w.expr(child, use) })
	}
}

func (w *usageWalker) call(c *flat.Call) {
	var callee usage
	if !c.Cons {
		callee = w.usages[c.Name]
	}
	w.builds = w.builds && (c.IsValue() || callee.builds)
	for i, arg := range c.Args {
		use := callee.param(i) &^ grows
		if c.Calls(flat.Apply) && i == 0 {
			use = applied
		}
		if c.Cons || c.Name != w.fn.Name || !isBuilt(arg) {
			w.expr(arg, use)
			continue
		}
		w.within = append(w.within, i)
		w.expr(arg, use)
		w.within = w.within[:len(w.within)-1]
	}
}
