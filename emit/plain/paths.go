package plain

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// A path is an argument of the root, or a field of a path whose type has one
// constructor. Equal paths are the same pointer.
type path struct {
	parent *path
	// index is the position of the parameter, or of the field in pattern.
	index   int
	pattern flat.Pattern
	fields  map[int]*path
}

func (p *path) field(pattern flat.Pattern, i int) *path {
	if p.fields[i] == nil {
		p.fields[i] = &path{p, i, pattern, map[int]*path{}}
	}
	return p.fields[i]
}

// within returns use of the value of p, in the scope of the root's parameters.
func (p *path) within(root *flat.Func, use func(flat.Expr) flat.Expr) flat.Expr {
	if p.parent == nil {
		return use(flat.Ref(root.Span, root.Params[p.index]))
	}
	pattern := flat.Pattern{Cons: p.pattern.Cons}
	for _, x := range p.pattern.Locals {
		pattern.Locals = append(pattern.Locals, x.Fresh())
	}
	return p.parent.within(root, func(record flat.Expr) flat.Expr {
		body := use(flat.Ref(root.Span, pattern.Locals[p.index]))
		return &flat.Case{Span: root.Span, Subject: record, Branches: []flat.Branch{{Pattern: pattern, Body: body}}}
	})
}

// findPaths maps each variable to the path that it always stands for, or to nil.
func findPaths(graph *analysis.Graph, root *flat.Func) map[*flat.Local]*path {
	paths := map[*flat.Local]*path{}
	for i, x := range root.Params {
		paths[x] = &path{index: i, fields: map[int]*path{}}
	}
	reached := map[*flat.Func]bool{root: true}
	for work := []*flat.Func{root}; len(work) > 0; work = work[1:] {
		flat.Walk(work[0].Body, func(e flat.Expr) {
			switch e := e.(type) {
			case *flat.Case:
				record := paths[variable(e.Subject)]
				for _, b := range e.Branches {
					for i, x := range b.Pattern.Locals {
						if paths[x] = nil; record != nil && len(graph.Program.Cons(b.Pattern.Cons).Type.Constructors) == 1 {
							paths[x] = record.field(b.Pattern, i)
						}
					}
				}
			case *flat.Call:
				callee := graph.Program.Func(e.Name)
				if e.Cons || callee.Body == nil {
					return
				}
				changed := !reached[callee]
				for i, x := range callee.Params {
					switch p := paths[variable(e.Args[i])]; {
					case !reached[callee]:
						paths[x] = p
					case paths[x] != nil && paths[x] != p:
						paths[x], changed = nil, true
					}
				}
				if reached[callee] = true; changed {
					work = append(work, callee)
				}
			}
		})
	}
	return paths
}
