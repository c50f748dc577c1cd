package plain

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/dave/dst"
	"github.com/dave/dst/dstutil"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// The names that all plain functions use.
const (
	self   = "p"
	depth  = "depth"
	buffer = "buf"
)

// A body is a Go function under construction.
type body struct {
	*unit
	// in is the instance whose code is being written.
	in    *instance
	scope g.Scope
	out   []dst.Stmt
	env   map[*flat.Local]binding
	uses  map[*flat.Local]int
	// params and labels are those of each member of the loop.
	params map[*instance][]string
	labels map[*instance]string
	// hasDepth says that a variable counts the calls around this place.
	hasDepth bool
}

// A binding gives the Go for a variable: a name, or a part of another variable.
type binding struct {
	get func() dst.Expr
	// changes says that it depends on a parameter which a jump assigns.
	changes bool
}

func named(name string) binding { return binding{get: func() dst.Expr { return g.Name(name) }} }

func (u *unit) newBody() *body {
	scope := g.NewScope(self, depth, buffer)
	for _, s := range u.sums {
		scope.Fresh(s.read.Name)
	}
	return &body{
		unit: u, scope: scope, env: map[*flat.Local]binding{}, uses: map[*flat.Local]int{},
		params: map[*instance][]string{}, labels: map[*instance]string{},
	}
}

func (b *body) add(stmts ...dst.Stmt) { b.out = append(b.out, stmts...) }

// block returns the statements that write adds.
func (b *body) block(write func()) []dst.Stmt {
	outer := b.out
	b.out = nil
	write()
	inner := b.out
	b.out = outer
	return inner
}

// fresh returns a name for a variable, like that in the source if it has one of its own.
func (b *body) fresh(x *flat.Local, t *gotypes.Type) string {
	if x == nil || x.Name == "x" {
		return b.scope.Fresh(t.Hint())
	}
	return b.scope.Fresh(g.Camel(x.Name, t.Hint()))
}

// variableType returns the Go type of a variable of an instance.
func (u *unit) variableType(in *instance, x *flat.Local) dst.Expr {
	if u.lazy[x] {
		return g.Star(u.later(u.local(in, x)))
	}
	if u.inPlace(in, x) {
		return g.Star(u.syntax(u.local(in, x)))
	}
	return u.syntax(u.local(in, x))
}

// inPlace reports whether a parameter points to a struct that the caller from Go has passed.
func (u *unit) inPlace(in *instance, x *flat.Local) bool {
	return in.isRoot && !u.graph.Recursive(in.Name) && !u.lazy[x] && u.isStruct(u.local(in, x))
}

func (u *unit) later(t *gotypes.Type) dst.Expr { return g.Index(g.RT("Later"), u.syntax(t)) }

func (u *unit) bufferType(t *gotypes.Type) dst.Expr {
	if t.Kind == gotypes.String {
		return &dst.ArrayType{Elt: g.Name("byte")}
	}
	return u.syntax(t)
}

// function returns the method for an instance. The other members of its loop are labelled blocks.
func (u *unit) function(entry *instance) dst.Decl {
	defer flat.Blame(entry.Name)
	b := u.newBody()
	b.hasDepth = entry.counts
	var params []*dst.Field
	result := u.syntax(entry.result)
	if entry.counts {
		params = append(params, g.Field(depth, g.Name("int")))
	}
	if entry.appends {
		params, result = append(params, g.Field(buffer, u.bufferType(entry.result))), u.bufferType(entry.result)
	}
	if entry.nests {
		b.add(g.Do(g.CallRT("Enter", g.Name(depth))))
	}
	members := append([]*instance{entry}, slices.DeleteFunc(slices.Clone(entry.loop), func(in *instance) bool { return in == entry })...)
	labels := g.NewScope()
	for _, in := range members {
		b.labels[in] = labels.Fresh(stem(in))
		for _, x := range in.Params {
			name := b.fresh(x, u.local(in, x))
			if b.params[in] = append(b.params[in], name); in == entry {
				params = append(params, g.Field(name, u.variableType(in, x)))
			} else {
				b.add(g.Declare(name, u.variableType(in, x)))
			}
		}
	}
	for _, in := range members {
		b.member(in, len(members) > 1)
	}
	signature := g.Signature(params, result)
	if entry.isSums() {
		signature = g.Signature(params)
	}
	decl := g.Func(entry.goName, signature, b.out...)
	decl.Recv = g.Fields(g.Field(self, u.receiverType()))
	useAll(decl.Body)
	return g.Document(decl, entry.goName+" "+u.describe(entry))
}

