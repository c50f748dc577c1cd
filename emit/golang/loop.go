package golang

import (
	"fmt"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/lower"
)

// A loop is a group of hot functions that reach each other by tail calls, as the
// states of a residual automaton do. Go has no such calls, so their fast forms are
// one Go function, in which they jump. Its first word says which to start with.

// maxLoopSize bounds a loop, since Go's compiler takes more than linear time for a function.
const maxLoopSize = 600

// findLoops returns the loop of each function, or nil.
func findLoops(funcs []*lower.Func, hot []bool) [][]*lower.Func {
	edges := make([][]int, len(funcs))
	for i, f := range funcs {
		for _, b := range f.Blocks {
			if c, ok := b.End.(*lower.TailCall); ok && hot[i] && c.Func != nil {
				edges[i] = append(edges[i], c.Func.Index)
			}
		}
	}
	loops := make([][]*lower.Func, len(funcs))
	for _, indices := range analysis.SCCs(edges) {
		var loop []*lower.Func
		total := 0
		for _, i := range slices.Sorted(slices.Values(indices)) {
			loop, total = append(loop, funcs[i]), total+funcs[i].Size()
		}
		if len(loop) > 1 && total <= maxLoopSize {
			for _, f := range loop {
				loops[f.Index] = loop
			}
		}
	}
	return loops
}

// entrance emits the fast form of a member, which Go inlines. The first one brings the loop.
func (e *emitter) entrance(f *lower.Func, loop []*lower.Func) {
	name, args := e.funcName(loop[0])+"_loop", g.Exprs(g.Name("m"), g.Name("lim"), integer(slices.Index(loop, f)))
	var params []string
	for _, member := range loop {
		for i := len(params); i < len(member.Params); i++ {
			params = append(params, fmt.Sprint("a", i))
		}
	}
	for i, param := range params {
		if i < len(f.Params) {
			args = append(args, g.Name(param))
		} else {
			args = append(args, integer(0))
		}
	}
	e.declare(e.funcName(f), params[:len(f.Params)], g.Return(g.Call(g.Name(name), args...)))
	if f == loop[0] {
		e.loop(name, params, loop)
	}
}

func (e *emitter) loop(name string, params []string, funcs []*lower.Func) {
	b := e.newBody(fast, funcs...)
	var entrances []dst.Stmt
	for i, m := range b.members {
		var to []dst.Expr
		for _, v := range m.f.Params {
			to = append(to, m.set(v))
		}
		entrances = append(entrances, clause(integer(i), g.AssignAll(to, g.Names(params[:len(to)]...)), b.jump(m.startLabel())))
	}
	entrances[0].(*dst.CaseClause).List = nil
	b.add(&dst.SwitchStmt{Tag: g.Name("first"), Body: g.Block(entrances...)})
	var comments []string
	for _, b.member = range b.members {
		b.start()
		b.blocks()
		comments = append(comments, g.Comment(describe(b.f)))
	}
	e.declare(name, append([]string{"first"}, params...), b.statements()...).Decs.Start.Append(comments...)
}
