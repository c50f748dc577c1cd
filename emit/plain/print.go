package plain

import (
	"fmt"
	"slices"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

// A printer writes one program as the methods of a type, whose value is the state of a call from Go.
// It decides nothing that could change a result or the order of growth.
type printer struct {
	*Program
	*reps
	typeName string
	// stateful says that the receiver has fields, and so is a pointer.
	stateful bool
	methods  g.Scope
	names    map[*Func]string
	// signatures has those of the functions so far, and of the recursion at hand.
	signatures  map[*Func]signature
	conversions map[conversion]string
	converting  int
	// fields are those of the receiver, and helpers the methods that stand for no function.
	fields, helpers []string
	// aborts says that the code may panic with an Abort, and retries that it may give up on speculation.
	aborts, retries bool
}

// receiver is the variable that has the state.
const receiver = "r"

// A signature says how a function is called.
type signature struct {
	params, types, results []string
	// depth says that the first parameter is the size of the stack so far. With chooses, the
	// last is the continuation, which takes the results. With fails, the last result is an error.
	depth, chooses, fails bool
}

func (s signature) parameters() string {
	var params []string
	if s.depth {
		params = append(params, "depth int")
	}
	for i, name := range s.params {
		params = append(params, name+" "+s.types[i])
	}
	if s.chooses {
		params = append(params, "k func("+strings.Join(append([]string{"int"}, s.results...), ", ")+") error")
	}
	return "(" + strings.Join(params, ", ") + ")"
}

func (s signature) returned() []string {
	if s.chooses {
		return []string{"error"}
	} else if s.fails {
		return append(slices.Clip(s.results), "error")
	}
	return s.results
}

func (s signature) String() string {
	if results := s.returned(); len(results) > 1 {
		return s.parameters() + " (" + strings.Join(results, ", ") + ")"
	}
	return s.parameters() + " " + strings.Join(s.returned(), "")
}

// neverAborts has the functions of rt that cannot panic.
var neverAborts = strings.Fields(`FirstChar DropChars DropCells DropElements CountChars Starts CellsStart CellsEqual AppendChar Concat Room From Reversed Link
	LinkStream Pointer ShowInt ShowFloat ShowChar ShowString ChrInt DivConst RemInt ModInt FloatBits ErrRetry ErrFailed CurryError`)

// rt returns the name of something in package rt.
func (p *printer) rt(name string) string {
	p.aborts = p.aborts || !slices.Contains(neverAborts, name)
	p.retries = p.retries || name == "ErrRetry"
	return fromRT(name)
}

func (p *printer) method(name string, args ...string) string {
	return called(receiver+"."+name, args...)
}

func called(function string, args ...string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}

func (p *printer) header(name string) string {
	if p.stateful {
		return fmt.Sprintf("func (%s *%s) %s", receiver, p.typeName, name)
	}
	return fmt.Sprintf("func (%s %s) %s", receiver, p.typeName, name)
}

func (p *printer) declaration(name string, s signature, body block) string {
	return fmt.Sprintf("%s%s {\n%s}", p.header(name), s, body)
}

// enter returns the start of a function that may be nested to any depth.
func (p *printer) enter(name string, s signature, frame int) block {
	if !p.standalone {
		return block{{text: fmt.Sprintf("depth = %s(depth + %d)", p.rt("Enter"), frame)}}
	}
	// A closure in the function itself would move its variables to the heap.
	deeper, args := p.methods.Fresh(name+"Deeper"), slices.Clone(s.params)
	if s.chooses {
		args = append(args, "k")
	}
	var results, named []string
	for i, t := range s.returned() {
		results, named = append(results, fmt.Sprint("r", i)), append(named, fmt.Sprint("r", i, " ", t))
	}
	renamed := s
	renamed.depth, renamed.params = false, nil
	for i := range s.params {
		renamed.params = append(renamed.params, fmt.Sprint("x", i))
	}
	call := p.method(name, slices.Concat([]string{"0"}, renamed.params, args[len(s.params):])...)
	leave := block{{text: p.method(deeper, args...)}, {kind: leave, text: "return"}}
	if results != nil {
		call, leave = strings.Join(results, ", ")+" = "+call, returning(p.method(deeper, args...))
	}
	p.helpers = append(p.helpers, fmt.Sprintf("%s%s (%s) {\n_ = %s(func() error { %s; return nil })\nreturn\n}",
		p.header(deeper), renamed.parameters(), strings.Join(named, ", "), fromRT("Deeper"), call))
	return block{guarding(fmt.Sprintf("depth += %d; depth > %s", frame, fromRT("MaxDepth")), leave)}
}

// functions returns the methods, each before those that it calls.
func (p *printer) functions() []string {
	var decls []string
	known := map[string]string{}
	for _, group := range p.order() {
		for _, f := range group {
			p.names[f] = p.methods.Fresh(p.stem(f.Name))
			p.signatures[f] = p.signature(f)
		}
		for _, f := range group {
			name, text := p.names[f], p.function(f)
			// Copies of one function often turn out alike.
			key := strings.NewReplacer(") "+name+"(", ") (", "."+name+"(", ".(", name+"Deeper(", "(").Replace(text)
			if other, ok := known[key]; ok && len(group) == 1 && !f.Cached {
				p.names[f], p.helpers = other, slices.DeleteFunc(p.helpers, func(h string) bool { return strings.Contains(h, "."+name+"(0") })
				continue
			}
			if known[key] = name; g.Place(f.Span) != "" {
				text = g.Comment(name+" comes from "+g.Place(f.Span)+".") + "\n" + text
			}
			decls = append(decls, text)
		}
	}
	slices.Reverse(decls)
	return decls
}

// stem returns the name of a function without that of the root, which the specializer puts before it.
func (p *printer) stem(name string) string {
	if _, rest, ok := strings.Cut(name, "_"); ok && strings.HasPrefix(name, p.Entry.Name+"_") {
		name = strings.TrimPrefix(name, p.Entry.Name+"_")
	} else if ok && strings.HasPrefix(name, "_") {
		name, _, _ = strings.Cut(strings.TrimPrefix(rest, "impl#"), "#")
	}
	return g.Camel(strings.TrimRight(name, "_0123456789"), "operator")
}

func (p *printer) signature(f *Func) signature {
	s := signature{chooses: f.effect&chooses != 0, fails: f.effect&fails != 0}
	s.depth = s.chooses || f.group != nil
	for _, v := range f.Params {
		s.types = append(s.types, p.ofVar(v).goType())
	}
	for _, v := range f.Results {
		s.results = append(s.results, p.ofVar(v).goType())
	}
	return s
}

func (p *printer) function(f *Func) string {
	w, s, name := newFuncWriter(p, f), p.signatures[f], p.names[f]
	for _, v := range f.Params {
		s.params = append(s.params, w.declare(v))
	}
	for t := f.Body; f == p.Entry && w.outermost == nil && t.Next != nil; t = t.Next {
		if t.Op == Open {
			w.outermost = t.Vars[0]
		}
	}
	body, usesDepth := w.body(f, s)
	s.depth = s.depth || usesDepth
	p.signatures[f] = s
	wrapper := ""
	if f.Cached {
		name, wrapper = p.cache(name, s)
	}
	if f.group != nil && !(w.frame(f) < fewSteps && len(w.looping) == 0 && p.isAlone(f) && isShort([]*Func{f})) {
		body = append(p.enter(name, s, w.frame(f)), body...)
	} else if s.depth {
		body = append(block{{text: fmt.Sprint("depth += ", w.frame(f))}}, body...)
	}
	return wrapper + p.declaration(name, s, body)
}

func (p *printer) isAlone(f *Func) bool {
	return !slices.ContainsFunc(p.Funcs, func(g *Func) bool { return g != f && g.group == f.group })
}

// cache returns the method that computes a top-level constant once, and the name of the one that it calls for that.
func (p *printer) cache(name string, s signature) (compute, wrapper string) {
	compute = p.methods.Fresh("compute" + g.Capitalize(name))
	done, call := p.methods.Fresh(name+"Done"), p.method(compute)
	if s.depth {
		call = p.method(compute, "depth")
	}
	p.fields = append(p.fields, done+" bool")
	var values []string
	for _, t := range s.returned() {
		field := p.methods.Fresh(name + "Result")
		p.fields, values = append(p.fields, field+" "+t), append(values, receiver+"."+field)
	}
	if values != nil {
		call = strings.Join(values, ", ") + " = " + call
	}
	first := when(holds(receiver+"."+done).not(), block{{text: call}, {text: receiver + "." + done + " = true"}})
	return compute, p.declaration(name, s, append(block{first}, returning(values...)...)) + "\n\n"
}

// A funcWriter writes one function, with the closures in it.
type funcWriter struct {
	*printer
	*liveRanges
	out block
	// text has the Go for each variable that is in scope, and pending the statements that are
	// written where their result is used. undo restores text and taken at the end of a block.
	text    map[*Var]string
	pending map[*Var]*Term
	taken   map[string]bool
	undo    []func()

	labels     map[*Label]*goLabel
	labelNames g.Scope
	// statics has the variables that hold constant data, and inStatic is set while that is written.
	statics  map[*Var]bool
	inStatic bool
	// outermost is the buffer for the text that Go gets.
	outermost *Var
	// ranged has the lists that the loops around walk by an index.
	ranged map[*Var]bool
	// ascii has the texts that show has written.
	ascii map[*Var]bool
	context
}

// A context is the Go function or closure that is being written.
type context struct {
	results []*Var
	signature
	usesDepth, declaresFault bool
	// resumed says that it is a continuation, of which there may be a chain of any length.
	resumed bool
	size    int
}

func newFuncWriter(p *printer, f *Func) *funcWriter {
	return &funcWriter{
		printer: p, liveRanges: findLiveRanges(f), text: map[*Var]string{}, pending: map[*Var]*Term{}, taken: map[string]bool{},
		labels: map[*Label]*goLabel{}, labelNames: g.NewScope(), statics: map[*Var]bool{}, ascii: map[*Var]bool{}, ranged: map[*Var]bool{},
	}
}

// frame estimates the stack that code needs. Go keeps most small values in registers, and may copy a large one.
func (w *funcWriter) frame(f *Func) int {
	small, large := 0, 0
	count := func(v *Var) {
		if size := w.ofVar(v).bytes(); size > maxByValue {
			large += 2 * size
		} else {
			small += size
		}
	}
	for _, v := range slices.Concat(f.Params, f.Results) {
		count(v)
	}
	walkLocal(f.Body, func(t *Term) {
		if t.binders(count); t.Op == Open && t.Vars[0].Shape.isText() {
			large += w.room(t.Vars[0])
		}
	})
	return 64 + min(small, 256+small/8) + large
}

// body returns the code of a function, a suspension or a lambda, whose parameters are declared.
func (w *funcWriter) body(f *Func, s signature) (body block, usesDepth bool) {
	markClosures(f, func(*Term) {})
	outer := w.context
	w.context = context{results: f.Results, signature: s, size: w.frame(f)}
	body = w.block(func() { w.term(f.Body) })
	if w.declaresFault {
		body = append(block{{text: "var fault error"}}, body...)
	}
	usesDepth, w.context = w.usesDepth, outer
	if last := body.last(); last.text == "return " {
		body = body[:len(body)-1]
	}
	return body, usesDepth
}

// block returns the statements that write adds.
func (w *funcWriter) block(write func()) block {
	out, mark := w.out, len(w.undo)
	w.out = nil
	write()
	for _, undo := range slices.Backward(w.undo[mark:]) {
		undo()
	}
	out, w.out, w.undo = w.out, out, w.undo[:mark]
	return out
}

func (w *funcWriter) add(stmts ...*stmt) { w.out = append(w.out, stmts...) }

func (w *funcWriter) line(format string, args ...any) {
	w.add(&stmt{text: fmt.Sprintf(format, args...)})
}

// define adds a statement that declares variables.
func (w *funcWriter) define(names []string, value string) {
	w.add(&stmt{text: strings.Join(names, ", ") + " := " + value, declares: names})
}

func (w *funcWriter) take(name string) {
	if !w.taken[name] {
		w.taken[name], w.undo = true, append(w.undo, func() { delete(w.taken, name) })
	}
}

// local returns a name that hides nothing, and is free again after the block.
func (w *funcWriter) local(stem string) string {
	name := stem
	for n := 2; w.taken[name] || w.isReserved(name); n++ {
		name = fmt.Sprint(stem, n)
	}
	w.take(name)
	return name
}

func (w *funcWriter) set(v *Var, text string) {
	old := w.text[v]
	w.text[v], w.undo = text, append(w.undo, func() { w.text[v] = old })
}

// declare gives a variable a name.
func (w *funcWriter) declare(v *Var) string {
	stem := hint(v.Shape, "tuple")
	if !isNameless(v.Name) {
		stem = g.Camel(strings.TrimRight(v.Name, "0123456789"), stem)
	}
	w.set(v, w.local(stem))
	return w.text[v]
}

// bind declares a variable with a value. With typed, Go might give the value another type.
func (w *funcWriter) bind(v *Var, value string, typed bool) {
	name := w.declare(v)
	if at := w.ofVar(v); typed && (at.kind > asString && at.kind != asTag || at.lazy || at.shape.kind == floatKind && value == "0" || at.shape.kind == charKind && value == "0") {
		if value == at.zero() {
			w.add(&stmt{text: "var " + name + " " + at.goType(), declares: []string{name}})
		} else {
			w.add(&stmt{text: "var " + name + " " + at.goType() + " = " + value, declares: []string{name}})
		}
		return
	}
	w.define([]string{name}, value)
}

func (w *funcWriter) depthNow() string {
	w.usesDepth = true
	return "depth"
}

// failWith returns the statement that ends the function with an error.
func (w *funcWriter) failWith(err string) block {
	var values []string
	for _, v := range w.context.results {
		if !w.chooses {
			values = append(values, w.ofVar(v).zero())
		}
	}
	return returning(append(values, err)...)
}

func (w *funcWriter) term(t *Term) {
	for ; t.Op.isStatement(); t = t.Next {
		if done := w.statement(t); done {
			return
		}
	}
	switch t.Op {
	case Return:
		w.leave(w.values(t.Args, w.context.results))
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
	if w.resumed && w.standalone {
		deeper := fmt.Sprintf("%s(func() error { return %s })", fromRT("Deeper"), called(k, append([]string{"0"}, values...)...))
		w.add(guarding("depth > "+fromRT("MaxDepth"), returning(deeper)))
	}
	w.add(returning(called(k, append([]string{w.depthNow()}, values...)...))...)
}

// continuation returns the header and the body of a closure that goes on with t.
func (w *funcWriter) continuation(params []*Var, t *Term) (header string, body block) {
	body = w.block(func() {
		s := signature{depth: true, fails: true}
		for _, v := range params {
			s.params, s.types = append(s.params, w.declare(v)), append(s.types, w.ofVar(v).goType())
		}
		header = "func" + s.String() + " {"
		if w.standalone {
			w.line("depth += %d", w.size)
		} else {
			w.line("depth = %s(depth + %d)", w.rt("Enter"), w.size)
		}
		resumed := w.resumed
		w.resumed = true
		w.term(t)
		w.resumed = resumed
	})
	return header, body
}

func (w *funcWriter) choice(t *Term) {
	left := w.block(func() { w.term(t.Arms[0].Body) })
	check := &stmt{text: "if err := func() error {", body: left, closing: "}(); err != " + w.rt("ErrFailed") + " {\nreturn err\n}"}
	if last := left.last(); len(left) == 1 && last.kind == leave && strings.HasPrefix(last.text, "return ") {
		check.text, check.body = "if err := "+strings.TrimPrefix(last.text, "return "), last.body
		check.closing = last.closing + strings.TrimPrefix(check.closing, "}()")
		if last.body == nil {
			check.text, check.closing = check.text+check.closing, ""
		}
	}
	w.add(check)
	w.term(t.Arms[1].Body)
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
	isLoop := map[*Label]bool{}
	for ; t.Op == Join && !t.Labels[0].closure; t = t.Next {
		labels, isLoop[t.Labels[0]] = slices.Concat(t.Labels, labels), len(t.Labels) == 1 && w.looping[t.Labels[0]]
	}
	for _, l := range labels {
		w.labels[l] = &goLabel{w.labelNames.Fresh(w.labelStem(l))}
	}
	segments := []block{w.entrance(labels, t)}
	for _, l := range labels {
		label, before := w.labels[l], &segments[len(segments)-1]
		*before = before.fallInto(label, true)
		for _, s := range *before {
			for _, name := range s.declares {
				w.take(name)
			}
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