func (b *body) member(in *instance, labelled bool) {
	// The function that a loop has joined is no part of a cycle, and needs no label.
	loops := slices.ContainsFunc(in.loop, func(from *instance) bool {
		return slices.ContainsFunc(from.calls, func(c *call) bool { return c.jumps && c.to == in })
	})
	b.in = in
	clear(b.uses)
	flat.Walk(in.Body, func(e flat.Expr) { b.uses[variable(e)]++ })
	for i, x := range in.Params {
		b.env[x] = binding{named(b.params[in][i]).get, loops}
		if b.inPlace(in, x) {
			b.part(x, b.env[x], g.Star)
		}
	}
	if in.isSums() {
		b.sumsLoop(b.env[in.Params[0]])
		return
	}
	stmts := b.block(func() {
		if b.graph.Recursive(in.Name) && b.metered[in.Name] {
			b.add(g.Do(g.Method(self, "Spend", g.Int(1))))
		}
		if b.graph.Recursive(in.Name) && b.polls {
			b.add(g.Do(g.Method(self, "Poll")))
		}
		to := target{returns: true}
		if in.appends {
			to.name, to.buffer = buffer, in.result
		}
		b.into(in.Body, to)
	})
	switch {
	case labelled && !loops: // a goto must not pass a declaration
		b.add(g.Block(stmts...))
	case labelled:
		section := &dst.LabeledStmt{Label: g.Name(b.labels[in]), Stmt: g.Block(stmts...)}
		section.Decs.Before = dst.EmptyLine
		b.add(g.Document(section, b.labels[in]+" "+b.describe(in)))
	case loops:
		if last, ok := stmts[len(stmts)-1].(*dst.BranchStmt); ok && last.Tok == token.CONTINUE {
			stmts = stmts[:len(stmts)-1]
		}
		b.add(&dst.ForStmt{Body: g.Block(stmts...)})
	default:
		b.add(stmts...)
	}
}

// jump is a tail call within the loop.
func (b *body) jump(to *instance, args []dst.Expr) {
	var left, right []dst.Expr
	for i, name := range b.params[to] {
		if same, ok := args[i].(*dst.Ident); !ok || same.Name != name {
			left, right = append(left, g.Name(name)), append(right, args[i])
		}
	}
	if len(left) > 0 {
		b.add(g.AssignAll(left, right))
	}
	if len(b.labels) > 1 {
		b.add(&dst.BranchStmt{Tok: token.GOTO, Label: g.Name(b.labels[to])})
	} else {
		b.add(&dst.BranchStmt{Tok: token.CONTINUE})
	}
}

