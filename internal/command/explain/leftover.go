package explain

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/pe"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// A leftover is what the final code of one mark still does.
type leftover struct {
	before, after *flat.Program
	// While the host is read, only these spans count, unless it is nil: the rest is not the mark's.
	only map[source.Span]bool
	seen map[flat.QName]bool

	funcs []flat.QName // the host, and the new functions
	size  int
	calls []string // the functions of the original that it calls
	// opaque has the primitives that the specializer does not look into.
	opaque []string
	// applied has the names of the variables that are applied.
	applied                        map[string]bool
	applications, choices, unifies tally
	// mergeable says that both sides of a choice begin by testing one variable.
	mergeable bool

	// types has the user's types in the order in which they were met.
	types []*flat.TypeDecl
	uses  map[*flat.TypeDecl]*typeUse
	// interpreted has the recursive types of which known data is still taken apart,
	// and intermediate the other types that are both built and taken apart.
	interpreted, intermediate []string
	interpretedAt             source.Span
}

type typeUse struct {
	built, known bool
	matched      tally
}

// A tally counts places, and keeps the first that is the user's.
type tally struct {
	n  int
	at source.Span
}

func (t *tally) add(at source.Span) {
	if t.n++; !t.at.InUserCode() {
		t.at = at
	}
}

func (e *Explanation) leftover(r *pe.Report) *leftover {
	l := &leftover{
		before: e.listing.Linked, after: e.listing.Program,
		seen: map[flat.QName]bool{r.Host: true}, applied: map[string]bool{}, uses: map[*flat.TypeDecl]*typeUse{},
	}
	if !r.Kept {
		return l
	}
	if host := l.before.Func(r.Host); host == nil || host.Body.Pos() != r.Expr.Pos() {
		l.only = map[source.Span]bool{}
		for _, code := range r.Code {
			flat.Walk(code, func(e flat.Expr) { l.only[e.Pos()] = true })
		}
	}
	if host := l.after.Func(r.Host); host != nil {
		l.funcs = append(l.funcs, r.Host)
		l.scan(host.Body, true)
	}
	for _, name := range r.Residual { // the host may have been inlined
		l.enter(name, true)
	}
	l.use(flat.Cons).known = losesList(r)
	for _, t := range l.types {
		switch use := l.uses[t]; {
		case use.matched.n == 0:
		case use.known && isRecursive(t):
			if l.interpreted = append(l.interpreted, strings.Replace(t.Name.Name, "[]", "list", 1)); !l.interpretedAt.Known() {
				l.interpretedAt = use.matched.at
			}
		case use.built:
			l.intermediate = append(l.intermediate, t.Name.Name)
		}
	}
	return l
}

// enter scans a function. Of the original ones, only the use of types matters.
func (l *leftover) enter(name flat.QName, fromOwn bool) {
	f, old := l.after.Func(name), l.before.Func(name) != nil
	switch {
	case f == nil:
		return
	case !fromOwn || name.IsDictionary():
	case f.Body == nil && prim.Of(name).Class == prim.Opaque:
		l.opaque = append(l.opaque, strings.TrimPrefix(written(name), "prim_"))
	case f.Body != nil && old:
		l.calls = append(l.calls, written(name))
	}
	if f.Body == nil || l.seen[name] {
		return
	}
	if l.seen[name] = true; !old {
		l.funcs = append(l.funcs, name)
	}
	only := l.only
	l.only = nil
	l.scan(f.Body, !old)
	l.only = only
}

// scan reads the mark's own code or, unless own, a function that it calls. It
// returns whether e is made of constructors and literals alone.
func (l *leftover) scan(e flat.Expr, own bool) (closed bool) {
	closed, nested := true, false
	counts := l.only == nil || l.only[e.Pos()]
	c, isCall := e.(*flat.Call)
	if isCall && !c.Cons && counts {
		l.enter(c.Name, own)
	}
	flat.Children(e, func(child flat.Expr) {
		part, _ := child.(*flat.Call)
		known := l.scan(child, own)
		closed, nested = closed && known, nested || known && part != nil && len(part.Args) > 0
	})
	if own && counts {
		l.size++
		l.count(e)
	}
	switch e := e.(type) {
	case *flat.Lit:
		return true
	case *flat.Case:
		if len(e.Branches) > 0 && counts {
			l.use(e.Branches[0].Pattern.Cons).matched.add(e.Span)
		}
	case *flat.Call:
		if e.Cons && len(e.Args) > 0 && counts && e.Name != flat.Cons {
			use := l.use(e.Name)
			use.built, use.known = use.built || own, use.known || closed && nested
		}
		return e.Cons && closed
	}
	return false
}

