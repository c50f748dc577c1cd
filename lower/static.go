package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/rt"
)

// placeConstants gives a static cell to each top-level constant that is shared.
//
// Each use of a constant that may choose chooses anew, so that is not shared.
// Nor is one that is used once in a run, as main is: its cell would keep all of
// a long list or a long action alive.
func (l *lowerer) placeConstants() {
	g := l.graph
	effects := analysis.NewEffects(g)
	uses := map[flat.QName]int{}
	for _, f := range l.prog.Funcs {
		if f.Body != nil {
			flat.Walk(f.Body, func(e flat.Expr) {
				if c, ok := e.(*flat.Call); ok && !c.Cons && len(c.Args)+c.Missing == 0 {
					uses[c.Name]++
				}
			})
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
			if !once[f.Name] && effects.Func(f.Name).Shareable() {
				shared = append(shared, f.Name)
			}
		}
		for _, name := range shared {
			// Of two constants that need each other, one may be evaluated in the
			// middle of a part of the other, which backtracking would undo.
			// A debugger sees each branch evaluate it.
			lasting := len(shared) == 1 && effects.Func(name).Deterministic()
			id := l.newShape(rt.Shape{Kind: rt.Suspension, Name: name.String(), Size: 1, Lasting: lasting})
			fn := l.function(callee{name: name})
			fn.Suspensions = append(fn.Suspensions, id)
			l.constants[name] = l.place(rt.CellTag(id, 0), rt.Constant)
			l.code.Constants++
		}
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
