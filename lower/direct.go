package lower

import (
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

// In FlatCurry an action is a value, which the machine interprets. This pass gives a
// function that builds an action a direct version, which runs it and returns its result:
//
//	add r n = bindIO (readIORef r) (store r n)      add#run r n mode = let !x = #read r
//	store r n x = writeIORef r (x + n)                                 in #write r (x + n)
//
// The last parameter is the mode of rt's Perform, and the partial call that lacks only
// that is an action too. So a continuation of bindIO can always be direct. An action
// that may be shared stays a value, as running it again must not evaluate it again.

// The operations of direct code. Their results are not evaluated.
var (
	resultOp  = flat.Prelude("#result")  // x: is x
	performOp = flat.Prelude("#perform") // action mode: interprets a value
	commitOp  = flat.Prelude("#commit")  // mode: closes the choice points before an effect
	newOp     = flat.Prelude("#new")     // x
	readOp    = flat.Prelude("#read")    // ref
	writeOp   = flat.Prelude("#write")   // ref x
)

var catch = flat.Prelude("catch")

// referenceOps has the actions that direct code does in place.
var referenceOps = map[flat.QName]flat.QName{
	{Module: "Data.IORef", Name: "newIORef"}:        newOp,
	{Module: "Data.IORef", Name: "prim_readIORef"}:  readOp,
	{Module: "Data.IORef", Name: "prim_writeIORef"}: writeOp,
}

// directSuffix ends the name of each function that runs an action.
const directSuffix = "#run"

// resultName is that of a strict binding for the result of an action, which it does not evaluate.
const resultName = "#result"

type director struct {
	useWalker
	prog *flat.Program
	// commits says that the program may have an open choice at an effect.
	commits    bool
	references map[flat.QName]int
	// origins has the function that each direct version is made from.
	origins map[flat.QName]*flat.Func
	made    []*flat.Func
	// delayed has the values of variables that are run in one place, and go there.
	delayed map[*flat.Local]flat.Expr
	current flat.QName
}

// makeDirect returns what the roots reach, with direct versions. Each of the actions is run once.
func makeDirect(g *analysis.Graph, effects *analysis.Effects, roots, actions []flat.QName) *flat.Program {
	p := g.Program
	d := &director{
		useWalker: useWalker{findOnceParams(g), map[*flat.Local]use{}}, prog: p,
		references: map[flat.QName]int{}, origins: map[flat.QName]*flat.Func{}, delayed: map[*flat.Local]flat.Expr{},
	}
	for _, f := range p.Funcs {
		if f.Body != nil {
			d.commits = d.commits || !effects.Func(f.Name).Deterministic()
			eachCall(f.Body, func(c *flat.Call) { d.references[c.Name]++ })
		}
	}
	reached := map[flat.QName]bool{}
	for _, root := range roots {
		f := p.Func(root)
		d.references[root]++
		reached[root] = true
		if slices.Contains(actions, root) {
			d.made = append(d.made, f.WithBody(&flat.Call{Span: f.Span, Name: d.version(f), Missing: 1, Args: flat.Refs(f.Span, f.Params)}))
		} else {
			d.define(root)
		}
	}
	for i := 0; i < len(d.made); i++ {
		if f := d.made[i]; f.Body != nil {
			eachCall(f.Body, func(c *flat.Call) {
				if !reached[c.Name] {
					reached[c.Name] = true
					d.define(c.Name)
				}
			})
		}
	}
	for _, op := range []flat.QName{resultOp, performOp, commitOp, newOp, readOp, writeOp} {
		d.made = append(d.made, &flat.Func{Name: op, External: op.String()})
	}
	return p.WithFuncs(d.made)
}

// define adds a function of the program, or a direct version. A closure is there already.
func (d *director) define(name flat.QName) {
	if f := d.origins[name]; f != nil {
		d.current = f.Name
		mode := flat.NewLocal("mode")
		params, body := d.copyOf(f)
		body = d.action(body, mode)
		d.made = append(d.made, &flat.Func{Span: f.Span, Name: name, Params: append(params, mode), Body: body})
	} else if f := d.prog.Func(name); f != nil {
		if f.Body != nil {
			f = f.WithBody(d.value(f.Body))
		}
		d.made = append(d.made, f)
	}
}

func eachCall(e flat.Expr, visit func(*flat.Call)) {
	flat.Walk(e, func(e flat.Expr) {
		if c, ok := e.(*flat.Call); ok && !c.Cons {
			visit(c)
		}
	})
}

func directName(name flat.QName) flat.QName {
	return flat.QName{Module: name.Module, Name: name.Name + directSuffix}
}

// version returns the name of the direct version of f, which is made later.
func (d *director) version(f *flat.Func) flat.QName {
	d.origins[directName(f.Name)] = f
	return directName(f.Name)
}

// copyOf returns the rule of f with fresh variables, whose uses it notes.
func (d *director) copyOf(f *flat.Func) (params []*flat.Local, body flat.Expr) {
	renaming := map[*flat.Local]*flat.Local{}
	for _, x := range f.Params {
		renaming[x] = x.Fresh()
		params = append(params, renaming[x])
	}
	body = flat.Rename(f.Body, renaming)
	d.run(body)
	return params, body
}

// rule returns the function with a body that e calls with so many arguments missing, or nil.
func (d *director) rule(e flat.Expr, missing int) (*flat.Func, *flat.Call) {
	c, ok := e.(*flat.Call)
	if !ok || c.Cons || c.Missing != missing || d.prog.Func(c.Name).Body == nil {
		return nil, nil
	}
	return d.prog.Func(c.Name), c
}

// value rewrites an expression that is not known to be run. Only its continuations change.
func (d *director) value(e flat.Expr) flat.Expr {
	e = flat.MapChildren(e, d.value)
	if c, ok := e.(*flat.Call); ok && (c.Calls(prim.BindIO) || c.Calls(catch)) {
		if f, k := d.rule(c.Args[1], 1); f != nil && !isVar(f.Body) {
			c.Args[1] = &flat.Call{Span: k.Span, Name: d.version(f), Missing: 2, Args: k.Args}
		}
	}
	return e
}

func isVar(e flat.Expr) bool {
	_, ok := e.(*flat.Var)
	return ok
}

// action returns the code that runs e.
func (d *director) action(e flat.Expr, mode *flat.Local) flat.Expr {
	switch e := loosen(e).(type) {
	case *flat.Var:
		if value, ok := d.delayed[e.Local]; ok {
			return d.action(value, mode)
		}
		return perform(e, mode)
	case *flat.Call:
		return d.call(e, mode)
	case *flat.Let:
		if b := e.Bindings[0]; d.delays(e) {
			return d.delay(b.Local, b.Value, func() flat.Expr { return d.action(e.Body, mode) })
		}
		bindings := slices.Clone(e.Bindings)
		for i, b := range bindings {
			bindings[i].Value = d.value(b.Value)
		}
		return &flat.Let{Span: e.Span, Bindings: bindings, Body: d.action(e.Body, mode)}
	case *flat.Strict:
		return &flat.Strict{Span: e.Span, Local: e.Local, Value: d.value(e.Value), Body: d.action(e.Body, mode)}
	case *flat.Case:
		subject := true // it is the first child
		return flat.MapChildren(e, func(child flat.Expr) flat.Expr {
			if subject {
				subject = false
				return d.value(child)
			}
			return d.action(child, mode)
		})
	default:
		return flat.MapChildren(e, func(child flat.Expr) flat.Expr { return d.action(child, mode) })
	}
}

func perform(action flat.Expr, mode *flat.Local) flat.Expr {
	return flat.CallOf(action.Pos(), performOp, action, flat.Ref(action.Pos(), mode))
}

func let(x *flat.Local, value, body flat.Expr) flat.Expr {
	return &flat.Let{Span: value.Pos(), Bindings: []flat.Binding{{Local: x, Value: value}}, Body: body}
}

// delay binds a variable that is run once, around the code that body returns.
func (d *director) delay(x *flat.Local, value flat.Expr, body func() flat.Expr) flat.Expr {
	if d.uses[x] == runHere {
		d.delayed[x] = value
		return body()
	}
	return let(x, d.closure(value), body())
}

func (d *director) call(c *flat.Call, mode *flat.Local) flat.Expr {
	if f, _ := d.rule(c, 0); f != nil {
		return d.enter(f, c, nil, mode)
	}
	switch op, inPlace := referenceOps[c.Name]; {
	case c.Calls(prim.ReturnIO):
		return flat.CallOf(c.Span, resultOp, d.value(c.Args[0]))
	case c.Calls(prim.BindIO):
		x, first := flat.NewLocal(resultName), d.action(c.Args[0], mode)
		return &flat.Strict{Span: c.Span, Local: x, Value: first, Body: d.continuation(c.Args[1], x, mode)}
	case c.Calls(catch):
		handler := c.Args[1]
		if f, k := d.rule(handler, 1); f != nil {
			handler = &flat.Call{Span: k.Span, Name: d.version(f), Missing: 2, Args: d.directArguments(k)}
		} else {
			handler = d.value(handler)
		}
		return perform(c.WithArgs([]flat.Expr{d.closure(c.Args[0]), handler}), mode)
	case c.Calls(flat.Failed) || c.Calls(prim.Error):
		return d.value(c)
	case inPlace:
		return d.effect(c.Span, flat.CallOf(c.Span, op, d.directArguments(c)...), mode)
	default:
		return perform(d.value(c), mode)
	}
}

func (d *director) effect(at source.Span, op flat.Expr, mode *flat.Local) flat.Expr {
	if !d.commits {
		return op
	}
	return &flat.Strict{Span: at, Local: flat.NewLocal(resultName), Value: flat.CallOf(at, commitOp, flat.Ref(at, mode)), Body: op}
}

// continuation returns the code that applies k to a result, and runs that.
func (d *director) continuation(k flat.Expr, result, mode *flat.Local) flat.Expr {
	x := flat.Ref(k.Pos(), result)
	if f, c := d.rule(k, 1); f != nil {
		return d.enter(f, c, x, mode)
	}
	return perform(flat.CallOf(k.Pos(), flat.Apply, d.value(k), x), mode)
}

// enter returns the code that runs a call, which last completes unless it is nil.
// A function that nothing else calls is inlined, which makes a do block one piece.
func (d *director) enter(f *flat.Func, c *flat.Call, last flat.Expr, mode *flat.Local) flat.Expr {
	if d.references[f.Name] > 1 && !isVar(f.Body) {
		args := d.directArguments(c)
		if last != nil {
			args = append(args, last)
		}
		return flat.CallOf(c.Span, d.version(f), append(args, flat.Ref(c.Span, mode))...)
	}
	params, body := d.copyOf(f)
	var bind func(i int) flat.Expr
	bind = func(i int) flat.Expr {
		switch {
		case i == len(params):
			return d.action(body, mode)
		case i == len(c.Args):
			return let(params[i], last, bind(i+1))
		case d.once.has(c, i):
			return d.delay(params[i], c.Args[i], func() flat.Expr { return bind(i + 1) })
		default:
			return let(params[i], d.value(c.Args[i]), bind(i+1))
		}
	}
	return bind(0)
}

func (d *director) directArguments(c *flat.Call) []flat.Expr {
	args := make([]flat.Expr, len(c.Args))
	for i, arg := range c.Args {
		if d.once.has(c, i) {
			args[i] = d.closure(arg)
		} else {
			args[i] = d.value(arg)
		}
	}
	return args
}

// closure returns an action that is run once as a partial call of its direct code.
func (d *director) closure(e flat.Expr) flat.Expr {
	mode := flat.NewLocal("mode")
	body := d.action(e, mode)
	if c, ok := body.(*flat.Call); ok {
		switch {
		case c.Name == performOp:
			return c.Args[0]
		case c.Name == resultOp:
			return flat.CallOf(c.Span, prim.ReturnIO, c.Args...)
		case d.origins[c.Name] != nil:
			return &flat.Call{Span: c.Span, Name: c.Name, Missing: 1, Args: c.Args[:len(c.Args)-1]}
		}
	}
	free := slices.DeleteFunc(flat.FreeLocals(body), func(x *flat.Local) bool { return x == mode })
	name := directName(flat.QName{Module: d.current.Module, Name: d.current.Name + "._#action" + strconv.Itoa(len(d.made))})
	d.made = append(d.made, &flat.Func{Span: e.Pos(), Name: name, Params: append(slices.Clip(free), mode), Body: body})
	return &flat.Call{Span: e.Pos(), Name: name, Missing: 1, Args: flat.Refs(e.Pos(), free)}
}
