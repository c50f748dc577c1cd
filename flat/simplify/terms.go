package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

// isAtom reports whether copying e costs nothing.
func isAtom(e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Var, *flat.Lit:
		return true
	case *flat.Call:
		return e.IsValue() && len(e.Args) == 0
	default:
		return false
	}
}

func allAtoms(exprs []flat.Expr) bool {
	return !slices.ContainsFunc(exprs, func(e flat.Expr) bool { return !isAtom(e) })
}

// sameAtom reports whether a and b are one and the same atom.
func sameAtom(a, b flat.Expr) bool {
	switch a := a.(type) {
	case *flat.Var:
		return isVar(b, a.Local)
	case *flat.Lit:
		b, ok := b.(*flat.Lit)
		return ok && a.Value == b.Value
	case *flat.Call:
		b, ok := b.(*flat.Call)
		return ok && isAtom(a) && isAtom(b) && a.Name == b.Name && a.Cons == b.Cons
	default:
		return false
	}
}

func isVar(e flat.Expr, x *flat.Local) bool {
	v, ok := e.(*flat.Var)
	return ok && v.Local == x
}

// localOf returns the variable that e is, or nil.
func localOf(e flat.Expr) *flat.Local {
	if v, ok := e.(*flat.Var); ok {
		return v.Local
	}
	return nil
}

// isBuilt reports whether e is a literal, a constructor term or a partial call.
func isBuilt(e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Lit:
		return true
	case *flat.Call:
		return e.IsValue()
	default:
		return false
	}
}

// isValue reports whether e is a head normal form, which a newtype's term is not.
func isValue(p *flat.Program, e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return isBuilt(e) && (!ok || !c.Cons || c.Missing > 0 || len(c.Args) != 1 || !analysis.IsNewtype(p, c.Name))
}

func isFailed(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && c.Calls(flat.Failed)
}

// neverReturns reports whether e is a failure or an error.
func neverReturns(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && (c.Calls(flat.Failed) || c.Calls(prim.Error))
}

// asScalar returns e if it is a saturated call of a scalar primitive, or nil.
func asScalar(e flat.Expr) *flat.Call {
	if c, ok := e.(*flat.Call); ok && !c.IsValue() && prim.Of(c.Name).Class == prim.Scalar {
		return c
	}
	return nil
}

func failed(at source.Span) flat.Expr { return flat.CallOf(at, flat.Failed) }

func let(x *flat.Local, value, body flat.Expr) *flat.Let {
	return &flat.Let{Span: value.Pos(), Bindings: []flat.Binding{{Local: x, Value: value}}, Body: body}
}

func freshAll(xs []*flat.Local) []*flat.Local {
	fresh := make([]*flat.Local, len(xs))
	for i, x := range xs {
		fresh[i] = x.Fresh()
	}
	return fresh
}

// renamed returns a copy of a rule with fresh variables.
func renamed(params []*flat.Local, body flat.Expr) ([]*flat.Local, flat.Expr) {
	fresh, renaming := freshAll(params), map[*flat.Local]*flat.Local{}
	for i, x := range params {
		renaming[x] = fresh[i]
	}
	return fresh, flat.Rename(body, renaming)
}

// termOf returns the term that a pattern stands for.
func termOf(at source.Span, p flat.Pattern) flat.Expr {
	if p.IsLit() {
		return &flat.Lit{Span: at, Value: p.Lit}
	}
	return flat.ConsOf(at, p.Cons, flat.Refs(at, p.Locals)...)
}

// A head is a pattern without its variables.
type head struct {
	cons flat.QName
	lit  flat.Literal
}

func headOf(p flat.Pattern) head { return head{p.Cons, p.Lit} }

// headOfValue returns the pattern that a literal or a constructor term matches.
func headOfValue(value flat.Expr) (h head, ok bool) {
	switch v := value.(type) {
	case *flat.Lit:
		return head{lit: v.Value}, true
	case *flat.Call:
		return head{cons: v.Name}, v.Cons && v.Missing == 0
	default:
		return h, false
	}
}

// branchFor returns the index of the branch of c for h; len(c.Branches) stands for the default.
func branchFor(c *flat.Case, h head) int {
	if i := slices.IndexFunc(c.Branches, func(b flat.Branch) bool { return headOf(b.Pattern) == h }); i >= 0 {
		return i
	}
	return len(c.Branches)
}

// alternative returns the branch of c with an index from [branchFor]. The body
// is nil if there is no default.
func alternative(c *flat.Case, i int) flat.Branch {
	if i < len(c.Branches) {
		return c.Branches[i]
	}
	return flat.Branch{Body: c.Default}
}

// eachLeaf calls visit for every subexpression whose value may be the value of e.
func eachLeaf(p *flat.Program, e flat.Expr, visit func(flat.Expr)) {
	switch e := e.(type) {
	case *flat.Let:
		eachLeaf(p, e.Body, visit)
	case *flat.Strict:
		eachLeaf(p, e.Body, visit)
	case *flat.Free:
		eachLeaf(p, e.Body, visit)
	case *flat.Or:
		eachLeaf(p, e.Left, visit)
		eachLeaf(p, e.Right, visit)
	case *flat.Case:
		if analysis.Unwraps(p, e) {
			visit(e)
			return
		}
		for _, b := range e.Branches {
			eachLeaf(p, b.Body, visit)
		}
		if e.Default != nil {
			eachLeaf(p, e.Default, visit)
		}
	default:
		visit(e)
	}
}

// eachCall calls visit for every call of a function in e, partial ones too.
func eachCall(e flat.Expr, visit func(*flat.Call)) {
	flat.Walk(e, func(e flat.Expr) {
		if c, ok := e.(*flat.Call); ok && !c.Cons {
			visit(c)
		}
	})
}

// calls reports whether e has a call, partial or not, of a function that is selected.
func calls(e flat.Expr, selects func(flat.QName) bool) (found bool) {
	eachCall(e, func(c *flat.Call) { found = found || selects(c.Name) })
	return found
}

// rewrite maps e bottom-up.
func rewrite(e flat.Expr, f func(flat.Expr) flat.Expr) flat.Expr {
	var walk func(flat.Expr) flat.Expr
	walk = func(e flat.Expr) flat.Expr { return f(flat.MapChildren(e, walk)) }
	return walk(e)
}

// mapLeaves replaces each leaf of e, as [eachLeaf] finds them, by its image.
func mapLeaves(p *flat.Program, e flat.Expr, image func(flat.Expr) flat.Expr) flat.Expr {
	switch e := e.(type) {
	case *flat.Let:
		return &flat.Let{Span: e.Span, Bindings: e.Bindings, Body: mapLeaves(p, e.Body, image)}
	case *flat.Strict:
		return &flat.Strict{Span: e.Span, Local: e.Local, Value: e.Value, Body: mapLeaves(p, e.Body, image)}
	case *flat.Free, *flat.Or:
		return flat.MapChildren(e, func(child flat.Expr) flat.Expr { return mapLeaves(p, child, image) })
	case *flat.Case:
		if analysis.Unwraps(p, e) {
			break
		}
		c := *e
		c.Branches = slices.Clone(e.Branches)
		for i, b := range e.Branches {
			c.Branches[i].Body = mapLeaves(p, b.Body, image)
		}
		if e.Default != nil {
			c.Default = mapLeaves(p, e.Default, image)
		}
		return &c
	}
	return image(e)
}
