// Package analysis says what evaluating a linked FlatCurry program may do and
// what it surely does: the call graph, the effects of functions ([Effects]),
// the effects of each expression given its callers ([Flow]), and the arguments
// that may be evaluated early ([Strictness]).
//
// Every answer errs on the safe side, and takes time linear in the program.
// It is a part of curryspec's implementation, not an API for other programs.
package analysis

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A Graph is the call graph of a program. A partial call counts as a call.
type Graph struct {
	Program *flat.Program
	// Components are the strongly connected components, callees first.
	Components [][]*flat.Func

	nodes map[flat.QName]*node
}

type node struct {
	callees, callers []*flat.Func
	component        int
	recursive        bool
}

// NewGraph returns the call graph of p.
func NewGraph(p *flat.Program) *Graph {
	g := &Graph{Program: p, nodes: make(map[flat.QName]*node, len(p.Funcs))}
	index := make(map[flat.QName]int, len(p.Funcs))
	nodes := make([]node, len(p.Funcs))
	for i, f := range p.Funcs {
		index[f.Name], g.nodes[f.Name] = i, &nodes[i]
	}
	edges := make([][]int, len(p.Funcs))
	for i, f := range p.Funcs {
		if f.Body == nil {
			continue
		}
		flat.Walk(f.Body, func(e flat.Expr) {
			c, ok := e.(*flat.Call)
			if !ok || c.Cons {
				return
			}
			j, ok := index[c.Name]
			if callers := nodes[j].callers; !ok || len(callers) > 0 && callers[len(callers)-1] == f {
				return
			}
			edges[i] = append(edges[i], j)
			nodes[i].callees = append(nodes[i].callees, p.Funcs[j])
			nodes[j].callers = append(nodes[j].callers, f)
		})
	}
	for n, members := range SCCs(edges) {
		component := make([]*flat.Func, len(members))
		for k, i := range members {
			component[k] = p.Funcs[i]
			nodes[i].component = n
			nodes[i].recursive = len(members) > 1 || slices.Contains(edges[i], i)
		}
		g.Components = append(g.Components, component)
	}
	return g
}

// Callees returns the functions that the body of a function names.
func (g *Graph) Callees(name flat.QName) []*flat.Func { return g.nodes[name].callees }

// Callers returns the functions whose bodies name a function.
func (g *Graph) Callers(name flat.QName) []*flat.Func { return g.nodes[name].callers }

// Component returns the index of a function's component.
func (g *Graph) Component(name flat.QName) int { return g.nodes[name].component }

// Recursive reports whether a function lies on a cycle.
func (g *Graph) Recursive(name flat.QName) bool {
	return g.nodes[name] != nil && g.nodes[name].recursive
}

// Solve finds a fixed point of facts that flow from callees to callers. It
// calls update on every function with a body, and again whenever update has
// reported a change for one of its callees.
func (g *Graph) Solve(update func(*flat.Func) (changed bool)) {
	for _, component := range g.Components {
		g.solve(component, g.Callers, update)
	}
}

// SolveDown is [Graph.Solve] for facts that flow from callers to callees.
func (g *Graph) SolveDown(update func(*flat.Func) (changed bool)) {
	for _, component := range slices.Backward(g.Components) {
		g.solve(component, g.Callees, update)
	}
}

func (g *Graph) solve(component []*flat.Func, dependents func(flat.QName) []*flat.Func, update func(*flat.Func) bool) {
	first := g.nodes[component[0].Name]
	if !first.recursive {
		if component[0].Body != nil {
			update(component[0])
		}
		return
	}
	queue, idle := slices.Clone(component), map[*flat.Func]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		idle[f] = true
		if !update(f) {
			continue
		}
		for _, dependent := range dependents(f.Name) {
			if idle[dependent] {
				idle[dependent] = false
				queue = append(queue, dependent)
			}
		}
	}
}

// SCCs returns the strongly connected components of the graph in which node i
// points to edges[i]. A component comes after those that it points to.
func SCCs(edges [][]int) [][]int {
	var (
		components [][]int
		stack      []int
		low        = make([]int, len(edges)) // 0 until visited
		done       = len(edges) + 1
		visit      func(int)
	)
	visit = func(v int) {
		stack = append(stack, v)
		depth := len(stack)
		low[v] = depth
		for _, w := range edges[v] {
			if low[w] == 0 {
				visit(w)
			}
			low[v] = min(low[v], low[w])
		}
		if low[v] < depth {
			return
		}
		component := slices.Clone(stack[depth-1:])
		slices.Reverse(component)
		for _, w := range component {
			low[w] = done
		}
		components, stack = append(components, component), stack[:depth-1]
	}
	for v := range edges {
		if low[v] == 0 {
			visit(v)
		}
	}
	return components
}
