package plain

import (
	"fmt"
	"slices"
	"strings"
)

func (w *funcWriter) term(t *Term) {
	for ; t.Op.isStatement(); t = t.Next {
		if done := w.statement(t); done {
			return
		}
	}
	switch t.Op {
	case Return:
		w.leave(w.values(t.Args, w.returns))
	case Jump:
		w.jump(t)
	case Switch:
		w.selection(t)
	case Join:
		w.join(t)
	case Choice:
		w.choice(t)
	case Fail:
		w.add(w.failWith(w.rt("ErrFailed"))...)
	case Raise:
		w.add(w.failWith("&" + w.rt("CurryError") + "{Message: " + w.as(t.Args[0], place{rep: w.usual(w.Text)}, mode{copies: true}) + "}")...)
	case Retry:
		w.add(w.failWith(w.rt("ErrRetry"))...)
	default:
		w.add(w.abort("Overflow")...)
	}
}

func (w *funcWriter) leave(values []string) {
	switch {
	case w.chooses:
		w.resume("k", values)
	case w.fails:
		w.add(returning(append(values, "nil")...)...)
	default:
		w.add(returning(values...)...)
	}
}

// resume calls a continuation.
func (w *funcWriter) resume(k string, values []string) {
	if w.resumed && w.goesDeeper {
		deeper := fmt.Sprintf("%s(func() error { return %s })", fromRT("Deeper"), called(k, append([]string{"0"}, values...)...))
		w.add(guarding("depth > "+fromRT("MaxDepth"), w.searching(deeper, nil)))
	}
	w.add(w.searching(called(k, append([]string{w.depthNow()}, values...)...), nil)...)
}

// continuation returns the header and the body of a closure that goes on with t.
func (w *funcWriter) continuation(params []*Var, t *Term) (header string, body block) {
	body = w.block(func() {
		s := signature{depth: true, fails: true}
		for _, v := range params {
			s.params, s.types = append(s.params, w.declare(v)), append(s.types, w.ofVar(v).goType())
		}
		header = "func" + s.String() + " {"
		if w.goesDeeper {
			w.line("depth += %d", w.size)
		} else {
			w.line("depth = %s(depth + %d)", w.rt("Enter"), w.size)
		}
		resumed, otherwise := w.resumed, w.otherwise
		w.resumed, w.otherwise = true, nil
		w.term(t)
		w.resumed, w.otherwise = resumed, otherwise
	})
	return header, body
}

func (w *funcWriter) choice(t *Term) {
	outer, right := w.otherwise, &goLabel{w.labelNames.Fresh("or")}
	w.otherwise = right
	top := ""
	if w.pools != nil {
		top = w.local(poolTop)
		w.define([]string{top}, receiver+"."+poolTop)
	}
	left := w.block(func() { w.term(t.Arms[0].Body) })
	w.otherwise = outer
	left = left.fallInto(right, true).sealed()
	if w.add(left...); left.jumpsTo(right) {
		w.add(&stmt{kind: labelled, label: right})
	}
	if top != "" {
		w.line("%s.%s = %s", receiver, poolTop, top)
	}
	w.term(t.Arms[1].Body)
}

// searching returns the code that ends with the outcome of a call, which may have a closure as
// its last argument. On the left of a choice, a failure goes on with the right side.
func (w *funcWriter) searching(call string, closure block) block {
	s := &stmt{kind: leave, text: "return " + call, body: closure}
	if closure != nil {
		s.closing = "})"
	}
	if w.otherwise == nil {
		return block{s}
	}
	test := "; err != " + w.rt("ErrFailed") + " {"
	s.kind, s.text = simple, "if err := "+call
	if closure == nil {
		s.text += test + "\nreturn err\n}"
	} else {
		s.closing += test + "\nreturn err\n}"
	}
	return block{s, {kind: jumpTo, label: w.otherwise}}
}

func (w *funcWriter) jump(t *Term) {
	l := t.Label
	if l.closure {
		w.resume(w.labels[l].name, w.values(t.Args, l.Params))
		return
	}
	var to, from []string
	for i, param := range l.Params {
		if t.Args[i].Const == undefined || w.ranged[param] {
			continue
		}
		if value := w.value(t.Args[i], param); value != w.homes[param] {
			to, from = append(to, w.homes[param]), append(from, value)
		}
	}
	if to != nil {
		w.line("%s = %s", strings.Join(to, ", "), strings.Join(from, ", "))
	}
	w.add(&stmt{kind: jumpTo, label: w.labels[l]})
}

