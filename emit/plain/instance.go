package plain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// maxCopies bounds the instances of one function, which polymorphic recursion has no end of.
const maxCopies = 32

// A unit is the code that some roots reach. Its functions are methods of one Go type.
type unit struct {
	*forms
	*strategy
	program *flat.Program
	infos   map[flat.QName]*typing.Info
	// receiver names the type, which holds the state of an attempt.
	receiver string
	sums     []*sum
	// polls makes every loop look at a context.
	polls bool

	instances []*instance
	copies    map[flat.QName][]*instance
	// stateful is set if the code needs an rt.Attempt.
	stateful bool

	methods g.Scope
	// queue has the instances that are called, and so become Go functions.
	queue     []*instance
	constants []dst.Decl
	// fronts names the field for each type of list that is prepended to, and fields declares them.
	fronts map[*gotypes.Type]string
	fields []*dst.Field
}

// An instance is a function at one type.
type instance struct {
	*flat.Func
	info   *typing.Info
	index  int
	types  map[flat.TVar]*gotypes.Type
	result *gotypes.Type
	calls  []*call
	sites  map[*flat.Call]*call

	// appends says that it adds its result, a list, to a buffer.
	appends bool
	// loop has the instances that share its Go function, and jump to each other.
	loop []*instance
	// nests says that it may call itself, and counts that it takes the depth of calls.
	nests, counts bool
	// joins says that its loop has several entrances, or leads to one that has.
	joins, isRoot bool
	size, frame   int
	goName        string
}

type call struct {
	to *instance
	// tail says that the callee's result is all, or the rest, of the caller's.
	tail, jumps bool
}

func newUnit(p *flat.Program, forms *forms, receiver string) *unit {
	u := &unit{
		forms: forms, receiver: receiver, infos: map[flat.QName]*typing.Info{},
		copies: map[flat.QName][]*instance{}, methods: g.NewScope(), fronts: map[*gotypes.Type]string{},
	}
	p, faults := typing.Infer(p, erased)
	if len(faults) > 0 {
		decline()
	}
	funcs, isData := slices.Clone(p.Funcs), map[*flat.Local]bool{}
	for i, f := range funcs {
		if f.Body == nil {
			continue
		}
		info, fault := typing.Of(p, f, erased)
		if fault != nil {
			decline()
		}
		funcs[i], u.infos[f.Name] = info.Func, info
		classify := func(x *flat.Local) { isData[x] = !isScalar(info.Local(x)) }
		for _, x := range f.Params {
			classify(x)
		}
		flat.Walk(info.Func.Body, func(e flat.Expr) { flat.Binders(e, classify) })
	}
	u.program = p.WithFuncs(funcs)
	u.strategy = newStrategy(analysis.NewGraph(u.program), func(x *flat.Local) bool { return isData[x] })
	return u
}

var erased = typing.Options{Erased: true}

func isScalar(t flat.Type) bool {
	c, ok := t.(*flat.TCons)
	return ok && c.Name.Module == "Prelude" && slices.Contains([]string{"Int", "Float", "Char", "Bool"}, c.Name.Name)
}

// root returns the instance of a function without type variables that is called from outside.
func (u *unit) root(name flat.QName, params []*gotypes.Type, result *gotypes.Type) *instance {
	in := u.instance(name, nil)
	if in.result != result || !slices.EqualFunc(in.Params, params, func(x *flat.Local, t *gotypes.Type) bool { return u.local(in, x) == t }) {
		decline()
	}
	in.isRoot = true
	return in
}

func (u *unit) instance(name flat.QName, types map[flat.TVar]*gotypes.Type) *instance {
	if i := slices.IndexFunc(u.copies[name], func(in *instance) bool { return maps.Equal(in.types, types) }); i >= 0 {
		return u.copies[name][i]
	}
	if len(u.copies[name]) == maxCopies {
		decline()
	}
	in := &instance{Func: u.program.Func(name), info: u.infos[name], index: len(u.instances), types: types, sites: map[*flat.Call]*call{}}
	u.instances, u.copies[name] = append(u.instances, in), append(u.copies[name], in)
	in.result, in.size = u.typeOf(in, in.Body), codeSize(in.Body)
	u.findCalls(in, in.Body, true)
	return in
}

// form returns a type within an instance. Nothing depends on a variable that it leaves open.
func (u *unit) form(in *instance, t flat.Type) *gotypes.Type {
	return u.table.Of(t, func(v flat.TVar) *gotypes.Type {
		if known := in.types[v]; known != nil {
			return known
		}
		return u.table.Basic(gotypes.Tuple)
	})
}

func (u *unit) typeOf(in *instance, e flat.Expr) *gotypes.Type  { return u.form(in, in.info.Type(e)) }
func (u *unit) local(in *instance, x *flat.Local) *gotypes.Type { return u.form(in, in.info.Local(x)) }

func isList(t *gotypes.Type) bool { return t.Kind == gotypes.List || t.Kind == gotypes.String }

// builds reports whether e adds to a buffer. A list that is no constant has such a cell.
func builds(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	if ok && c.Name == flat.Cons {
		return !is(c.Args[1], flat.Cons) && !is(c.Args[1], flat.Nil) || !isConstant(c.Args[0])
	}
	return ok && (c.Name == concat || shows[c.Name] != "")
}

func (u *unit) findCalls(in *instance, e flat.Expr, tail bool) {
	// Of these forms, the parts from this one on are in tail position.
	firstTail := 1
	if c, ok := e.(*flat.Call); ok {
		in.appends = in.appends || tail && builds(c)
		tail = tail && (u.callee(c) != nil || c.Name == flat.Cons || c.Name == concat)
		if u.callee(c) != nil {
			types := map[flat.TVar]*gotypes.Type{}
			for v, t := range in.info.Instance(c) {
				types[v] = u.form(in, t)
			}
			in.sites[c] = &call{tail: tail}
			in.calls = append(in.calls, in.sites[c])
			in.sites[c].to, tail = u.instance(c.Name, types), false
		}
	}
	flat.Children(e, func(child flat.Expr) {
		u.findCalls(in, child, tail && firstTail <= 0)
		firstTail--
	})
}

// method returns the name of the Go function for an instance, which is then written.
func (u *unit) method(in *instance) string {
	if in.goName == "" {
		in.goName, u.queue = u.methods.Fresh(stem(in)), append(u.queue, in)
	}
	return in.goName
}

func (in *instance) isSums() bool { return in.Name.Module == own }

func stem(in *instance) string {
	if in.isSums() {
		return "sums"
	}
	return g.Camel(in.Name.Name, "operator")
}

// describe says which Curry function an instance comes from.
func (u *unit) describe(in *instance) string {
	if in.isSums() {
		return "computes the sums over a list, all in one loop."
	}
	// The code for a field or a derived method has the place of its type, which says less.
	inRule := func(at source.Span) bool {
		return g.Place(at) != "" && !slices.ContainsFunc(u.program.Types, func(t *flat.TypeDecl) bool {
			return t.File == at.File && slices.ContainsFunc(t.Constructors, func(c *flat.Constructor) bool {
				return t.Start <= at.Start && at.Start < max(t.End, c.End)
			})
		})
	}
	at := in.Span
	if !inRule(at) {
		exists(in.Body, func(e flat.Expr) bool {
			if inRule(e.Pos()) || g.Place(at) == "" {
				at = e.Pos()
			}
			return inRule(at)
		})
	}
	return fmt.Sprintf("is the function %s, from %s.", in.Name.Name, cmp.Or(g.Place(at), "the library"))
}
