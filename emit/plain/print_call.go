package plain

import (
	"slices"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

// This file writes calls of all kinds, and the closures for suspensions and lambdas.

func (w *funcWriter) call(t *Term) bool {
	s := w.signatures[t.Func]
	var args []string
	if s.depth {
		args = append(args, w.depthNow())
	}
	args = append(args, w.values(t.Args, t.Func.Params)...)
	return w.invoke(t, receiver+"."+w.names[t.Func], args, s)
}

func (w *funcWriter) force(t *Term) bool {
	switch v := t.Args[0]; {
	case !v.Lazy:
		w.bind(t.Vars[0], w.value(v, t.Vars[0]), true)
		return false
	case t.continues():
		w.aborts = true
		return w.invoke(t, w.plainly(v)+".Each", []string{w.depthNow()}, signature{chooses: true})
	case !w.goesDeeper:
		w.aborts, w.retries = true, true
		return w.invoke(t, w.plainly(v)+".Force", []string{w.depthNow()}, signature{fails: true})
	default:
		w.aborts = true
		return w.invoke(t, w.plainly(v)+".Get", []string{w.depthNow()}, signature{fails: true})
	}
}

// invoke writes a call that may fail or choose, and reports whether it has written what follows too.
func (w *funcWriter) invoke(t *Term, function string, args []string, s signature) (done bool) {
	results := t.Vars
	if t.Op == Call {
		results = t.Func.Results
	}
	alike := sameKinds(results, t.Vars)
	passes := t.isTailCall() && alike && sameKinds(t.Vars, w.returns)
	switch {
	case s.chooses && passes:
		w.add(w.searching(called(function, append(args, "k")...), nil)...)
		return true
	case s.chooses && alike && t.Next.Op == Jump && t.Next.Label.closure && slices.Equal(t.Vars, t.Next.Args) && sameKinds(t.Vars, t.Next.Label.Params):
		w.add(w.searching(called(function, append(args, w.labels[t.Next.Label].name)...), nil)...)
		return true
	case s.chooses:
		header, body := w.continuation(t.Vars, t.Next)
		w.add(w.searching(strings.TrimSuffix(called(function, append(args, header)...), ")"), body)...)
		return true
	case passes && !w.chooses && s.fails == w.fails && len(s.returned())+len(t.Vars) > 0:
		w.add(returning(called(function, args...))...)
		return true
	}
	call := called(function, args...)
	if len(t.Vars) == 1 && !s.fails && alike && w.uses[t.Vars[0]] == 1 && w.user[t.Vars[0]] == t.Next && !t.Vars[0].Buffer &&
		(t.Next.Op == Return && !w.chooses || t.Next.Op == Jump || t.Next.Op == Switch && t.Vars[0].Shape.isScalar() && len(t.Next.Arms) > 1) {
		w.alias(t.Vars[0], call)
		return false
	}
	w.receive(t, results, call, s.fails)
	return false
}

// receive binds the results of a call, which has an error as its last if erring is set.
func (w *funcWriter) receive(t *Term, results []*Var, call string, erring bool) {
	checks := erring && t.effect()&fails != 0
	names, fresh := make([]string, len(t.Vars)), false
	for _, v := range t.Vars {
		fresh = fresh || w.uses[v] > 0 && w.roots[v] == nil
	}
	used := false
	for i, v := range t.Vars {
		switch {
		case w.uses[v] == 0:
			names[i] = "_"
			continue
		case w.roots[v] != nil && !fresh:
			names[i] = w.text[w.roots[v]]
			w.set(v, names[i])
		default:
			names[i] = w.declare(v)
		}
		used = true
	}
	if checks {
		names = append(names, "err")
	} else if erring {
		names = append(names, "_")
	}
	failure := "err"
	if t.Speculative {
		failure = w.rt("ErrRetry")
	}
	switch {
	case !used && checks:
		w.add(guarding(strings.Join(names, ", ")+" := "+call+"; err != nil", w.failWith(failure)))
		return
	case !used:
		w.line("%s", call)
	case !fresh && checks:
		if w.declaresFault, names[len(names)-1] = true, "fault"; !t.Speculative {
			failure = "fault"
		}
		w.add(guarding(strings.Join(names, ", ")+" = "+call+"; fault != nil", w.failWith(failure)))
		return
	case fresh:
		w.define(names, call)
	default:
		w.line("%s = %s", strings.Join(names, ", "), call)
	}
	if checks {
		w.add(when(equals("err", "nil").not(), w.failWith(failure)))
	}
	for i, v := range t.Vars {
		if w.uses[v] > 0 && w.roots[v] != nil && fresh {
			w.update(v, names[i])
		} else if w.uses[v] > 0 && results[i].Lazy != v.Lazy {
			w.bind(v, w.move(names[i], w.ofVar(results[i]), w.ofVar(v), mode{}), false)
		}
	}
}

func (w *funcWriter) foreign(t *Term) {
	f, v := t.Foreign, t.Vars[0]
	var args []string
	for i, arg := range t.Args {
		args = append(args, w.as(arg, place{rep: w.ofForm(f.Params[i], arg.Shape)}, mode{}))
	}
	call, names := g.Text(f.Call(g.Names(args...)...)), []string{w.local("result")}
	if f.Fails {
		names = append(names, "err")
	}
	w.define(names, call)
	if f.Fails {
		failure := "err"
		if t.Speculative {
			failure = w.rt("ErrRetry")
		}
		w.add(when(equals("err", "nil").not(), w.failWith(failure)))
	}
	from := w.ofForm(f.Result, v.Shape)
	if !f.Trusted && f.Result.Fallible() { // the machine checks all of it at once
		w.line("_ = %s", w.convert(names[0], from, from, mode{copies: true, checks: true}))
	}
	if value := w.move(names[0], place{rep: from}, w.ofVar(v), mode{checks: w.standalone}); w.uses[v] == 0 {
		w.line("_ = %s", names[0])
	} else if value == names[0] {
		w.set(v, value)
	} else {
		w.bind(v, value, false)
	}
}

// closure writes a suspension or a lambda.
func (w *funcWriter) closure(t *Term) {
	f := t.Func
	s := w.printer.signature(f)
	s.depth, s.fails = true, true
	var inner block
	w.block(func() {
		if t.Op == Lambda {
			r, param := w.ofVar(t.Vars[0]), f.Params[0]
			s.chooses, s.params, s.types = r.chooses, []string{w.declare(param)}, []string{r.fields[0][0].goType()}
			if r.fields[0][0].lazy != param.Lazy && w.uses[param] > 0 {
				w.bind(param, w.move(s.params[0], r.fields[0][0], w.ofVar(param), mode{}), false)
			}
		}
		body, usesDepth := w.body(f, s)
		if usesDepth {
			w.line("depth += %d", w.frame(f))
		}
		inner = slices.Concat(w.out, body)
	})
	field := "Code"
	if s.chooses {
		field = "Search"
	}
	code := &stmt{text: "func" + s.String() + " {", body: inner, closing: "}"}
	switch t.Op {
	case Fill:
		code.text = w.plainly(t.Args[0]) + "." + field + " = " + code.text
	case Delay:
		code.text, code.closing = "&"+w.ofVar(t.Vars[0]).goType()[1:]+"{"+field+": "+code.text, "}}"
		fallthrough
	default:
		code.declares = []string{w.declare(t.Vars[0])}
		code.text = code.declares[0] + " := " + code.text
	}
	w.add(code)
}
