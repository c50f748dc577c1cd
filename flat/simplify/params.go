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
				params[f.Name] = append(params[f.Name], &param{varies: o.made[f.Name] && o.budget > 0})
			}
		}
	}
	var live []*param
	for _, f := range o.program.Funcs {
		if f.Body == nil {
			continue
		}
		own := func(e flat.Expr) *param {
			if ps, i := params[f.Name], slices.Index(f.Params, localOf(e)); ps != nil && i >= 0 {
				return ps[i]
			}
			return nil
		}
		selected := o.selects(f.Name)
		var walk func(flat.Expr)
		walk = func(e flat.Expr) {
			c, ok := e.(*flat.Call)
			if !ok || c.Cons || params[c.Name] == nil {
				if p := own(e); p != nil {
					live = append(live, p)
				}
				flat.Children(e, walk)
				return
			}
			for i, p := range params[c.Name] {
				if p.fixed = p.fixed || i >= len(c.Args) || !selected; i >= len(c.Args) {
					continue
				}
				arg := c.Args[i]
				passed := own(arg)
				if passed == nil {
					walk(arg)
				} else {
					p.needs = append(p.needs, passed)
				}
				if passed != p {
					p.varies = p.varies || !isAtom(arg) || !isConstant(arg) || p.constant != nil && !sameAtom(arg, p.constant)
					p.constant = arg
				}
			}
		}
		walk(f.Body)
	}
	for _, p := range live {
		p.markLive()
	}
	return params
}

// isConstant reports whether e is a literal or a constructor.
func isConstant(e flat.Expr) bool {
	_, ok := headOfValue(e)
	return ok
}
