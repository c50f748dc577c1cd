package pe

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/curryspec/curryspec/flat"
)

// This file turns a process tree into functions, and renames them (thesis §7.4).

// A residual is the code for one expression. Its functions have provisional names.
type residual struct {
	body  flat.Expr
	funcs []*flat.Func
	// stems has the part of each function's name that comes from the source.
	stems []string
}

func (r *residual) size() int {
	size := Weight(r.body)
	for _, f := range r.funcs {
		size += Weight(f.Body)
	}
	return size
}

func (r *residual) calls(name flat.QName) (found bool) {
	look := func(e flat.Expr) { c, ok := e.(*flat.Call); found = found || ok && c.Name == name }
	flat.Walk(r.body, look)
	for _, f := range r.funcs {
		flat.Walk(f.Body, look)
	}
	return found
}

// Weight is the size of code without its variables, of which compression removes many.
func Weight(e flat.Expr) (n int) {
	flat.Walk(e, func(e flat.Expr) {
		if _, variable := e.(*flat.Var); !variable {
			n++
		}
	})
	return n
}

// No module has these names.
const (
	configModule = "#config"
	dataModule   = "#data"
	joinModule   = "#join"
	viewModule   = "#view"
)

func configName(id int) flat.QName { return flat.QName{Module: configModule, Name: strconv.Itoa(id)} }

func configID(name flat.QName) (id int, ok bool) {
	id, err := strconv.Atoi(name.Name)
	return id, err == nil && name.Module == configModule
}

// dataName returns the name of the constant for a large atom.
func (s *specializer) dataName(atom *node) flat.QName {
	name := flat.QName{Module: dataModule, Name: strconv.Itoa(int(atom.Atom.ID))}
	s.data[name] = atom
	return name
}

type assembler struct {
	*specializer
	calls  map[flat.QName]int
	order  []flat.QName // of the first calls
	result residual
}

// assemble writes each configuration that is reached from one place in that place,
// and makes functions of the others.
func (s *specializer) assemble(body flat.Expr) *residual {
	s.why = NoCause
	a := assembler{specializer: s, calls: map[flat.QName]int{}}
	a.count(body)
	for i := 0; i < len(a.order); i++ {
		if c := a.config(a.order[i]); c != nil {
			c.reachable = true
			a.count(c.body)
		} else if a.order[i].Module == viewModule {
			a.count(a.callees[callee{name: a.order[i]}].owner.Body)
		}
	}
	a.result.body = a.inline(body)
	for i := 0; i < len(a.order); i++ { // data adds to the list
		name := a.order[i]
		if c := a.config(name); name.Module == viewModule {
			a.add(a.callees[callee{name: name}].owner, "rows")
		} else if c == nil {
			a.add(&flat.Func{Span: s.data[name].At, Name: name, Body: a.datum(s.data[name])}, "data")
		} else if a.calls[name] > 1 {
			a.addConfig(name, c)
		}
	}
	return &a.result
}

func (a *assembler) config(name flat.QName) *config {
	if id, ok := configID(name); ok {
		return a.configs[id]
	}
	return nil
}

func (a *assembler) count(e flat.Expr) {
	flat.Walk(e, func(e flat.Expr) {
		call, ok := e.(*flat.Call)
		if !ok || call.Name.Module != configModule && call.Name.Module != dataModule && call.Name.Module != viewModule {
			return
		}
		a.note(call.Name)
		if c := a.config(call.Name); c != nil && !passesParams(call, c) {
			a.calls[call.Name]++
		}
	})
}

func (a *assembler) note(name flat.QName) {
	if a.calls[name]++; a.calls[name] == 1 {
		a.order = append(a.order, name)
	}
}

// passesParams reports whether the body of c can stand for a call of it unchanged.
func passesParams(call *flat.Call, c *config) bool {
	for i, arg := range call.Args {
		if v, ok := arg.(*flat.Var); !ok || v.Local != c.params[i] {
			return false
		}
	}
	return call.Missing == 0
}

func (a *assembler) inline(e flat.Expr) flat.Expr {
	e = a.expand(e)
	if x, _, _ := asTextTest(e); x != nil {
		return a.decisionTree(x, e)
	}
	return flat.MapChildren(e, a.inline)
}

// expand returns the body of the configuration that e is the only call of, or else e.
func (a *assembler) expand(e flat.Expr) flat.Expr {
	if call, ok := e.(*flat.Call); ok && call.Name.Module == configModule && a.calls[call.Name] == 1 {
		return a.expand(a.config(call.Name).body)
	}
	return e
}

