package plain

import "slices"

// findReversals finds the loops that collect the elements of their list backwards, as reverse does,
// and a scanner that pushes each character on an accumulator. What they have collected is the
// [Reverse] of a [Prefix]. So they remember where they have started, and build nothing on the way.
func findReversals(p *Program) {
	p.order()
	for _, f := range p.Funcs {
		if w, ok := walkerAt(f, *afterJoins(&f.Body)); ok {
			c := &collector{walker: w, defs: definitions(f.Body), rounds: map[*Term]bool{}}
			if c.findRounds() && (c.onlyReverses() || c.startsEmpty(p)) {
				c.remember(p)
			}
		}
	}
}

func afterJoins(place **Term) **Term {
	for (*place).Op == Join {
		place = &(*place).Next
	}
	return place
}

// A collector is a loop whose rounds put the head before some accumulators, or else after their result.
type collector struct {
	walker
	defs         map[*Var]*Term
	rounds       map[*Term]bool
	accumulators []int
	metered      bool
}

// pushes reports whether v is the head before a list.
func (c *collector) pushes(v, list *Var) bool {
	def := c.defs[v]
	return def != nil && def.isCons() && sameVars(def.Args, vars(c.cell.Vars[0], list))
}

// appendsHead reports whether the head is put after the result of a call, and that is returned.
func (c *collector) appendsHead(call *Term) bool {
	t := call.Next
	if t.isCons() {
		t = t.Next
	}
	return t.Op == Append && t.isTailCall() && sameVars(t.Args[:1], call.Vars) && c.pushes(t.Args[1], tagged(t.Args[0].Shape, nilTag))
}

func (c *collector) findRounds() (ok bool) {
	var rounds []*Term
	walkLocal(c.cell.Body, func(t *Term) {
		if t.Op == Call && t.Func == c.Func && t.Args[c.list] == c.cell.Vars[1] {
			rounds, c.rounds[t], c.metered = append(rounds, t), true, c.metered || t.Metered
		}
	})
	all := func(holds func(*Term) bool) bool {
		return rounds != nil && !slices.ContainsFunc(rounds, func(t *Term) bool { return !holds(t) })
	}
	if all(c.appendsHead) {
		return true
	}
	for i, v := range c.Params {
		if !v.Lazy && i != c.list && all(func(t *Term) bool { return t.isTailCall() && c.pushes(t.Args[i], v) }) && c.onlyCollects(i) {
			c.accumulators = append(c.accumulators, i)
		}
	}
	return c.accumulators != nil
}

// onlyCollects reports whether a parameter is needed only once the loop has ended, and is not handed to its next start.
func (c *collector) onlyCollects(i int) bool {
	v := c.Params[i]
	holds := func(x *Var) bool {
		return x == v || c.defs[x] != nil && c.defs[x].isExtension() && c.defs[x].Args[1] == v
	}
	ok := true
	c.eachPart(&c.Body, func(t *Term) {
		for j, x := range t.Args {
			ok = ok && (!holds(x) || t.isCons() && c.pushes(t.Vars[0], v) && x == v || c.rounds[t] && j == i)
		}
		ok = ok && !t.hasCode()
	}, func(exit **Term) {
		ok = ok && !slices.ContainsFunc(freeVars(*exit), func(x *Var) bool { return x != v && holds(x) }) && !contains(*exit, func(t *Term) bool {
			return t.Op == Call && t.Func == c.Func && holds(t.Args[i]) || t.Op == Jump && mentions(*exit, v) && c.leadsToRound(t)
		})
	})
	return ok
}

func (c *collector) leadsToRound(t *Term) bool {
	return contains(t, func(t *Term) bool { return c.rounds[t] || t.Op == Jump && c.leadsToRound(t.Label.Body) })
}

// eachPart visits the terms on the way to a round, and the places where the code leaves the loop.
func (c *collector) eachPart(place **Term, inRound func(*Term), exit func(**Term)) {
	switch t := *place; {
	case c.rounds[t]:
		inRound(t)
	case c.leadsToRound(t):
		inRound(t)
		t.branches(func(next **Term) { c.eachPart(next, inRound, exit) })
	default:
		exit(place)
	}
}

// onlyReverses reports whether the loop ends only with its list.
func (c *collector) onlyReverses() bool {
	exits := 0
	c.eachPart(&c.Body, func(*Term) {}, func(**Term) { exits++ })
	return exits == 1
}

// startsEmpty reports whether the loop collects all that its accumulators have. To join a reversed part to more would be slower than to push.
func (c *collector) startsEmpty(p *Program) bool {
	empty := true
	for _, f := range p.Funcs {
		c.eachStart(f, func(_ *Term, _ *Var, args []*Var) {
			empty = empty && !slices.ContainsFunc(c.accumulators, func(i int) bool { return !args[i].isNil() })
		})
	}
	return empty
}

func (c *collector) remember(p *Program) {
	list := c.Params[c.list]
	start := list.fresh()
	for _, f := range p.Funcs {
		c.eachStart(f, func(call *Term, from *Var, args []*Var) { call.Args = append(args, from) })
	}
	c.Params = append(c.Params, start)
	c.eachPart(&c.Body, func(t *Term) {
		if !c.rounds[t] {
			return
		}
		for _, i := range c.accumulators {
			t.Args[i] = c.Params[i]
		}
		t.Args, t.Next = append(t.Args, start), &Term{Op: Return, Args: slices.Clone(t.Vars)}
	}, func(exit **Term) {
		front, reversed := list.fresh(), list.fresh()
		appended := func(to, first, second *Var, next *Term) *Term {
			return &Term{Span: c.Span, Op: Append, Vars: vars(to), Args: vars(first, second), Next: next, Metered: c.metered}
		}
		for _, i := range c.accumulators {
			whole := list.fresh()
			substitute(*exit, map[*Var]*Var{c.Params[i]: whole})
			*exit = appended(whole, reversed, c.Params[i], *exit)
		}
		*exit = rewriteLocal(*exit, func(t *Term) *Term {
			if t.Op != Return || c.accumulators != nil {
				return t
			}
			whole := list.fresh()
			return appended(whole, t.Args[0], reversed, &Term{Op: Return, Args: vars(whole)})
		})
		end := list
		if exit == &c.empty.Body {
			end = tagged(list.Shape, nilTag)
		}
		*exit = let(c.Span, front, Prefix, vars(start, end), &Term{Span: c.Span, Op: Reverse, Vars: vars(reversed), Args: vars(front), Next: *exit, Metered: c.metered})
	})
}

// eachStart visits the calls in f that start the loop. If f has collected the first elements itself,
// the list from which all is collected has them, and the arguments lack them.
func (c *collector) eachStart(f *Func, visit func(call *Term, from *Var, args []*Var)) {
	type cell struct{ head, whole *Var }
	cells, defs := map[*Var]cell{}, definitions(f.Body)
	walk(f.Body, func(t *Term) {
		for _, a := range t.Arms {
			if t.Op == Switch && t.Args[0].Shape.kind == listKind && len(a.Vars) > 0 {
				cells[a.Vars[1]] = cell{a.Vars[0], t.Args[0]}
			}
		}
		if t.Op != Call || t.Func != c.Func || c.rounds[t] {
			return
		}
		from, args := t.Args[c.list], slices.Clone(t.Args)
		for len(c.accumulators) == 1 {
			def := defs[args[c.accumulators[0]]]
			if def == nil || !def.isCons() || def.Args[1].Lazy || def.Args[0] != cells[from].head {
				break
			}
			from, args[c.accumulators[0]] = cells[from].whole, def.Args[1]
		}
		visit(t, from, args)
	})
}
