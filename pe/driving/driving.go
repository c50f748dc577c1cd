// Package driving is the residualizing semantics (Peemöller 2017, §7.1 and §7.2). An expression with unknown
// variables goes in, and becomes a graph. A local run reduces that as far as is possible now, and what comes out is a
// [Stop]: the graph, with the step that only the residual program can take. From there it gives the graph of each branch.
//
// It does not know whether a graph has been met before, and writes no code but for a graph as it stands.
//
//   - ops.go and template.go turn the program into graphs, and quote.go and sketch.go turn graphs back.
//   - run.go has the rules, with those of primitives.go, normal.go, unify.go, text.go, index.go, actions.go and hint.go.
//     local.go and pointless.go say how far a run goes, and branch.go how it goes on.
//   - pack.go, table.go and keywise.go keep a graph small.
//   - closed.go, speculate.go, view.go, lookahead.go and frames.go compute ahead, where that has no effect.
//
// It is a part of curryspec's implementation, not an API for other programs.
package driving

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/source"
)

// A Setting is the program, and what may be done with it.
type Setting struct {
	Program *flat.Program
	Graph   *analysis.Graph
	Effects *analysis.Effects
	// SeesTree says that the program looks at its search trees, so each choice must stay.
	SeesTree bool
	// SeesVariables says that it rewrites, so a free variable must stay outside the thunks that use it.
	SeesVariables bool

	Unfold Unfold
	// Reorder gives up the order of values.
	Reorder bool
	// MayUnfold selects the functions whose bodies may be copied.
	MayUnfold func(*flat.Func) bool
	// Automatic says that nobody has asked for this expression to be specialized.
	Automatic bool
}

// A Driver evaluates the graphs of one goal.
type Driver struct {
	*language
	// Limits begin as base, and grow with the known data.
	Limits, base Limits
	trail        trail
	closed       closedCalls
	// Steps counts the work done. Gains counts the allocations, applications and
	// tests that the residual program is spared.
	Steps, Gains int
	// Known is the size of the known data of a mark.
	Known int
	// Entered lists the functions that have been unfolded.
	Entered []*flat.Func
	// Dispatch is where an unknown index is tested against the places in known data, if anywhere.
	Dispatch source.Span
	// mappings has the functions of view.go, by their code. It is nil while there are no views.
	mappings map[string]*op
	Tabling  Tabling
	// bulky says that tables have been too large, as when each closure holds the environment of its definition, and needs a table of its own.
	bulky bool
	// packs has the ops of pack.go, by their graphs.
	packs map[string]*op
	// viewDepth is how many views are being made.
	viewDepth int
	hints
}

// New returns a driver that has met nothing yet.
func New(setting Setting, l Limits) *Driver {
	return &Driver{
		language: newLanguage(setting), Limits: l, base: l, packs: map[string]*op{},
		closed: closedCalls{results: map[string]*node{}, pending: map[string]bool{}, fuel: l.Closed},
	}
}

// A Goal is an expression to specialize, with what is known of its variables.
type Goal struct {
	Host *flat.Func
	Body flat.Expr
	// Marked says that it is a call of PEVAL.
	Marked bool
	// Known has the variables that stand for closed expressions.
	Known map[*flat.Local]flat.Expr
	// Deterministic has the variables that are neither choices nor free.
	Deterministic map[*flat.Local]bool

	code *arm
}

// Begin returns the graph of a goal, with its closed parts evaluated.
func (d *Driver) Begin(g *Goal) *node {
	if g.code == nil {
		g.code = &arm{params: flat.FreeLocals(g.Body), body: g.Body, owner: g.Host}
	}
	d.closed.eager, d.closed.stopped = true, false
	defer func() { d.closed.eager = false }()
	variables := make([]*node, len(g.code.params))
	for i, x := range g.code.params {
		variables[i] = abstraction.NewUnknown(x, abstraction.Facts{Deterministic: g.Deterministic[x]})
		variables[i].Input = true
		if value := g.Known[x]; value != nil { // others share it, so it is of use only if no work is left in it
			n := d.instantiate(&arm{body: value, owner: g.Host}, nil, nil)
			if d.Speculate(n, nil); n.Resolve().Atom != nil || n.Resolve().Kind == abstraction.Lit {
				variables[i] = n
			}
		}
	}
	root := d.instantiate(g.code, variables, nil).Resolve()
	if g.Marked && d.Op(root).Rule == RuleCall { // the mark counts for no unfolding
		root = d.instantiate(d.Op(root).Arms[0], root.Args, nil).Resolve()
	}
	if d.Speculate(root, []*node{root}); d.Speculates() && root.Kind == abstraction.Thunk {
		d.atomOf(root, 1)
	}
	return root
}

// Cost returns the steps taken, those of closed calls too, and the size of the code and data that have been used.
func (d *Driver) Cost() (steps, used int) {
	used = d.closed.made
	for _, f := range d.Entered {
		used += flat.Weight(f.Body)
	}
	return d.Steps + d.base.Closed - d.closed.fuel, used
}
