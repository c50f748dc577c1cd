package plain

import "slices"

const (
	// maxParts bounds the parameters that take the place of one.
	maxParts = 8
	// maxLambda is the size of the largest lambda that is copied.
	maxLambda = 60
)

// splitParams passes the parts of a value where each call makes it by the same constructor, or the
// same lambda, and the function only takes it apart or applies it. The function makes the value
// again, which [simplify] and [applyLambdas] then remove.
func splitParams(p *Program) {
	p.analyse()
	s := &paramSplitter{origins: map[*Var]*Term{}, parts: map[*Var][]*Var{}, open: map[*Var]bool{}}
	for _, f := range p.Funcs {
		for _, v := range f.Params {
			s.open[v] = f != p.Entry && !v.Lazy && (v.Shape.kind == funcKind || v.Shape.kind == dataKind && !v.Shape.isRecursive())
		}
	}
	p.terms(func(_ *Func, t *Term) {
		switch {
		case t.Op == Make && len(t.Args) <= maxParts:
			s.origins[t.Vars[0]], s.parts[t.Vars[0]] = t, t.Args
		case t.Op == Lambda && isWithin(t.Func.Body, maxLambda):
			if free := freeVars(t.Func.Body, t.Func.Params...); len(free) <= maxParts {
				s.origins[t.Vars[0]], s.parts[t.Vars[0]] = t, free
			}
		}
	})
	s.solve(p)
	// A lambda is copied before any call in it is changed.
	heads := map[*Var]*Term{}
	for _, f := range p.Funcs {
		for _, v := range f.Params {
			if s.open[v] {
				heads[v] = s.remake(v)
			}
		}
	}
	for _, f := range p.Funcs {
		for _, v := range f.Params {
			if head := heads[v]; head != nil {
				head.Next, f.Body = f.Body, head
			}
		}
		f.calls(func(t *Term) { t.Args = s.expand(t.Args, t.Func.Params) })
	}
	for _, f := range p.Funcs {
		f.Params = s.expand(f.Params, f.Params)
	}
}

type paramSplitter struct {
	// origins has a statement that makes a variable's value, and parts its operands or free variables.
	origins map[*Var]*Term
	parts   map[*Var][]*Var
	// open has the parameters that may be split.
	open map[*Var]bool
}

func (s *paramSplitter) solve(p *Program) {
	for changed, settled := true, false; changed || !settled; {
		settled, changed = !changed, false
		refuse := func(v *Var) {
			changed = changed || s.open[v]
			if s.open[v] {
				s.open[v], s.origins[v] = false, nil
			}
		}
		p.terms(func(_ *Func, t *Term) {
			if t.Op == Lambda && s.origins[t.Vars[0]] != nil { // its copy would lack the parts of what it passes on
				walk(t.Func.Body, func(u *Term) {
					for i := range u.Args {
						if u.Op == Call {
							refuse(u.Func.Params[i])
						}
					}
				})
			}
			for i, v := range t.Args {
				if t.Op != Call {
					if t.Op != Switch && (t.Op != Apply || i > 0 || t.Speculative) {
						refuse(v)
					}
					continue
				}
				param := t.Func.Params[i]
				switch from, to := s.origins[v], s.origins[param]; {
				case !s.open[param]:
					refuse(v)
				case from == nil && (settled || !s.open[v]):
					refuse(param)
				case from == nil:
				case to == nil:
					s.origins[param], changed = from, true
				case from != to && (from.Op == Lambda || from.Tag != to.Tag):
					refuse(param)
				}
			}
		})
		settled = settled && !changed
	}
}

// remake returns the statement that makes the value of a parameter from new ones.
func (s *paramSplitter) remake(v *Var) *Term {
	origin := s.origins[v]
	if origin.Op == Lambda {
		free := s.parts[origin.Vars[0]]
		s.parts[v] = freshVars(free)
		return &Term{Span: origin.Span, Op: Lambda, Vars: vars(v), Func: newCloner(free, s.parts[v]).function(origin.Func), Metered: origin.Metered}
	}
	s.parts[v] = pattern(v.Shape, origin.Tag).Vars
	for i, field := range s.parts[v] {
		field.Lazy = v.flow().slot(origin.Tag, i).lazy
	}
	return &Term{Span: origin.Span, Op: Make, Tag: origin.Tag, Vars: vars(v), Args: slices.Clone(s.parts[v])}
}

func (s *paramSplitter) expand(values, params []*Var) (expanded []*Var) {
	for i, v := range values {
		if s.open[params[i]] {
			expanded = append(expanded, s.parts[v]...)
		} else {
			expanded = append(expanded, v)
		}
	}
	return expanded
}

// applyLambdas replaces the application of a lambda that is at hand by its body.
func applyLambdas(p *Program) {
	for _, f := range p.Funcs {
		defs, uses := definitions(f.Body), countUses(f.Body)
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			if t.Op != Apply || t.Speculative {
				return t
			}
			def := defs[t.Args[0]]
			if def == nil || def.Op != Lambda || uses[t.Args[0]] > 1 && !isWithin(def.Func.Body, maxLambda) || t.Args[1].Lazy && !def.Func.Params[0].Lazy {
				return t
			}
			return continued(newCloner(def.Func.Params, t.Args[1:]).term(def.Func.Body), t.Vars, t.Next)
		})
	}
}
