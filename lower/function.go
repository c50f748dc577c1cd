package lower

import (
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
	parent *function // the one whose variables it may capture
	nodes  int

	block *Block
	// objects are allocated together, just before the next instruction.
	objects []Object
	pending map[Var]bool

	// values are the variables known to hold values, and learnt those of them
	// for which that is so on the current path only.
	values map[Var]bool
	learnt []Var

	imports  map[binding]Var
	captured []Atom // what the parent passes for Params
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
		pending: map[Var]bool{}, values: map[Var]bool{}, imports: map[binding]Var{},
	}
}

func (f *function) complete(body flat.Expr) {
	f.lower(body, nil)
	f.orderBlocks()
	f.makeFrames()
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
		f.imports[b], f.values[v] = v, f.parent.isValue(outer)
		f.Params, f.captured = append(f.Params, v), append(f.captured, outer)
	}
	return variable(v)
}

func (f *function) isValue(a Atom) bool {
	if a.IsConst() {
		return !a.Word.Lazy()
	}
	return f.values[a.Var]
}

func (f *function) learn(v Var) {
	if !f.values[v] {
		f.values[v], f.learnt = true, append(f.learnt, v)
	}
}

// forget goes back to what was known when learnt had that length.
func (f *function) forget(length int) {
	for _, v := range f.learnt[length:] {
		delete(f.values, v)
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
		f.block.Instrs = append(f.block.Instrs, &Alloc{f.objects})
		for _, o := range f.objects {
			delete(f.pending, o.To)
		}
		f.objects = nil
	}
}

func (f *function) emit(in Instr) {
	f.flush()
	f.block.Instrs = append(f.block.Instrs, in)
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
