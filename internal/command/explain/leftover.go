package explain

import (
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
	// intermediate has the types that are both built and taken apart.
	intermediate []string
}

type typeUse struct {
	built, matched bool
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
	for _, t := range l.types {
		if use := l.uses[t]; use.matched && use.built {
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

// scan reads the mark's own code or, unless own, a function that it calls.
func (l *leftover) scan(body flat.Expr, own bool) {
	flat.Walk(body, func(e flat.Expr) {
		if l.only != nil && !l.only[e.Pos()] {
			return
		}
		if own {
			l.size++
			l.count(e)
		}
		switch e := e.(type) {
		case *flat.Case:
			if len(e.Branches) > 0 {
				l.use(e.Branches[0].Pattern.Cons).matched = true
			}
		case *flat.Call:
			if !e.Cons {
				l.enter(e.Name, own)
			} else if own && len(e.Args) > 0 {
				l.use(e.Name).built = true
			}
		}
	})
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

// use returns the entry for a constructor's type. The library's types are not kept.
func (l *leftover) use(constructor flat.QName) *typeUse {
	t := l.after.Cons(constructor).Type
	if t == nil || !t.InUserCode() || t.Name.IsDictionary() {
		return &typeUse{}
	}
	if l.uses[t] == nil {
		l.uses[t], l.types = &typeUse{}, append(l.types, t)
	}
	return l.uses[t]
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

func (l *leftover) findings(r *pe.Report) (all []finding) {
	add := func(wanted bool, f finding) {
		if f.label = "run time"; wanted {
			all = append(all, f)
		}
	}
	places := func(what string, t tally) {
		add(t.n > 0, finding{text: what + " in " + spell.Count(t.n, "place"), at: t.at})
	}
	for _, left := range r.Leftovers {
		add(true, finding{text: left.Message, at: left.At})
	}
	add(len(l.calls) > 0, finding{text: "calls the unspecialized", list: distinct(l.calls)})
	add(len(l.intermediate) > 0, finding{text: "builds and takes apart values of type", list: l.intermediate})
	places("applies an unknown function", l.applications)
	places("unifies", l.unifies)
	places("chooses", l.choices)
	add(len(l.opaque) > 0, finding{text: "calls primitives that are never evaluated early:", list: distinct(l.opaque)})
	add(len(all) == 0, finding{text: "nothing is interpreted: only tests, primitives and constructors are left"})
	return all
}