// joinPoint returns a source of expressions that all stand for some code.
func (a *assembler) joinPoint(code flat.Expr) func() flat.Expr {
	if Weight(code) > 1 {
		name, params := flat.QName{Module: joinModule, Name: strconv.Itoa(len(a.result.funcs))}, flat.FreeLocals(code)
		at, f := code.Pos(), closedFunc(name, params, code)
		if len(params) == 0 { // a constant would be computed once, and kept
			f.Params = []*flat.Local{flat.NewLocal("")}
			code = flat.CallOf(at, name, flat.ConsOf(at, flat.True))
		} else {
			code = flat.CallOf(at, name, flat.Refs(at, params)...)
		}
		a.add(f, "other")
	}
	return func() flat.Expr { return flat.Rename(code, nil) }
}

func (a *assembler) addConfig(name flat.QName, c *config) {
	f := closedFunc(name, c.params, a.inline(c.body))
	stem := ""
	if c.origin != nil {
		f.Span, stem = c.origin.Span, stemOf(c.origin.Name)
	}
	a.add(f, stem)
}

// closedFunc returns a function that shares no variable with the code that body is from.
func closedFunc(name flat.QName, params []*flat.Local, body flat.Expr) *flat.Func {
	f, renaming := &flat.Func{Span: body.Pos(), Name: name}, map[*flat.Local]*flat.Local{}
	for _, x := range params {
		renaming[x] = x.Fresh()
		f.Params = append(f.Params, renaming[x])
	}
	f.Body = flat.Rename(body, renaming)
	return f
}

func (a *assembler) add(f *flat.Func, stem string) {
	a.result.funcs, a.result.stems = append(a.result.funcs, f), append(a.result.stems, stem)
}

// datum writes known data. A large part that is used elsewhere too is a constant of its own.
func (a *assembler) datum(atom *node) flat.Expr {
	if atom.Atom.Size <= maxInlineData {
		return a.quote(atom)
	}
	args := make([]flat.Expr, len(atom.Args))
	for i, arg := range atom.Args {
		if name := a.dataName(arg); arg.Atom.Size > maxInlineData && (arg.Atom.Parents > 1 || a.calls[name] > 0) {
			a.note(name)
			args[i] = flat.CallOf(arg.At, name)
		} else {
			args[i] = a.datum(arg)
		}
	}
	return a.op(atom).call(atom.At, args)
}

// stemOf returns the last word of a function's name, which for a lifted function is
// its own, or "" if it has none.
func stemOf(name flat.QName) string {
	words := strings.FieldsFunc(name.Name, isSeparator)
	for i := len(words) - 1; i >= 0; i-- {
		word := strings.TrimRightFunc(words[i], unicode.IsDigit)
		if word != "" && unicode.IsLower([]rune(word)[0]) && !generatedWords[word] {
			return word
		}
	}
	return ""
}

func isSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

var generatedWords = map[string]bool{"lambda": true, "caseor": true, "impl": true, "def": true, "inst": true}

// A namer gives residual functions names that the program does not have.
type namer struct {
	program *flat.Program
	taken   map[flat.QName]bool
	next    map[flat.QName]int
}

// name returns the code of r with its functions named after host and their stems.
func (n *namer) name(r *residual, host *flat.Func) (flat.Expr, []*flat.Func) {
	prefix := host.Name.Name
	if strings.ContainsFunc(prefix, func(r rune) bool { return r != '_' && isSeparator(r) }) || prefix[0] == '_' {
		prefix = stemOf(host.Name)
	}
	if prefix == "" {
		prefix = "op"
	}
	names := map[flat.QName]flat.QName{}
	for i, f := range r.funcs {
		stem := r.stems[i]
		if stem == "" || stem == prefix {
			stem = "loop"
		}
		names[f.Name] = n.fresh(flat.QName{Module: host.Name.Module, Name: prefix + "_" + stem})
	}
	var rename func(flat.Expr) flat.Expr
	rename = func(e flat.Expr) flat.Expr {
		e = flat.MapChildren(e, rename)
		if call, ok := e.(*flat.Call); ok && names[call.Name] != (flat.QName{}) {
			renamed := *call
			renamed.Name = names[call.Name]
			return &renamed
		}
		return e
	}
	funcs := make([]*flat.Func, len(r.funcs))
	for i, f := range r.funcs {
		funcs[i] = f.WithBody(rename(f.Body))
		funcs[i].Name = names[f.Name]
	}
	return rename(r.body), funcs
}

func (n *namer) fresh(base flat.QName) flat.QName {
	for {
		name := base
		if n.next[base]++; n.next[base] > 1 {
			name.Name += strconv.Itoa(n.next[base])
		}
		if !n.taken[name] && n.program.Func(name) == nil {
			n.taken[name] = true
			return name
		}
	}
}