// losesList reports whether generalization has given up a known list. Any other
// in the code is more likely a text to write than a pattern to interpret.
func losesList(r *pe.Report) bool {
	for _, step := range r.Steps {
		for _, w := range step.Whistles {
			for _, part := range w.Lost {
				if elements, _ := flat.Elements(part); len(elements) > 1 && len(flat.FreeLocals(part)) == 0 {
					return true
				}
			}
		}
	}
	return false
}

func (l *leftover) count(e flat.Expr) {
	switch e := e.(type) {
	case *flat.Or:
		l.choices.add(e.Span)
		l.mergeable = l.mergeable || tested(e.Left) != nil && tested(e.Left) == tested(e.Right)
	case *flat.Call:
		if e.Calls(flat.Apply) {
			l.applications.add(e.Span)
			if f, ok := e.Args[0].(*flat.Var); ok {
				l.applied[f.Local.Name] = true
			}
		} else if e.Calls(prim.Unify) || e.Calls(prim.Match) || e.Calls(prim.MatchLinear) {
			l.unifies.add(e.Span)
		}
	}
}

// tested returns the variable that e begins by testing, or nil.
func tested(e flat.Expr) *flat.Local {
	if c, ok := e.(*flat.Case); ok {
		if v, ok := c.Subject.(*flat.Var); ok {
			return v.Local
		}
	}
	return nil
}

// use returns the entry for a constructor's type. Of the library's types, only that of lists is kept.
func (l *leftover) use(constructor flat.QName) *typeUse {
	t := l.after.Cons(constructor).Type
	if t == nil || !t.InUserCode() && t.Name != flat.Nil || t.Name.IsDictionary() {
		return &typeUse{}
	}
	if l.uses[t] == nil {
		l.uses[t], l.types = &typeUse{}, append(l.types, t)
	}
	return l.uses[t]
}

func isRecursive(t *flat.TypeDecl) bool {
	var mentions func(flat.Type) bool
	mentions = func(field flat.Type) bool {
		c, ok := field.(*flat.TCons)
		return ok && (c.Name == t.Name || slices.ContainsFunc(c.Args, mentions))
	}
	return slices.ContainsFunc(t.Constructors, func(c *flat.Constructor) bool { return slices.ContainsFunc(c.Fields, mentions) })
}

func (l *leftover) result(r *pe.Report) finding {
	if !r.Kept {
		return finding{label: "result", text: "left as it was"}
	}
	if len(l.funcs) == 0 {
		return finding{label: "result", text: "inlined, with " + written(r.Host) + ", into the callers"}
	}
	f := finding{label: "result", text: spell.Count(l.size, "node") + " in"}
	for _, name := range l.funcs {
		f.list = append(f.list, written(name))
	}
	return f
}

func (l *leftover) findings() (all []finding) {
	add := func(wanted bool, f finding) {
		if f.label = "run time"; wanted {
			all = append(all, f)
		}
	}
	places := func(what string, t tally) {
		add(t.n > 0, finding{text: what + " in " + spell.Count(t.n, "place"), at: t.at})
	}
	add(len(l.interpreted) > 0, finding{text: "still interprets known data of type", list: l.interpreted, at: l.interpretedAt})
	add(len(l.calls) > 0, finding{text: "calls the unspecialized", list: distinct(l.calls)})
	add(len(l.intermediate) > 0, finding{text: "builds and takes apart values of type", list: l.intermediate})
	places("applies an unknown function", l.applications)
	places("unifies", l.unifies)
	places("chooses", l.choices)
	add(len(l.opaque) > 0, finding{text: "calls primitives that are never evaluated early:", list: distinct(l.opaque)})
	add(len(all) == 0, finding{text: "nothing is interpreted: only tests, primitives and constructors are left"})
	return all
}
