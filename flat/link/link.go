// Package link joins modules into one program, and removes the forms that only
// the front end needs: type annotations, newtype constructors, and calls of seq
// and ($!), which become strict bindings.
//
// It is a part of curryspec's implementation, not an API for other programs.
package link

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// Program returns the functions that the roots reach, ready to be run. Newtype
// constructors are erased; the declarations of their types stay.
func Program(modules []*flat.Module, roots []flat.QName) *flat.Program {
	return link(modules, roots, func(*flat.TypeDecl) bool { return true })
}

// WithNewtypes is [Program] for code that is written back as a module, and so
// must stay well typed. It keeps newtype constructors, in forms that mean the
// same if a pass takes them for ordinary ones: the field is evaluated first, and
// a match, which evaluates nothing, stands alone as "case e of N y -> y".
func WithNewtypes(modules []*flat.Module, roots []flat.QName) *flat.Program {
	return link(modules, roots, func(*flat.TypeDecl) bool { return false })
}

// Boxed is [Program], except that the given newtypes become data types of the
// same meaning, for code outside the program that tells them from their fields.
func Boxed(modules []*flat.Module, roots []flat.QName, newtypes map[flat.QName]bool) *flat.Program {
	p := link(modules, roots, func(t *flat.TypeDecl) bool { return !newtypes[t.Name] })
	types := slices.Clone(p.Types)
	for i, t := range types {
		if newtypes[t.Name] {
			data := *t
			data.Newtype, types[i] = false, &data
		}
	}
	return flat.NewProgram(types, p.Funcs)
}

func link(modules []*flat.Module, roots []flat.QName, erase func(*flat.TypeDecl) bool) *flat.Program {
	l := linker{prog: flat.Join(modules...).Reachable(roots...), erase: erase}
	funcs := slices.Clone(l.prog.Funcs)
	for i, f := range funcs {
		if f.Body != nil {
			funcs[i] = f.WithBody(l.expr(f.Body))
		} else if f.Name == flat.Seq {
			funcs[i] = seqRule(f)
		}
	}
	return l.prog.WithFuncs(append(funcs, l.wrappers...)).Reachable(roots...)
}

type linker struct {
	prog     *flat.Program
	erase    func(*flat.TypeDecl) bool
	wrappers []*flat.Func
}

func (l *linker) expr(e flat.Expr) flat.Expr {
	switch e := flat.MapChildren(e, l.expr).(type) {
	case *flat.Typed:
		return e.Body
	case *flat.Call:
		return l.call(e)
	case *flat.Case:
		if len(e.Branches) > 0 && l.isNewtype(e.Branches[0].Pattern.Cons) {
			return l.unwrap(e)
		}
		if e.Default == nil && slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return !isFiller(b) }) {
			e.Branches = slices.DeleteFunc(e.Branches, isFiller) // MapChildren has made them anew
		}
		return e
	default:
		return e
	}
}

// isFiller reports whether a branch says no more than its absence would: it
// fails, and has no place to blame. The specializer would count it as an outcome.
func isFiller(b flat.Branch) bool {
	c, ok := b.Body.(*flat.Call)
	return ok && c.Calls(flat.Failed) && !c.Known()
}

func (l *linker) isNewtype(constructor flat.QName) bool {
	t := l.prog.Cons(constructor).Type
	return t != nil && t.Newtype
}

func (l *linker) call(c *flat.Call) flat.Expr {
	switch {
	case c.Calls(flat.Seq) && len(c.Args) == 2:
		return &flat.Strict{Span: c.Span, Local: flat.NewLocal(""), Value: c.Args[0], Body: c.Args[1]}
	case c.Calls(flat.StrictApply) && len(c.Args) == 2:
		x := flat.NewLocal("")
		return &flat.Strict{Span: c.Span, Local: x, Value: c.Args[1], Body: l.apply(c.Args[0], flat.Ref(c.Span, x))}
	case !c.Cons || !l.isNewtype(c.Name):
		return c
	case c.Missing == 0 && l.erase(l.prog.Cons(c.Name).Type):
		return c.Args[0]
	case c.Missing == 0:
		x := flat.NewLocal("")
		return &flat.Strict{Span: c.Span, Local: x, Value: c.Args[0], Body: flat.ConsOf(c.Span, c.Name, flat.Ref(c.Span, x))}
	default:
		return &flat.Call{Span: c.Span, Name: l.wrapper(c.Name), Missing: 1}
	}
}

// apply adds an argument to a function, without a call of apply if the function is known.
func (l *linker) apply(f flat.Expr, arg *flat.Var) flat.Expr {
	partial, ok := f.(*flat.Call)
	if !ok || partial.Missing == 0 {
		return flat.CallOf(arg.Span, flat.Apply, f, arg)
	}
	c := partial.WithArgs(append(slices.Clip(partial.Args), arg))
	c.Missing--
	return l.call(c)
}

// unwrap replaces the match of a newtype constructor by a lazy binding.
func (l *linker) unwrap(c *flat.Case) flat.Expr {
	pattern, body := c.Branches[0].Pattern, c.Branches[0].Body
	x, value := pattern.Locals[0], c.Subject
	if !l.erase(l.prog.Cons(pattern.Cons).Type) {
		y := x.Fresh()
		pattern.Locals = []*flat.Local{y}
		value = &flat.Case{Span: c.Span, Flex: true, Subject: value,
			Branches: []flat.Branch{{Pattern: pattern, Body: flat.Ref(c.Span, y)}}}
	}
	if v, ok := body.(*flat.Var); ok && v.Local == x {
		return value
	}
	return &flat.Let{Span: c.Span, Bindings: []flat.Binding{{Local: x, Value: value}}, Body: body}
}

// wrapper returns the function that stands for a newtype constructor where that
// is passed as a function.
func (l *linker) wrapper(constructor flat.QName) flat.QName {
	name := flat.QName{Module: constructor.Module, Name: "_new#" + constructor.Name}
	if slices.ContainsFunc(l.wrappers, func(f *flat.Func) bool { return f.Name == name }) {
		return name
	}
	info, x := l.prog.Cons(constructor), flat.NewLocal("x")
	result := &flat.TCons{Name: info.Type.Name}
	for _, param := range info.Type.Params {
		result.Args = append(result.Args, param.Var)
	}
	var signature flat.Type = &flat.FuncType{From: info.Fields[0], To: result}
	if len(info.Type.Params) > 0 {
		signature = &flat.Forall{Vars: info.Type.Params, Body: signature}
	}
	l.wrappers = append(l.wrappers, &flat.Func{
		Span: info.Span, Name: name, Type: signature, Params: []*flat.Local{x},
		Body: l.call(flat.ConsOf(info.Span, constructor, flat.Ref(info.Span, x))),
	})
	return name
}

// seqRule defines seq, for the calls of it that are not saturated.
func seqRule(seq *flat.Func) *flat.Func {
	x, y := flat.NewLocal("x"), flat.NewLocal("y")
	f := seq.WithBody(&flat.Strict{
		Span: seq.Span, Local: flat.NewLocal(""), Value: flat.Ref(seq.Span, x), Body: flat.Ref(seq.Span, y),
	})
	f.Params, f.External = []*flat.Local{x, y}, ""
	return f
}
