package infer

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// maxGrowth bounds the steps from a constraint to one that is no smaller, which
// an instance like "C [[a]] => C [a]" would take for ever.
const maxGrowth = 1000

// A wanted is a constraint whose evidence is still to be filled in.
type wanted struct {
	pred     types.Pred
	evidence *tree.Evidence
	givens   *givens
	at       source.Span
	// by says what needs it, unless that is the value ref.
	by  string
	ref *tree.Ref
	// root is the constraint that instances have reduced to this one, or nil.
	root   *wanted
	growth int
}

// givens are the constraints that signatures promise, with all their superclasses.
type givens struct {
	preds    []types.Pred
	evidence []*tree.Evidence
	outer    *givens
}

// assume returns givens with a dictionary parameter for each constraint.
func assume(context []types.Pred, at source.Span, outer *givens) (*givens, []*types.Value) {
	if len(context) == 0 {
		return outer, nil
	}
	g := &givens{}
	var dicts []*types.Value
	add := func(p types.Pred, evidence *tree.Evidence) {
		if g.find(p) == nil {
			g.preds, g.evidence = append(g.preds, p), append(g.evidence, evidence)
		}
	}
	for _, p := range context {
		dicts = append(dicts, types.NewVariable(at, "d"+p.Class.Name.Name, p.Dict()))
		add(p, &tree.Evidence{Param: dicts[len(dicts)-1]})
	}
	for i := 0; i < len(g.preds); i++ { // breadth first, for the shortest selections
		p := g.preds[i]
		for j, super := range p.Class.Supers {
			add(super.Subst(p.Args), &tree.Evidence{Sub: g.evidence[i], Class: p.Class, Super: j})
		}
	}
	g.outer = outer
	return g, dicts
}

func (g *givens) find(p types.Pred) *tree.Evidence {
	for ; g != nil; g = g.outer {
		if i := slices.IndexFunc(g.preds, p.Equal); i >= 0 {
			return g.evidence[i]
		}
	}
	return nil
}

// contextOf returns the constraints without those that another implies. They are
// ordered as other Curry systems order them: by class, then as the type mentions them.
func contextOf(ws []*wanted, t types.Type) []types.Pred {
	context := make([]types.Pred, len(ws))
	for i, w := range ws {
		context[i] = w.pred
	}
	if context = types.Minimal(context); len(context) < 2 {
		return context
	}
	places := map[types.Type]int{}
	types.Leaves(func(leaf types.Type) { places[leaf] = cmp.Or(places[leaf], len(places)+1) }, t)
	byPlace := func(a, b types.Type) int { return cmp.Compare(places[types.Follow(a)], places[types.Follow(b)]) }
	slices.SortStableFunc(context, func(p, q types.Pred) int {
		return cmp.Or(cmp.Compare(p.Class.Name.String(), q.Class.Name.String()), slices.CompareFunc(p.Args, q.Args, byPlace))
	})
	return context
}

func (c *checker) pred(class string, t types.Type) types.Pred {
	return types.Pred{Class: c.module.Prelude.Class(class), Args: []types.Type{t}}
}

// want records a constraint, and returns the evidence that solving will fill in.
func (c *checker) want(p types.Pred, at source.Span, by string) *tree.Evidence {
	w := &wanted{pred: p, evidence: &tree.Evidence{}, givens: c.givens, at: at, by: by}
	c.wanted = append(c.wanted, w)
	return w.evidence
}

// postpone leaves constraints to the enclosing definition.
func (c *checker) postpone(ws []*wanted) {
	for _, w := range ws {
		c.keep(w.pred.Args...)
	}
	c.wanted = append(c.wanted, ws...)
}

// simplify solves what it can, reports what can never hold, and returns the rest.
func (c *checker) simplify(ws []*wanted) (open []*wanted) {
	for round, improved := 0, true; improved; round, ws = round+1, open {
		if open = nil; round > maxGrowth && len(ws) > 0 {
			c.errorf(ws[0].at, "the search for an instance of %s does not end: its functional dependencies make ever larger types", ws[0].pred.Class.Name.Name)
			return nil
		}
		for _, w := range ws {
			if types.TooLarge(w.pred.Args...) {
				c.tooLarge(w.at)
			} else {
				open = c.solve(w, open)
			}
		}
		improved = c.improve(open)
	}
	return slices.DeleteFunc(open, func(w *wanted) bool {
		hopeless := !hasUnknown(w.pred.Args...) ||
			len(w.pred.Args) == 1 && types.Head(w.pred.Args[0]) != nil && len(c.module.Env.Candidates(w.pred)) == 0
		if hopeless {
			c.noInstance(w)
		}
		return hopeless
	})
}

func hasUnknown(ts ...types.Type) (found bool) {
	types.Leaves(func(leaf types.Type) { found = found || isUnknown(leaf) }, ts...)
	return found
}

func size(ts ...types.Type) (n int) {
	types.Leaves(func(types.Type) { n++ }, ts...)
	return n
}

