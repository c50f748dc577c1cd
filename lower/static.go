package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/rt"
)

// A sharedConstant is a top-level constant that is computed once.
type sharedConstant struct {
	name    flat.QName
	lasting bool // see [rt.Shape]
}

// sharedConstants returns the top-level constants that are shared.
//
// Each use of a constant that may choose chooses anew, so that is not shared.
// Nor is one that is used once in a run, as main is: its cell would keep all of
// a long list alive. Nor is an action, which would keep every step of its first run.
func (l *lowerer) sharedConstants(effects *analysis.Effects) (constants []sharedConstant) {
	g, actions := l.graph, findActions(l.graph)
	uses := map[flat.QName]int{}
	for _, f := range l.prog.Funcs {
		if f.Body != nil {
			eachCall(f.Body, func(c *flat.Call) { uses[c.Name]++ })
		}
	}
	once := map[flat.QName]bool{}
	for _, component := range slices.Backward(g.Components) {
		var shared []flat.QName
		for _, f := range component {
			if f.Body == nil || len(f.Params) > 0 {
				continue
			}
			if once[f.Name] = uses[f.Name] == 0; uses[f.Name] == 1 && !g.Recursive(f.Name) {
				caller := g.Callers(f.Name)[0].Name
				searches := effects.Func(caller)&(analysis.Choice|analysis.Free) != 0
				once[f.Name] = once[caller] && (!searches || slices.Contains(l.Roots, caller))
			}
			if !once[f.Name] && !actions[f.Name] && effects.Func(f.Name).Shareable() {
				shared = append(shared, f.Name)
			}
		}
		for _, name := range shared {
			// Of two constants that need each other, one may be evaluated in the
			// middle of a part of the other, which backtracking would undo.
			// A debugger sees each branch evaluate it.
			constants = append(constants, sharedConstant{name, len(shared) == 1 && effects.Func(name).Deterministic()})
		}
	}
	return constants
}

// findActions returns the functions whose result is seen to be an action, by
// their type or, where a pass has dropped that, by a branch of their body.
func findActions(g *analysis.Graph) map[flat.QName]bool {
	actions := map[flat.QName]bool{}
	var ends func(flat.Expr) bool
	ends = func(e flat.Expr) bool {
		switch e := e.(type) {
		case *flat.Call:
			return isAction(e) || !e.IsValue() && actions[e.Name]
		case *flat.Let:
			return ends(e.Body)
		case *flat.Strict:
			return ends(e.Body)
		case *flat.Case:
			return slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return ends(b.Body) }) || ends(e.Default)
		default:
			return false
		}
	}
	g.Solve(func(f *flat.Func) (changed bool) {
		t := f.Type
		if all, ok := t.(*flat.Forall); ok {
			t = all.Body
		}
		c, ok := t.(*flat.TCons)
		if changed = !actions[f.Name] && (ok && c.Name == flat.Prelude("IO") || ends(f.Body)); changed {
			actions[f.Name] = true
		}
		return changed
	})
	return actions
}

// placeConstants gives each constant that is still used a static cell.
func (l *lowerer) placeConstants(constants []sharedConstant) {
	for _, c := range constants {
		if l.prog.Func(c.name) == nil {
			continue
		}
		id := l.newShape(rt.Shape{Kind: rt.Suspension, Name: c.name.String(), Size: 1, Lasting: c.lasting})
		fn := l.function(callee{name: c.name})
		fn.Suspensions = append(fn.Suspensions, id)
		l.constants[c.name] = l.place(rt.CellTag(id, 0), rt.Constant)
		l.code.Constants++
	}
}

// place adds words to the static data, and returns the reference to them.
func (l *lowerer) place(tag rt.Word, words ...rt.Word) rt.Word {
	if len(words) == 0 {
		return tag
	}
	at := rt.StaticBase + len(l.code.Static)
	l.code.Static = append(l.code.Static, words...)
	return rt.At(at, tag)
}

func (l *lowerer) literal(lit flat.Literal) rt.Word {
	if n, ok := lit.Int64(); ok && rt.MinSmall <= n && n <= rt.MaxSmall {
		return rt.Small(n)
	}
	if lit.Kind == flat.CharLit {
		return rt.Char(lit.Char())
	}
	if l.literals[lit] == 0 && lit.Kind == flat.TextLit {
		list := rt.Nil
		for _, char := range slices.Backward([]rune(lit.Text())) {
			list = l.place(rt.Cons, rt.Char(char), list)
		}
		l.literals[lit] = list
	}
	if l.literals[lit] == 0 {
		words, tag := rt.AppendFloat(nil, lit.Float())
		if lit.Kind == flat.IntLit {
			words, tag = rt.AppendBig(nil, lit.Big())
		}
		l.literals[lit] = l.place(tag, words...)
	}
	return l.literals[lit]
}

// isStatic reports whether e is a literal, a shared constant, or a value made of those.
func (l *lowerer) isStatic(e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Lit:
		return true
	case *flat.Call:
		closed, seen := l.closed[e]
		if !seen {
			_, isValue := l.valueTag(e)
			closed = !isValue && l.constants[e.Name] != 0 ||
				isValue && !slices.ContainsFunc(e.Args, func(arg flat.Expr) bool { return !l.isStatic(arg) })
			l.closed[e] = closed
		}
		return closed
	default:
		return false
	}
}

// static returns the word for e if that is static.
func (l *lowerer) static(e flat.Expr) (rt.Word, bool) {
	if !l.isStatic(e) {
		return 0, false
	}
	c, ok := e.(*flat.Call)
	if !ok {
		return l.literal(e.(*flat.Lit).Value), true
	}
	tag, isValue := l.valueTag(c)
	if !isValue {
		return l.constants[c.Name], true
	}
	words := make([]rt.Word, len(c.Args))
	for i, arg := range c.Args {
		words[i], _ = l.static(arg)
	}
	return l.place(tag, words...), true
}