// useAll satisfies Go's rule that every variable is read.
func useAll(block *dst.BlockStmt) {
	read := map[string]bool{}
	dstutil.Apply(block, func(c *dstutil.Cursor) bool {
		if x, ok := c.Node().(*dst.Ident); ok && !slices.Contains([]string{"Lhs", "Names", "Sel", "Key", "Label"}, c.Name()) {
			read[x.Name] = true
		}
		return true
	}, nil)
	dstutil.Apply(block, func(c *dstutil.Cursor) bool {
		var declared []dst.Expr
		switch s := c.Node().(type) {
		case *dst.AssignStmt:
			if s.Tok == token.DEFINE {
				declared = s.Lhs
			}
		case *dst.RangeStmt:
			if !read[s.Key.(*dst.Ident).Name] {
				s.Key, s.Tok = nil, token.ILLEGAL
			}
		case *dst.DeclStmt:
			declared = g.Exprs(s.Decl.(*dst.GenDecl).Specs[0].(*dst.ValueSpec).Names[0])
		}
		for _, x := range declared {
			switch name := x.(*dst.Ident).Name; {
			case read[name] || name == "_":
			case c.Name() == "Assign": // of a type switch
				c.Replace(g.Do(c.Node().(*dst.AssignStmt).Rhs[0]))
			default:
				c.InsertAfter(g.Block(g.Assign(g.Name("_"), g.Name(name))).List[0])
			}
		}
		return true
	}, nil)
}

func (u *unit) receiverType() dst.Expr {
	if u.stateful {
		return g.Star(g.Name(u.receiver))
	}
	return g.Name(u.receiver)
}

// declarations returns the type of the unit, and the methods that have been asked for with all that they call.
func (u *unit) declarations() []dst.Decl {
	var methods []dst.Decl
	for i := 0; i < len(u.queue); i++ {
		methods = append(methods, u.function(u.queue[i]))
	}
	var fields []*dst.Field
	if u.stateful {
		fields = append(fields, g.Field("", g.RT("Attempt")))
	}
	for _, s := range u.sums {
		fields = append(fields, g.Field(s.read.Name, g.Name("int")))
	}
	state := g.Document(g.Type(u.receiver, nil, g.Struct(append(fields, u.fields...)...)),
		fmt.Sprintf("%s is the state of one attempt. Its methods are the residual program.", u.receiver))
	return slices.Concat([]dst.Decl{state}, methods, u.constants)
}

// attempt returns the function that calls a root, and reports whether it got to the end.
func (u *unit) attempt(name string, root *instance) *dst.FuncDecl {
	for _, s := range u.sums {
		u.methods.Fresh(s.read.Name)
	}
	b := u.newBody()
	b.in = root
	result, ok, ctx := b.scope.Fresh("result"), b.scope.Fresh("ok"), b.scope.Fresh("ctx")
	var params []*dst.Field
	end := g.Closure(g.Signature(nil), g.If(g.Not(g.Name(ok)), g.Do(g.CallRT("GaveUp", g.CallName("recover")))))
	b.add(&dst.DeferStmt{Call: g.Call(end)}, g.Declare(self, g.Name(u.receiver)))
	if u.polls {
		params = append(params, g.Field(ctx, g.RT("Stopper")))
		b.add(g.Assign(g.Select(g.Name(self), "Context"), g.Name(ctx)))
	}
	var args []dst.Expr
	for _, x := range root.Params {
		t := u.local(root, x)
		param := b.fresh(x, t)
		typ, arg := u.syntax(t), dst.Expr(g.Name(param))
		if ByPointer(t) {
			if typ = g.Star(typ); !u.inPlace(root, x) {
				arg = g.Star(arg)
			}
		}
		if u.lazy[x] {
			arg = g.Address(g.Composite(u.later(t), g.Keyed("Value", arg)))
		}
		params, args = append(params, g.Field(param, typ)), append(args, arg)
	}
	var value dst.Expr
	switch t := root.result; {
	case !root.appends:
		value = u.owned(t, b.invoke(root, nil, args), g.Int(0))
	case t.Kind == gotypes.String:
		value = g.CallName("string", b.invoke(root, u.newBuffer(t, resultBuffer), args))
	case needsOwner(t.Args[0]):
		value = u.owned(t, b.invoke(root, g.Name("nil"), args), g.Int(0))
	default:
		value = b.invoke(root, g.Name("nil"), args)
	}
	b.add(g.Return(value, g.Name("true")))
	signature := g.Signature(params)
	signature.Results = g.Fields(g.Field(result, u.syntax(root.result)), g.Field(ok, g.Name("bool")))
	return g.Func(name, signature, b.out...)
}
