package curry

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/flat/typing"
)

// An erased function has lost its dictionaries: it takes and passes none, and
// calls methods by name. A class has at most one instance for a type, so it
// means what it did if the compiler finds the same types in it.
//
// Its calls of functions have all their arguments, whatever the arity.
type erased struct {
	*flat.Func
	// context has the constraints of its signature. It grows by those in wanted.
	context []*flat.TCons
	// wanted has the Data constraints of its free variables and unifications,
	// for which FlatCurry needs no dictionary.
	wanted []*flat.TCons
	// calls has the functions that it calls, with their type arguments.
	calls []instantiation
	// truth has the type that each node of the body must have.
	truth map[flat.Expr]flat.Type
	// problem says why it cannot be written in Curry, or is "".
	problem string
}

type instantiation struct {
	name  flat.QName
	types map[flat.TVar]flat.Type
}

type eraser struct {
	*erased
	prog    *flat.Program
	classes *classes
	info    *typing.Info
	uses    map[*flat.Local]int
	// methods has the method that takes the place of a dictionary's field.
	methods map[*flat.Local]flat.QName
	// shared has the variable for a field that is used more than once.
	shared map[*flat.Local]*flat.Local
}

func erase(p *flat.Program, cs *classes, f *flat.Func) *erased {
	out := &erased{Func: f.WithBody(f.Body), truth: map[flat.Expr]flat.Type{}}
	out.context, out.Type = typing.Overloaded(f.Type)
	if f.Body == nil {
		return out
	}
	info, fault := typing.Of(p, f, typing.Options{})
	if fault != nil {
		out.problem = fault.Message
		return out
	}
	r := eraser{out, p, cs, info, map[*flat.Local]int{}, map[*flat.Local]flat.QName{}, map[*flat.Local]*flat.Local{}}
	flat.Walk(info.Func.Body, func(e flat.Expr) {
		if v, ok := e.(*flat.Var); ok {
			r.uses[v.Local]++
		}
	})
	out.Params = slices.DeleteFunc(slices.Clone(f.Params), r.isDictionary)
	out.Body = r.expr(info.Func.Body)
	return out
}

func (r *eraser) isDictionary(x *flat.Local) bool { return typing.ConstraintOf(r.info.Local(x)) != nil }

func (r *eraser) refuse(format string, args ...any) {
	if r.problem == "" {
		r.problem = fmt.Sprintf(format, args...)
	}
}

func (r *eraser) expr(e flat.Expr) flat.Expr {
	t := r.info.Type(e)
	if context, _ := typing.Overloaded(t); len(context) > 0 || typing.ConstraintOf(t) != nil {
		r.refuse("it uses a dictionary as a value")
	}
	result := r.form(e)
	r.truth[result] = t
	return result
}

func (r *eraser) form(e flat.Expr) flat.Expr {
	switch e := e.(type) {
	case *flat.Var, *flat.Call:
		return r.application(e)
	case *flat.Typed:
		return r.expr(e.Body)
	case *flat.Let:
		var bindings []flat.Binding
		for _, b := range e.Bindings {
			if r.uses[b.Local] > 0 && !r.isDictionary(b.Local) {
				bindings = append(bindings, flat.Binding{Local: b.Local, Value: r.expr(b.Value)})
			}
		}
		return let(bindings, r.expr(e.Body))
	case *flat.Free:
		free := &flat.Free{Span: e.Span, Body: r.expr(e.Body)}
		for _, x := range e.Locals {
			if r.uses[x] > 0 {
				free.Locals = append(free.Locals, x)
				r.wanted = append(r.wanted, &flat.TCons{Name: dataClass, Args: []flat.Type{r.info.Local(x)}})
			}
		}
		if len(free.Locals) == 0 {
			return free.Body
		}
		return free
	case *flat.Case:
		return r.branches(e)
	default:
		return flat.MapChildren(e, r.expr)
	}
}

func let(bindings []flat.Binding, body flat.Expr) flat.Expr {
	if len(bindings) == 0 {
		return body
	}
	return &flat.Let{Span: body.Pos(), Bindings: bindings, Body: body}
}

func (r *eraser) branches(c *flat.Case) flat.Expr {
	if typing.SelectsMethods(c) {
		r.drop(c.Subject)
		return r.selection(c.Branches[0])
	}
	if len(c.Branches) > 0 {
		return flat.MapChildren(c, r.expr)
	}
	subject, rest := r.expr(c.Subject), flat.Expr(flat.CallOf(c.Span, flat.Failed))
	if !c.Flex {
		subject = flat.CallOf(c.Span, prim.EnsureNotFree, subject)
	}
	if c.Default != nil {
		rest = r.expr(c.Default)
	}
	return flat.CallOf(c.Span, flat.Seq, subject, rest)
}

