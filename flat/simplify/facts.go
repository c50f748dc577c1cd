package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// A fact is what the rewriter knows about a variable of its output.
type fact struct {
	// evaluated says that it is a head normal form, and bound that this is no free variable.
	evaluated, bound bool
	// value is the literal that it is, or the constructor or partial call on atoms.
	value flat.Expr
	// whole is the variable whose pattern has bound it.
	whole *flat.Local
	// excluded lists the patterns that it does not match.
	excluded *exclusion
}

// lookBack bounds the search among earlier tests, which keeps long chains of them linear.
const lookBack = 32

type exclusion struct {
	by   *flat.Case
	next *exclusion
}

func (x *exclusion) has(h head) bool {
	for n := 0; x != nil && n < lookBack; x, n = x.next, n+1 {
		if branchFor(x.by, h) < len(x.by.Branches) {
			return true
		}
	}
	return false
}

// knowledge holds the facts on the current path. A fact that comes from a
// variable's own binding holds wherever the variable is in scope, and is set
// directly. Others are learnt, and forgotten when the path is left.
type knowledge struct {
	prog  *flat.Program
	facts map[*flat.Local]fact
	trail []learnt
}

type learnt struct {
	local *flat.Local
	old   fact
	// holds is what a comparison has shown, if anything.
	holds condition
}

func (k *knowledge) learn(x *flat.Local, f fact) {
	k.trail = append(k.trail, learnt{local: x, old: k.facts[x]})
	k.facts[x] = f
}

func (k *knowledge) forget(mark int) {
	for i := len(k.trail) - 1; i >= mark; i-- {
		k.facts[k.trail[i].local] = k.trail[i].old
	}
	k.trail = k.trail[:mark]
}

// valueOf returns the literal, constructor term or partial call that e is known to be, or nil.
func (k *knowledge) valueOf(e flat.Expr) flat.Expr {
	if x := localOf(e); x != nil {
		return k.facts[x].value
	}
	if isBuilt(e) {
		return e
	}
	return nil
}

// learnEvaluated notes that e has been evaluated, and if bound is set, waited for.
func (k *knowledge) learnEvaluated(e flat.Expr, bound bool) {
	switch e := e.(type) {
	case *flat.Var:
		if f := k.facts[e.Local]; !f.evaluated || bound && !f.bound {
			f.evaluated, f.bound = true, bound
			k.learn(e.Local, f)
		}
	case *flat.Call:
		for _, operand := range e.Args[:strictOperands(e)] {
			k.learnEvaluated(operand, true)
		}
	case *flat.Case:
		if !analysis.Unwraps(k.prog, e) {
			k.learnEvaluated(e.Subject, true)
		}
	}
}

// learnMatch notes that subject has been evaluated and matches p.
func (k *knowledge) learnMatch(subject flat.Expr, p flat.Pattern) {
	if v, ok := subject.(*flat.Var); ok {
		k.learn(v.Local, fact{evaluated: true, bound: true, value: termOf(v.Span, p), whole: k.facts[v.Local].whole})
		if len(p.Locals) > 0 {
			k.learn(p.Locals[0], fact{whole: v.Local})
		}
		return
	}
	k.learnEvaluated(subject, true)
	if c := conditionOf(subject, headOf(p)); c.x != nil {
		k.trail = append(k.trail, learnt{c.x, k.facts[c.x], c})
	}
}

// refutes reports whether one of the latest comparisons shows that subject does not match h.
func (k *knowledge) refutes(subject flat.Expr, h head) bool {
	c := conditionOf(subject, h)
	latest := k.trail[max(0, len(k.trail)-lookBack):]
	return c.x != nil && slices.ContainsFunc(latest, func(l learnt) bool { return l.holds.excludes(c) })
}

// learnDefault notes that subject has been evaluated and matches no branch of c.
func (k *knowledge) learnDefault(subject flat.Expr, c *flat.Case) {
	if x := localOf(subject); x != nil {
		k.learn(x, fact{evaluated: true, bound: true, excluded: &exclusion{c, k.facts[x].excluded}})
	} else {
		k.learnEvaluated(subject, true)
	}
}

// reuse returns the variable that was taken apart into the very fields of the
// constructor term c, or else c.
func (k *knowledge) reuse(c *flat.Call) flat.Expr {
	if len(c.Args) == 0 {
		return c
	}
	whole := k.facts[localOf(c.Args[0])].whole
	old, ok := k.facts[whole].value.(*flat.Call)
	if !ok || old.Name != c.Name || !slices.EqualFunc(old.Args, c.Args, sameAtom) || !fixesType(k.prog.Cons(c.Name)) {
		return c
	}
	return flat.Ref(c.Span, whole)
}

// fixesType reports whether the fields of a constructor determine the type of
// its term. Those of Left do not, so a rebuilt term may have another type.
func fixesType(c flat.ConsInfo) bool {
	for _, param := range c.Type.Params {
		if !slices.ContainsFunc(c.Fields, func(field flat.Type) bool { return mentions(field, param.Var) }) {
			return false
		}
	}
	return true
}

func mentions(t flat.Type, v flat.TVar) bool {
	switch t := t.(type) {
	case flat.TVar:
		return t == v
	case *flat.TCons:
		return slices.ContainsFunc(t.Args, func(arg flat.Type) bool { return mentions(arg, v) })
	default:
		return false
	}
}

// isBound reports whether the head normal form of e is surely no free variable.
func (k *knowledge) isBound(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return k.facts[localOf(e)].bound || isValue(k.prog, e) || asScalar(e) != nil ||
		ok && (c.Calls(prim.EnsureNotFree) || c.Calls(prim.GroundNormalForm))
}

// isTotal reports whether e is small, and evaluating it surely returns at once.
func (k *knowledge) isTotal(e flat.Expr) bool { return k.totalWithin(e, maxCopied) }

func (k *knowledge) totalWithin(e flat.Expr, depth int) bool {
	c := asScalar(e)
	if c == nil {
		return k.facts[localOf(e)].bound || isValue(k.prog, e)
	}
	return depth > 0 && analysis.Total(c) &&
		!slices.ContainsFunc(c.Args, func(operand flat.Expr) bool { return !k.totalWithin(operand, depth-1) })
}
