package libcache

import (
	"fmt"
	"math"
	"math/big"

	"github.com/curryspec/curryspec/flat"
)

func (c *coder) code(m *flat.Module) {
	c.string(&m.Name)
	list(c, &m.Imports, (*coder).string)
	list(c, &m.Types, (*coder).typeDecl)
	list(c, &m.Funcs, func(c *coder, p **flat.Func) {
		f := node(c, p)
		c.span(&f.Span)
		c.name(&f.Name)
		c.bool(&f.Public)
		c.bool(&f.Derived)
		c.flatType(&f.Type)
		list(c, &f.Params, (*coder).local)
		c.expr(&f.Body)
		c.string(&f.External)
	})
	list(c, &m.Ops, func(c *coder, op *flat.Op) {
		c.name(&op.Name)
		integer(c, &op.Assoc)
		integer(c, &op.Precedence)
	})
}

func (c *coder) typeDecl(p **flat.TypeDecl) {
	d := node(c, p)
	c.span(&d.Span)
	c.name(&d.Name)
	c.bool(&d.Public)
	list(c, &d.Params, (*coder).typeParam)
	c.bool(&d.Newtype)
	list(c, &d.Constructors, func(c *coder, p **flat.Constructor) {
		alt := node(c, p)
		c.span(&alt.Span)
		c.name(&alt.Name)
		c.bool(&alt.Public)
		list(c, &alt.Fields, (*coder).flatType)
		list(c, &alt.Labels, (*coder).string)
		c.bool(&alt.Infix)
		integer(c, &alt.Precedence)
	})
}

func (c *coder) typeParam(p *flat.TypeParam) {
	integer(c, &p.Var)
	c.kind(&p.Kind)
}

func (c *coder) kind(p **flat.Kind) {
	if c.choice(*p != nil) {
		k := node(c, p)
		c.kind(&k.From)
		c.kind(&k.To)
	}
}

func (c *coder) flatType(p *flat.Type) {
	_, isFunc := (*p).(*flat.FuncType)
	_, isCons := (*p).(*flat.TCons)
	v, isVar := (*p).(flat.TVar)
	switch {
	case c.choice(isCons):
		t := variant[flat.TCons](c, p)
		c.name(&t.Name)
		list(c, &t.Args, (*coder).flatType)
	case c.choice(isFunc):
		t := variant[flat.FuncType](c, p)
		c.flatType(&t.From)
		c.flatType(&t.To)
	case c.choice(isVar):
		integer(c, &v)
		set[flat.Type](c, p, v)
	default:
		t := variant[flat.Forall](c, p)
		list(c, &t.Vars, (*coder).typeParam)
		c.flatType(&t.Body)
	}
}

func (c *coder) local(p **flat.Local) {
	if x := shared(c, p); x != nil {
		c.string(&x.Name)
	}
}

func (c *coder) literal(p *flat.Literal) {
	switch kind := flat.LitKind(c.number(int(p.Kind))); kind {
	case flat.CharLit:
		set(c, p, flat.Char(rune(c.number(int(p.Char())))))
	case flat.FloatLit:
		bits := math.Float64bits(p.Float())
		high, low := c.number(int(uint32(bits>>32))), c.number(int(uint32(bits)))
		set(c, p, flat.Float(math.Float64frombits(uint64(uint32(high))<<32|uint64(uint32(low)))))
	case flat.IntLit:
		var digits string
		if !c.reading {
			digits = p.String()
		}
		if c.string(&digits); c.reading {
			n, _ := new(big.Int).SetString(digits, 10)
			*p = flat.BigInt(n)
		}
	}
}

// The forms of expressions that the front end builds.
const (
	noForm = iota
	varForm
	litForm
	callForm
	letForm
	freeForm
	orForm
	caseForm
)

func formOf(e flat.Expr) int {
	switch e.(type) {
	case nil:
		return noForm
	case *flat.Var:
		return varForm
	case *flat.Lit:
		return litForm
	case *flat.Call:
		return callForm
	case *flat.Let:
		return letForm
	case *flat.Free:
		return freeForm
	case *flat.Or:
		return orForm
	case *flat.Case:
		return caseForm
	default:
		panic(fmt.Sprintf("libcache: unexpected %T", e))
	}
}

func (c *coder) expr(p *flat.Expr) {
	switch c.number(formOf(*p)) {
	case varForm:
		e := variant[flat.Var](c, p)
		c.span(&e.Span)
		c.local(&e.Local)
	case litForm:
		e := variant[flat.Lit](c, p)
		c.span(&e.Span)
		c.literal(&e.Value)
	case callForm:
		e := variant[flat.Call](c, p)
		c.span(&e.Span)
		c.name(&e.Name)
		c.bool(&e.Cons)
		integer(c, &e.Missing)
		list(c, &e.Args, (*coder).expr)
	case letForm:
		e := variant[flat.Let](c, p)
		c.span(&e.Span)
		list(c, &e.Bindings, func(c *coder, b *flat.Binding) {
			c.local(&b.Local)
			c.expr(&b.Value)
		})
		c.expr(&e.Body)
	case freeForm:
		e := variant[flat.Free](c, p)
		c.span(&e.Span)
		list(c, &e.Locals, (*coder).local)
		c.expr(&e.Body)
	case orForm:
		e := variant[flat.Or](c, p)
		c.span(&e.Span)
		c.expr(&e.Left)
		c.expr(&e.Right)
	case caseForm:
		e := variant[flat.Case](c, p)
		c.span(&e.Span)
		c.bool(&e.Flex)
		c.expr(&e.Subject)
		list(c, &e.Branches, func(c *coder, b *flat.Branch) {
			c.name(&b.Pattern.Cons)
			list(c, &b.Pattern.Locals, (*coder).local)
			c.literal(&b.Pattern.Lit)
			c.expr(&b.Body)
		})
		c.expr(&e.Default)
	}
}