// join writes a join and those that it starts with, one label after the other.
func (w *funcWriter) join(t *Term) {
	if t.Labels[0].closure {
		w.closures(t)
		return
	}
	var labels []*Label
	isLoop, inLoop := map[*Label]bool{}, map[*Label]bool{}
	for ; t.Op == Join && !t.Labels[0].closure; t = t.Next {
		labels, isLoop[t.Labels[0]] = slices.Concat(t.Labels, labels), len(t.Labels) == 1 && w.looping[t.Labels[0]]
		for _, l := range t.Labels {
			inLoop[l] = len(t.Labels) > 1 || w.looping[l]
		}
	}
	for _, l := range labels {
		w.labels[l] = &goLabel{w.labelNames.Fresh(w.labelStem(l))}
	}
	segments, outer := []block{w.entrance(labels, t)}, w.loops
	defer func() { w.loops = outer }()
	for _, l := range labels {
		label, before := w.labels[l], &segments[len(segments)-1]
		*before = before.fallInto(label, true)
		for _, s := range *before {
			for _, name := range s.declares {
				w.take(name)
			}
		}
		if w.loops = outer; inLoop[l] {
			w.loops = append(slices.Clip(outer), l)
		}
		if isLoop[l] && w.isRange(l) {
			segments = append(segments, w.rangeLoop(l))
			continue
		}
		body := w.block(func() {
			for _, v := range l.Params {
				if w.set(v, w.homes[v]); w.captured[v] {
					w.bind(v, w.homes[v], false)
				}
			}
			w.term(l.Body)
		})
		if isLoop[l] {
			segments = append(segments, looping(label, body))
		} else {
			segments = append(segments, append(block{{kind: labelled, label: label}}, body...))
		}
	}
	// Where a switch needs no test, one assignment is left of it.
	if first := segments[0]; len(first) == 1 && len(labels) == 1 && len(labels[0].Params) == 1 && len(w.out) > 0 {
		name := w.homes[labels[0].Params[0]]
		if value, ok := strings.CutPrefix(first[0].text, name+" = "); ok && w.out.last().text == "var "+name+" int" {
			w.out.last().text, segments[0] = name+" := "+value, nil
		}
	}
	// A goto must not jump over a declaration.
	for i, code := range segments {
		head := min(i, 1)
		if soFar := slices.Concat(segments[:i+1]...); slices.ContainsFunc(labels[i:], func(l *Label) bool { return soFar.jumpsTo(w.labels[l]) }) {
			code = append(code[:head:head], code[head:].sealed()...)
		}
		w.add(code...)
	}
}

func (w *funcWriter) labelStem(l *Label) string {
	if l.Name == "" {
		return "next"
	}
	return w.stem(l.Name)
}

// entrance declares the parameters of labels, and returns the code t that leads to them.
func (w *funcWriter) entrance(labels []*Label, t *Term) block {
	for _, l := range labels {
		for i, v := range l.Params {
			var first *Var
			if t.Op == Jump && t.Label == l {
				first = t.Args[i]
			}
			switch {
			case w.roots[v] != nil:
				w.homes[v] = w.text[w.roots[v]]
				continue
			case first == nil:
				w.add(&stmt{text: "var " + w.declare(v) + " " + w.ofVar(v).goType(), declares: []string{w.text[v]}})
			case w.isSpare(first) && first.Lazy == v.Lazy:
				w.set(v, w.text[first])
			default:
				w.bind(v, w.value(first, v), first.Const != variable || w.pending[first] != nil)
			}
			w.homes[v] = w.text[v]
		}
	}
	if t.Op == Jump && slices.Contains(labels, t.Label) {
		return block{{kind: jumpTo, label: w.labels[t.Label]}}
	}
	return w.block(func() { w.term(t) })
}

// isSpare reports whether the Go variable of v has no other use than to enter a join.
func (w *funcWriter) isSpare(v *Var) bool {
	return v.Const == variable && w.uses[v] == 1 && w.isNear(v) && !w.aliased[v] && w.pending[v] == nil && w.roots[v] == nil
}

func (w *funcWriter) closures(t *Term) {
	recursive := t.loops()
	for _, l := range t.Labels {
		w.labels[l] = &goLabel{w.local(w.labelStem(l))}
		if s := w.printer.signature(&Func{Params: l.Params}); recursive {
			name := w.labels[l].name
			w.add(&stmt{text: fmt.Sprintf("var %s func(%s) error", name, strings.Join(append([]string{"int"}, s.types...), ", ")), declares: []string{name}})
		}
	}
	for _, l := range t.Labels {
		header, body := w.continuation(l.Params, l.Body)
		s := &stmt{text: w.labels[l].name + " = " + header, body: body, closing: "}"}
		if !recursive {
			s.text, s.declares = w.labels[l].name+" := "+header, []string{w.labels[l].name}
		}
		w.add(s)
	}
	w.term(t.Next)
}
