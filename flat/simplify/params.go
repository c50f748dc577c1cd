package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A param is a parameter of a function whose calls are all known.
type param struct {
	// live says that its value is needed, and needs has the parameters whose
	// values are needed in that case, because they are passed for it.
	live  bool
	needs []*param
	// constant is the atom that all calls pass, unless varies is set.
	constant flat.Expr
	varies   bool
	// fixed says that it cannot go, as some partial call lacks it.
	fixed bool
}

func (p *param) markLive() {
	if !p.live {
		p.live = true
		for _, other := range p.needs {
			other.markLive()
		}
	}
}

func (p *param) goes() bool { return !p.fixed && (!p.live || !p.varies && p.constant != nil) }

// dropParams removes the parameters that are never needed or always the same constant.
func (o *optimizer) dropParams() (changed bool) {
	params := o.findParams()
	for name, ps := range params {
		// A function without parameters is a constant, whose value the machine would keep for ever.
		if !slices.ContainsFunc(ps, func(p *param) bool { return !p.goes() }) {
			ps[0].fixed = true
		}
		if !slices.ContainsFunc(ps, (*param).goes) {
			delete(params, name)
		}
	}
	if len(params) == 0 {
		return false
	}
	dropArgs := func(e flat.Expr) flat.Expr {
		c, ok := e.(*flat.Call)
		if !ok || c.Cons || params[c.Name] == nil {
			return e
		}
		var args []flat.Expr
		for i, arg := range c.Args {
			if !params[c.Name][i].goes() {
				args = append(args, arg)
			}
		}
		return c.WithArgs(args)
	}
	o.mapFuncs(func(f *flat.Func) *flat.Func {
		if params[f.Name] == nil && !calls(f.Body, func(name flat.QName) bool { return params[name] != nil }) {
			return f
		}
		g := f.WithBody(rewrite(f.Body, dropArgs))
		if ps := params[f.Name]; ps != nil {
			g.Params, g.Type = nil, nil
			for i, x := range f.Params {
				switch p := ps[i]; {
				case !p.goes():
					g.Params = append(g.Params, x)
				case p.live:
					g.Body = let(x, p.constant, g.Body)
				default: // it may still be passed for a dead parameter that stays
					g.Body = let(x, failed(f.Span), g.Body)
				}
			}
			g.Body = tidy(o.program, g.Body)
		}
		return g
	})
	return true
}

func (o *optimizer) findParams() map[flat.QName][]*param {
	params := map[flat.QName][]*param{}
	for _, f := range o.program.Funcs {
		if f.Body != nil && len(f.Params) > 0 && o.owns(f.Name) {
			for range f.Params {
				// A copy may get further callers for as long as copies are made.
				params[f.Name] = append(params[f.Name], &param{varies: o.made[f.Name] && o.budget.total > 0})
			}
		}
	}
	always := &param{} // needs what is used outside arguments
	for _, f := range o.program.Funcs {
		if f.Body != nil {
			w := paramWalker{params: params, fn: f, fixes: !o.selects(f.Name), always: always}
			w.expr(f.Body, always)
		}
	}
	always.markLive()
	return params
}

type paramWalker struct {
	params map[flat.QName][]*param
	fn     *flat.Func
	// fixes says that the calls in fn cannot be changed.
	fixes  bool
	always *param
}

// own returns the parameter of the current function that e is, or nil.
func (w *paramWalker) own(e flat.Expr) *param {
	if ps, i := w.params[w.fn.Name], slices.Index(w.fn.Params, localOf(e)); ps != nil && i >= 0 {
		return ps[i]
	}
	return nil
}

// expr walks an expression that is needed only if user is live.
func (w *paramWalker) expr(e flat.Expr, user *param) {
	c, ok := e.(*flat.Call)
	if !ok || c.Cons || w.params[c.Name] == nil {
		if p := w.own(e); p != nil {
			user.needs = append(user.needs, p)
		}
		flat.Children(e, func(child flat.Expr) { w.expr(child, user) })
		return
	}
	for i, p := range w.params[c.Name] {
		if p.fixed = p.fixed || w.fixes || i >= len(c.Args); i >= len(c.Args) {
			continue
		}
		arg := c.Args[i]
		if w.own(arg) != p {
			p.varies = p.varies || !isConstant(arg) || p.constant != nil && !sameAtom(arg, p.constant)
			p.constant = arg
		}
		if user == w.always {
			w.expr(arg, p)
		} else {
			w.expr(arg, user)
		}
	}
}

// isConstant reports whether e is a literal or a constructor without fields.
func isConstant(e flat.Expr) bool {
	_, ok := headOfValue(e)
	return ok && isAtom(e)
}