// selection turns the fields of a dictionary into methods. One that is used
// twice gets a variable, since a method chooses anew at each use.
func (r *eraser) selection(b flat.Branch) flat.Expr {
	var bindings []flat.Binding
	for i, x := range b.Pattern.Locals {
		method, isMethod := r.classes.methods[typing.Field{Dictionary: b.Pattern.Cons, Index: i}]
		if context, _ := typing.Overloaded(r.info.Local(x)); isMethod && r.uses[x] > 1 && len(context) == 0 {
			r.shared[x] = flat.NewLocal(readable(method.Name))
			bindings = append(bindings, flat.Binding{Local: r.shared[x], Value: flat.CallOf(b.Body.Pos(), method)})
		} else if isMethod {
			r.methods[x] = method
		} else if r.uses[x] > 0 && !r.isDictionary(x) {
			r.refuse("it uses a field of %s that is no method", b.Pattern.Cons.Name)
		}
	}
	return let(bindings, r.expr(b.Body))
}

// drop leaves out a dictionary, whose type must tell which instance it is.
func (r *eraser) drop(dictionary flat.Expr) {
	c := typing.ConstraintOf(r.info.Type(dictionary))
	if call, ok := dictionary.(*flat.Call); ok && call.Calls(flat.Failed) {
		r.wanted = append(r.wanted, c)
	} else if slices.ContainsFunc(typing.Variables(c), isOpen) {
		r.refuse("no type tells which instance of %s it uses", c.Name.Name)
	}
}

// isOpen reports whether a variable from package typing is none of the signature's.
func isOpen(v flat.TVar) bool { return v < 0 }

// application erases a variable or a call with all that is applied to it.
func (r *eraser) application(e flat.Expr) flat.Expr {
	var args []flat.Expr
	head := e
	for c, ok := head.(*flat.Call); ok && c.Calls(flat.Apply); c, ok = head.(*flat.Call) {
		head, args = c.Args[0], append(args, c.Args[1])
	}
	slices.Reverse(args)
	var name flat.QName
	switch h := head.(type) {
	case *flat.Var:
		if name = r.methods[h.Local]; r.shared[h.Local] != nil {
			head = flat.Ref(h.Span, r.shared[h.Local])
		}
	case *flat.Call:
		if h.Calls(flat.Seq) && typing.ConstraintOf(r.info.Type(h.Args[0])) != nil {
			return r.applied(r.expr(h.Args[1]), args) // a dictionary always has a value
		}
		if h.Cons {
			return r.applied(flat.MapChildren(h, r.expr), args)
		}
		name, args = h.Name, slices.Concat(h.Args, args)
		if method, ok := methodOf(r.prog.Func(name)); ok {
			name = method
		} else {
			r.calls = append(r.calls, instantiation{name, r.info.Instance(h)})
		}
	default:
		return r.applied(r.expr(head), args)
	}
	if name == (flat.QName{}) {
		return r.applied(head, args)
	}
	return plainLiteral(flat.CallOf(e.Pos(), name, r.arguments(args)...))
}

// plainLiteral writes "fromInt 1" as "1", which means just that in Curry.
func plainLiteral(c *flat.Call) flat.Expr {
	if len(c.Args) == 1 && (c.Name == flat.Prelude("fromInt") || c.Name == flat.Prelude("fromFloat")) {
		if l, ok := c.Args[0].(*flat.Lit); ok && l.Value.String()[0] != '-' {
			return l
		}
	}
	return c
}

func (r *eraser) arguments(args []flat.Expr) (kept []flat.Expr) {
	for _, arg := range args {
		if typing.ConstraintOf(r.info.Type(arg)) != nil {
			r.drop(arg)
		} else {
			kept = append(kept, r.expr(arg))
		}
	}
	return kept
}

func (r *eraser) applied(head flat.Expr, args []flat.Expr) flat.Expr {
	for _, arg := range r.arguments(args) {
		head = flat.CallOf(arg.Pos(), flat.Apply, head, arg)
	}
	return head
}

// completeContexts adds to the context of each function the Data constraints
// that it and its callees want, and simplifies all contexts.
func completeContexts(cs *classes, funcs []*erased) {
	byName := map[flat.QName]*erased{}
	callers := map[flat.QName][]*erased{}
	for _, f := range funcs {
		byName[f.Name] = f
		for _, call := range f.calls {
			callers[call.name] = append(callers[call.name], f)
		}
	}
	for work := slices.Clone(funcs); len(work) > 0; work = work[1:] {
		f := work[0]
		wanted := slices.Clone(f.wanted)
		for _, call := range f.calls {
			if callee := byName[call.name]; callee != nil {
				for _, c := range callee.context {
					if c.Name == dataClass {
						wanted = append(wanted, typing.Substitute(c, call.image).(*flat.TCons))
					}
				}
			}
		}
		wanted = slices.DeleteFunc(cs.simplified(wanted), func(c *flat.TCons) bool {
			v, isVariable := c.Args[0].(flat.TVar)
			return !isVariable || isOpen(v)
		})
		given := cs.simplified(f.context)
		if f.context = cs.simplified(append(given, wanted...)); len(f.context) > len(given) {
			work = append(work, callers[f.Name]...)
		}
	}
}

func (call instantiation) image(v flat.TVar) flat.Type {
	if t, ok := call.types[v]; ok {
		return t
	}
	return flat.TVar(-1)
}