// solve reduces w by givens and instances, and adds what remains to open.
func (c *checker) solve(w *wanted, open []*wanted) []*wanted {
	if evidence := w.givens.find(w.pred); evidence != nil {
		*w.evidence = *evidence
		return open
	}
	matches, args := c.module.Env.Lookup(w.pred)
	if len(matches) == 0 {
		return append(open, w)
	}
	if len(matches) > 1 {
		c.errorf(w.at, "two instances fit %s", new(types.Printer).Pred(w.pred)).
			Notef(matches[0].Span, "here is one").Notef(matches[1].Span, "here is the other")
		return open
	}
	c.complete(args)
	w.evidence.Instance = matches[0]
	for _, p := range matches[0].Context {
		part := *w
		part.pred, part.evidence, part.root = p.Subst(args), &tree.Evidence{}, cmp.Or(w.root, w)
		w.evidence.Args = append(w.evidence.Args, part.evidence)
		mayGrow := size(p.Args...) >= size(matches[0].Head.Args...) || repeats(p.Args...)
		if mayGrow {
			part.root.growth++
		}
		if mayGrow && (part.root.growth > maxGrowth || types.TooLarge(part.pred.Args...)) {
			c.errorf(w.at, "the search for an instance %s does not end", new(types.Printer).Pred(part.root.pred)).
				Notef(matches[0].Span, "the context of this instance is no smaller than its head")
			break
		}
		open = c.solve(&part, open)
	}
	return open
}

// repeats reports whether a bound variable occurs twice in the types.
func repeats(ts ...types.Type) (twice bool) {
	var seen []types.Gen
	types.Leaves(func(leaf types.Type) {
		if g, ok := leaf.(types.Gen); ok {
			twice, seen = twice || slices.Contains(seen, g), append(seen, g)
		}
	}, ts...)
	return twice
}

// complete gives unknown types to the variables of an instance that matching left open.
func (c *checker) complete(args []types.Type) {
	for i := range args {
		if args[i] == nil {
			args[i] = c.fresh()
		}
	}
}

// improve binds the unknowns that functional dependencies determine, and reports
// whether there were any.
func (c *checker) improve(open []*wanted) (improved bool) {
	equate := func(w *wanted, own, other []types.Type) {
		for i := range own {
			before := hasUnknown(own[i], other[i]) && !types.Equal(own[i], other[i])
			if unify(own[i], other[i]) != nil {
				var p types.Printer
				c.errorf(w.at, "by a functional dependency of %s, the type here must be %s, but it is %s",
					w.pred.Class.Name.Name, p.Type(other[i]), p.Type(own[i]))
			} else if before {
				improved = true
			}
		}
	}
	var known []types.Pred
	for _, w := range open {
		for _, p := range withDependencies(w.pred) {
			others := known
			for g := w.givens; g != nil; g = g.outer {
				others = slices.Concat(others, g.preds)
			}
			for _, dep := range p.Class.Dependencies {
				from, to := p.At(dep.From), p.At(dep.To)
				for _, other := range others {
					if other.Class == p.Class && slices.EqualFunc(from, other.At(dep.From), types.Equal) {
						equate(w, to, other.At(dep.To))
					}
				}
				for _, in := range c.module.Env.Candidates(p) {
					args := make([]types.Type, len(in.Vars))
					match := func(pattern, t types.Type) bool { return types.Match(pattern, t, args) }
					// Where the rest matches too, there is nothing to learn.
					if slices.EqualFunc(in.Head.At(dep.From), from, match) {
						bound := slices.Clone(args)
						if !slices.EqualFunc(in.Head.At(dep.To), to, match) {
							c.complete(bound)
							equate(w, to, in.Head.Subst(bound).At(dep.To))
						}
					}
				}
			}
			if !slices.ContainsFunc(known, p.Equal) {
				known = append(known, p)
			}
		}
	}
	return improved
}

// withDependencies returns those of p and its superclasses that have functional dependencies.
func withDependencies(p types.Pred) []types.Pred {
	if len(p.Args) < 2 && len(p.Class.Dependencies) == 0 {
		return nil
	}
	return slices.DeleteFunc(p.Implied(), func(p types.Pred) bool { return len(p.Class.Dependencies) == 0 })
}

// Holds reports whether instances can satisfy p, for some values of its variables.
func Holds(env types.Env, p types.Pred) bool {
	budget := types.MaxSize
	var holds func(types.Pred) bool
	holds = func(p types.Pred) bool {
		matches, args := env.Lookup(p)
		if budget--; len(matches) == 0 || budget < 0 || slices.Contains(args, nil) {
			return budget >= 0 && slices.ContainsFunc(p.Args, func(t types.Type) bool { return types.Head(t) == nil })
		}
		return !slices.ContainsFunc(matches[0].Context, func(q types.Pred) bool { return !holds(q.Subst(args)) })
	}
	return holds(p)
}
