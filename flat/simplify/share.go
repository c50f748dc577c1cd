package simplify

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// shareCalls binds a call that one path makes twice to a variable. The call
// must be deterministic, and its result a number or the like, so that keeping
// it holds no memory.
//
// It returns the body of f itself if there is nothing to do.
func shareCalls(p *flat.Program, facts analysis.Facts, f *flat.Func) flat.Expr {
	s := sharer{prog: p, facts: facts, depth: map[*flat.Local]int{}, byKey: map[string]*flat.Local{},
		sites: map[*flat.Call]*flat.Local{}, anchored: map[*flat.Local][]flat.Binding{}}
	if s.find(f.Body); len(s.sites) == len(s.byKey) {
		return f.Body
	}
	s.uses = countOccurrences(s.replace(f.Body, func(*flat.Local) bool { return true }))
	repeated := func(x *flat.Local) bool { return s.uses[x].shared }
	for _, x := range s.sites {
		if repeated(x) {
			return s.bindAt(nil, s.replace(f.Body, repeated))
		}
	}
	return f.Body
}

type sharer struct {
	prog  *flat.Program
	facts analysis.Facts
	// depth numbers the variables in the order of their binding. Parameters have 0.
	depth map[*flat.Local]int
	bound int
	keys  keyWriter
	byKey map[string]*flat.Local
	sites map[*flat.Call]*flat.Local
	// anchored has the calls by their innermost variable; nil stands for the parameters.
	anchored map[*flat.Local][]flat.Binding
	uses     occurrences
}

// unusable is the depth of a variable inside its own recursive binding.
const unusable = -1

func (s *sharer) find(e flat.Expr) {
	if l, ok := e.(*flat.Let); ok {
		flat.Binders(l, func(x *flat.Local) { s.depth[x] = unusable })
		for _, b := range l.Bindings {
			s.find(b.Value)
		}
		flat.Binders(l, s.number)
		s.find(l.Body)
		return
	}
	flat.Binders(e, s.number)
	if c, ok := e.(*flat.Call); ok && s.isCandidate(c) {
		s.note(c)
		return
	}
	flat.Children(e, s.find)
}

func (s *sharer) number(x *flat.Local) {
	s.bound++
	s.depth[x] = s.bound
}

func (s *sharer) isCandidate(c *flat.Call) bool {
	if c.IsValue() || len(c.Args) == 0 || s.prog.Func(c.Name).Body == nil {
		return false
	}
	for _, arg := range c.Args {
		if !isAtom(arg) && !isGround(arg) || s.depth[localOf(arg)] == unusable {
			return false
		}
	}
	v := s.facts.Of(c)
	return v.Deterministic() && v.Flat
}

func (s *sharer) note(c *flat.Call) {
	key := s.keys.of(c)
	if s.byKey[key] == nil {
		var anchor *flat.Local
		for _, arg := range c.Args {
			if x := localOf(arg); s.depth[x] > s.depth[anchor] {
				anchor = x
			}
		}
		s.byKey[key] = flat.NewLocal("")
		s.anchored[anchor] = append(s.anchored[anchor], flat.Binding{Local: s.byKey[key], Value: c})
	}
	s.sites[c] = s.byKey[key]
}

// replace puts the chosen variables in the place of their calls. Once the uses
// are known, it binds them too, right after their innermost variable.
func (s *sharer) replace(e flat.Expr, chosen func(*flat.Local) bool) flat.Expr {
	if c, ok := e.(*flat.Call); ok && s.sites[c] != nil && chosen(s.sites[c]) {
		return flat.Ref(c.Span, s.sites[c])
	}
	e = flat.MapChildren(e, func(child flat.Expr) flat.Expr { return s.replace(child, chosen) })
	switch e := e.(type) { // a new node, if it binds
	case *flat.Let:
		flat.Binders(e, func(x *flat.Local) { e.Body = s.bindAt(x, e.Body) })
	case *flat.Strict:
		e.Body = s.bindAt(e.Local, e.Body)
	case *flat.Free:
		flat.Binders(e, func(x *flat.Local) { e.Body = s.bindAt(x, e.Body) })
	case *flat.Case:
		for i, b := range e.Branches {
			for _, x := range b.Pattern.Locals {
				e.Branches[i].Body = s.bindAt(x, e.Branches[i].Body)
			}
		}
	}
	return e
}

func (s *sharer) bindAt(anchor *flat.Local, body flat.Expr) flat.Expr {
	for _, b := range s.anchored[anchor] {
		if s.uses[b.Local].shared {
			body = let(b.Local, b.Value, body)
		}
	}
	return body
}
