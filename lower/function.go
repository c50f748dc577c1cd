package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// maxNodes is how many nodes of FlatCurry go into one function. Go's compiler
// takes more than linear time for a function.
const maxNodes = 300

// A function is a Func under construction.
type function struct {
	*lowerer
	*Func
	parent  *function // the one whose variables it may capture
	nodes   int
	failsAt int32 // see callee

	block *Block
	// objects are allocated together, just before the next instruction.
	objects []Object
	pending map[Var]bool
	// awaited counts the variables of lets that have been used, and are not built yet.
	awaited int
	// untouched has the cells that were built after the last evaluation.
	untouched map[Var]bool

	// known has what is known of variables, and learnt undoes what holds on the current path only.
	known  map[Var]knowledge
	learnt []fact

	imports  map[binding]Var
	captured []Atom // what the parent passes for Params
}

// knowledge grows along a path.
type knowledge uint8

const (
	unknown   knowledge = iota
	evaluated           // a value, so no free variable
	integer             // a value that has met a demand for an integer
	small               // a small integer
)

type fact struct {
	v     Var
	known knowledge
}

// result returns what is known of a word that has met a demand, which may be nil.
func (d *Demand) result() knowledge {
	switch {
	case d == nil:
		return unknown
	case d.Integer:
		return integer
	default:
		return evaluated
	}
}

// A binding says where a variable of FlatCurry lives.
type binding struct {
	owner *function
	atom  Atom
	// open marks a variable of a let whose value has not been built yet.
	open bool
}

func (l *lowerer) start(fn *Func, parent *function) *function {
	fn.Blocks = []*Block{{}}
	return &function{
		lowerer: l, Func: fn, parent: parent, block: fn.Blocks[0],
		pending: map[Var]bool{}, untouched: map[Var]bool{}, known: map[Var]knowledge{}, imports: map[binding]Var{},
	}
}

func (f *function) complete(body flat.Expr) {
	f.lower(body, nil)
	f.orderBlocks()
	f.makeFrames()
	f.Unboxed = unboxedFloats(f.Func)
}

// lift makes e a function of its free variables, and returns those.
func (f *function) lift(e flat.Expr, role Role) (*Func, []Atom) {
	fn := &Func{Span: e.Pos(), Name: f.Name, Role: role}
	f.add(fn)
	inner := f.start(fn, f)
	inner.complete(e)
	return fn, inner.captured
}

// spend counts a node, and reports whether the function has room for it.
func (f *function) spend() bool {
	f.nodes++
	return f.nodes <= maxNodes
}

func (f *function) newVar(name string) Var {
	f.Vars = append(f.Vars, name)
	return Var(len(f.Vars) - 1)
}

func (f *function) bind(x *flat.Local, a Atom) {
	if !a.IsConst() && f.Vars[a.Var] == "" {
		f.Vars[a.Var] = x.Name
	}
	f.env[x] = binding{owner: f, atom: a}
}

func (f *function) lookup(x *flat.Local) Atom {
	b := f.env[x]
	if b.open && b.atom.IsConst() { // the first use ahead of its binding
		b.atom = variable(b.owner.newVar(x.Name))
		b.owner.pending[b.atom.Var] = true
		b.owner.awaited++
		f.env[x] = b
	}
	return f.capture(binding{owner: b.owner, atom: b.atom})
}

// capture makes a variable of an enclosing function a parameter.
func (f *function) capture(b binding) Atom {
	if b.owner == f || b.atom.IsConst() {
		return b.atom
	}
	v, ok := f.imports[b]
	if !ok {
		outer := f.parent.capture(b)
		v = f.newVar(f.parent.Vars[outer.Var])
		f.imports[b], f.known[v] = v, min(f.parent.knows(outer), evaluated)
		f.Params, f.captured = append(f.Params, v), append(f.captured, outer)
	}
	return variable(v)
}

func (f *function) knows(a Atom) knowledge {
	switch {
	case !a.IsConst():
		return f.known[a.Var]
	case a.Word.IsSmall():
		return small
	case a.Word.Lazy():
		return unknown
	default:
		return evaluated
	}
}

func (f *function) isValue(a Atom) bool { return f.knows(a) >= evaluated }

func (f *function) learn(v Var, k knowledge) {
	if k > f.known[v] {
		f.learnt = append(f.learnt, fact{v, f.known[v]})
		f.known[v] = k
	}
}

// forget goes back to what was known when learnt had that length.
func (f *function) forget(length int) {
	for _, before := range slices.Backward(f.learnt[length:]) {
		f.known[before.v] = before.known
	}
	f.learnt = f.learnt[:length]
}

func (f *function) inVar(a Atom) Var {
	if !a.IsConst() {
		return a.Var
	}
	v := f.newVar("")
	f.emit(&Move{v, a})
	return v
}

func (f *function) flush() {
	if len(f.objects) > 0 {
		f.block.Instrs = append(f.block.Instrs, &Alloc{Objects: f.objects})
		for _, o := range f.objects {
			delete(f.pending, o.To)
		}
		f.objects = nil
	}
}

func (f *function) emit(in Instr) {
	f.flush()
	f.block.Instrs = append(f.block.Instrs, in)
	switch in.(type) {
	case *Call, *Eval:
		clear(f.untouched)
	}
}

// finish ends the current block. What is emitted before another begins is never reached.
func (f *function) finish(end End) {
	f.flush()
	f.block.End, f.block = end, &Block{}
}

func (f *function) fail(at source.Span) { f.finish(&Fail{at, f.site(f.Name, at)}) }

// blame returns the tag of a frame that is there for its place alone.
func (f *function) blame(at source.Span) rt.Word {
	return rt.FrameTag(f.newShape(rt.Shape{Kind: rt.Frame, Size: 1, Site: f.site(f.Name, at)}), 0)
}
