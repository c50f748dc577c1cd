package lower

import (
	"fmt"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/rt"
)

// orderBlocks lists the blocks that are reached, each after its predecessors.
func (f *function) orderBlocks() {
	var order []*Block
	seen := map[*Block]bool{}
	var visit func(*Block)
	visit = func(b *Block) {
		if !seen[b] {
			seen[b] = true
			for _, next := range slices.Backward(b.Successors()) {
				visit(next)
			}
			order = append(order, b)
		}
	}
	visit(f.Blocks[0])
	slices.Reverse(order)
	for i, b := range order {
		b.Index = i
	}
	f.Blocks = order
}

// A liveSet has the variables that are still needed.
type liveSet map[Var]bool

func (live liveSet) use(atoms ...Atom) {
	for _, a := range atoms {
		if !a.IsConst() {
			live[a.Var] = true
		}
	}
}

func (live liveSet) useTerm(t *Term) {
	if t.Op == Leaf {
		live.use(t.Atom)
	}
	for _, arg := range t.Args {
		live.useTerm(arg)
	}
}

// makeFrames finds what each frame must hold, which is no more than is needed:
// a frame that held the head of a list would keep all of it. It also drops the
// loads that nothing uses, and adds up the allocations.
func (f *function) makeFrames() {
	liveIn := make([]liveSet, len(f.Blocks))
	allocates := make([]int, len(f.Blocks))
	for i, b := range slices.Backward(f.Blocks) {
		live := liveSet{}
		for _, next := range b.Successors() {
			maps.Copy(live, liveIn[next.Index])
			allocates[i] = max(allocates[i], allocates[next.Index])
		}
		f.beforeEnd(b.End, live)
		for _, in := range slices.Backward(b.Instrs) {
			allocates[i] += f.before(in, live)
		}
		liveIn[i] = live
	}
	f.Entry = &Frame{Span: f.Span}
	f.saves(f.Entry, liveIn[0])
	f.Reserve = allocates[0]
	f.code.Reserve = max(f.code.Reserve, f.Reserve)
}

func (f *function) beforeEnd(end End, live liveSet) {
	switch end := end.(type) {
	case *Return:
		live.use(end.Value)
	case *TailCall:
		live.use(end.Args...)
	case *Switch:
		for _, c := range end.Cases {
			for i, v := range c.Fields {
				if !live[v] {
					c.Fields[i] = NoVar
				}
				delete(live, v)
			}
		}
		live[end.Subject] = true
	case *Test:
		live.useTerm(end.Term)
	case *Try:
		delete(live, end.To)
		live.use(end.A, end.B)
	case *Choose:
		f.saves(end.Frame, live)
	case *Goto, *Fail:
	default:
		panic(fmt.Sprintf("lower: unexpected %T", end))
	}
}

// before steps back over an instruction, and returns the words that it allocates.
func (f *function) before(in Instr, live liveSet) int {
	switch in := in.(type) {
	case *Move:
		delete(live, in.To)
		live.use(in.From)
	case *Peek:
		delete(live, in.To)
		live[in.From] = true
	case *Alloc:
		for _, o := range in.Objects {
			live.use(o.Words...)
		}
		for _, o := range in.Objects {
			delete(live, o.To)
		}
		return in.Size()
	case *Eval:
		delete(live, in.Var)
		f.saves(in.Frame, live)
		live[in.Var] = true
	case *Call:
		delete(live, in.To)
		f.saves(in.Frame, live)
		live.use(in.Args...)
	case *Compute:
		if delete(live, in.To); in.Frame != nil {
			f.saves(in.Frame, live)
		}
		if live.useTerm(in.Term); in.Term.Op.GivesFloat() {
			return rt.FloatSize
		}
	default:
		panic(fmt.Sprintf("lower: unexpected %T", in))
	}
	return 0
}

// saves gives a frame its fields and its shape.
func (f *function) saves(frame *Frame, live liveSet) {
	frame.Live = slices.Sorted(maps.Keys(live))
	s := rt.Shape{Kind: rt.Frame, Size: 1 + len(live)}
	at := frame.Span
	if d := frame.Demand; d != nil {
		s.Kind, s.Name, s.Guesses = rt.DemandFrame, d.Operation, d.Guesses
		if !at.InUserCode() {
			at = d.Span
		}
	}
	if f.Role != Wrapper {
		s.Site = f.site(f.Name, at)
	}
	frame.Tag = rt.FrameTag(f.newShape(s), len(live))
}
