package eval

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// A loader turns the blocks of functions into linked instructions.
type loader struct {
	prog  *rt.Program
	funcs []function
	hook  func(Step)
	// mixed says that only the functions that are marked as interpreted are loaded.
	mixed bool

	// The function that is being loaded.
	source *lower.Func
	fn     *function
	blocks []*instr
	frames []rt.ID
}

func newLoader(code *lower.Code) *loader {
	return &loader{
		prog: &rt.Program{
			Shapes: slices.Clone(code.Shapes), Sites: code.Sites,
			Static: code.Static, Constants: code.Constants, Reserve: code.Reserve,
		},
		funcs: make([]function, len(code.Funcs)),
	}
}

func (l *loader) shape(id rt.ID) *rt.Shape { return &l.prog.Shapes[id-rt.FirstID] }

func (l *loader) function(f *lower.Func) {
	fn := &l.funcs[f.Index]
	*fn = function{registers: len(f.Vars) + 1, params: registers(f.Params), reserve: f.Reserve + frameCharge,
		suspensions: f.Suspensions, partial: f.Partial}
	if f.Role == lower.Rule {
		fn.unfoldings = 1
	}
	l.source, l.fn, l.blocks, l.frames = f, fn, make([]*instr, len(f.Blocks)), nil
	for i, b := range slices.Backward(f.Blocks) {
		next := l.end(b.End)
		for _, in := range slices.Backward(b.Instrs) {
			next = l.instr(in, next)
		}
		l.blocks[i] = next
	}
	if fn.start = l.blocks[0]; f.Role == lower.Rule {
		fn.start = l.step(Unfold, f.Span, fn.start, f.Params...)
	}
	entry := f.Entry
	if l.hook != nil { // it is shown the arguments that the function ignores, too
		entry = &lower.Frame{Live: f.Params, Tag: rt.FrameTag(rt.FirstID+rt.ID(len(l.prog.Shapes)), len(f.Params))}
		l.prog.Shapes = append(l.prog.Shapes, rt.Shape{Kind: rt.Frame, Size: 1 + len(f.Params)})
	}
	fn.entry = l.frame(entry, lower.NoVar, fn.start)
	fn.bind(l.prog.Shapes)
}

// register returns the place of a variable. That of NoVar always holds zero.
func register(v lower.Var) int32 { return int32(v) + 1 }

func registers(vs []lower.Var) []int32 {
	rs := make([]int32, len(vs))
	for i, v := range vs {
		rs[i] = register(v)
	}
	return rs
}

func operandOf(a lower.Atom) operand { return operand{register(a.Var), a.Word} }

func operands(atoms []lower.Atom) []operand {
	os := make([]operand, len(atoms))
	for i, a := range atoms {
		os[i] = operandOf(a)
	}
	return os
}

// frame gives a frame the code that assigns its result and goes on at next.
func (l *loader) frame(f *lower.Frame, result lower.Var, next *instr) *frame {
	loaded := &frame{fn: l.fn, tag: f.Tag, live: registers(f.Live), result: register(result), next: next}
	l.shape(f.Tag.ID()).Code, l.frames = loaded.resume, append(l.frames, f.Tag.ID())
	return loaded
}

// step puts a call of the hook, if there is one, before an instruction.
func (l *loader) step(kind StepKind, at source.Span, next *instr, values ...lower.Var) *instr {
	if l.hook == nil {
		return next
	}
	name, hook := l.source.Name, l.hook
	return &instr{op: opHook, next: next, hook: func(m *rt.Machine, regs []rt.Word) {
		step := Step{Span: at, Kind: kind, Func: name, Machine: m}
		for _, v := range values {
			step.Values = append(step.Values, regs[register(v)])
		}
		hook(step)
	}}
}

func (l *loader) instr(in lower.Instr, next *instr) *instr {
	switch in := in.(type) {
	case *lower.Move:
		return &instr{op: opMove, to: register(in.To), a: operandOf(in.From), next: next}
	case *lower.Peek:
		return &instr{op: opPeek, to: register(in.To), a: operand{register: register(in.From)}, next: next}
	case *lower.Alloc:
		alloc := &instr{op: opAlloc, next: next}
		for _, o := range in.Objects {
			alloc.objects = append(alloc.objects, operand{register(o.To), rt.At(len(alloc.args), o.Tag)})
			if alloc.args = append(alloc.args, operands(o.Words)...); o.Tag != rt.Variable {
				alloc.count++
			}
		}
		return alloc
	case *lower.Eval:
		eval := &instr{op: opEval, to: register(in.Var), demands: in.Frame.Demand != nil,
			frame: l.frame(in.Frame, in.Var, next), next: next}
		if next.op == opSwitchTag && next.a.register == eval.to && eval.demands {
			fused := *next
			fused.to, fused.frame = eval.to, eval.frame
			return &fused
		}
		return eval
	case *lower.Call:
		call := l.target(in.Target)
		call.to, call.next = register(in.To), next
		call.demands, call.frame = in.Frame.Demand != nil, l.frame(in.Frame, in.To, next)
		return call
	case *lower.Compute:
		compute := scalar(opCompute, in.Term)
		if compute.to, compute.next = register(in.To), next; in.Frame != nil {
			compute.frame = l.frame(in.Frame, in.To, next)
		}
		return compute
	default:
		panic(fmt.Sprintf("eval: unexpected %T", in))
	}
}

func scalar(op opcode, t *lower.Term) *instr {
	in := &instr{op: op, scalar: t.Op, count: operations(t), a: operandOf(t.Args[0].Atom)}
	if len(t.Args) > 1 {
		in.b = operandOf(t.Args[1].Atom)
	}
	if t.Op.TakesFloats() || t.Op.GivesFloat() {
		loaded := termOf(t)
		in.term = &loaded
	}
	return in
}

func termOf(t *lower.Term) term {
	loaded := term{op: t.Op, leaf: operandOf(t.Atom)}
	for _, arg := range t.Args {
		loaded.args = append(loaded.args, termOf(arg))
	}
	return loaded
}

func operations(t *lower.Term) (n int64) {
	if t.Op == lower.Leaf {
		return 0
	}
	for _, arg := range t.Args {
		n += operations(arg)
	}
	return 1 + n
}

func (l *loader) target(t lower.Target) *instr {
	in := &instr{args: operands(t.Args)}
	switch {
	case t.Func != nil && l.mixed && !t.Func.Interpreted:
		in.op, in.fn = opCompiled, &l.funcs[t.Func.Index]
	case t.Func != nil:
		in.op, in.fn = opCall, &l.funcs[t.Func.Index]
	case t.Primitive != 0:
		in.op, in.id = opPrimitive, t.Primitive
		in.args = append(in.args, operand{}, operand{})
	case len(t.Args) == 2:
		in.op = opApply
	default:
		in.op = opApply2
	}
	return in
}

func (l *loader) end(end lower.End) *instr {
	block := func(b *lower.Block) *instr { return l.blocks[b.Index] }
	switch end := end.(type) {
	case *lower.Return:
		return &instr{op: opReturn, demands: !end.Evaluated, a: operandOf(end.Value)}
	case *lower.TailCall:
		call := l.target(end.Target)
		if call.word = end.Blame; call.op == opCall {
			call.op = opTailCall
		}
		return call
	case *lower.Goto:
		return block(end.To)
	case *lower.Switch:
		return l.step(Select, end.Span, l.selection(end), end.Subject)
	case *lower.Test:
		test := scalar(opTest, end.Term)
		test.next, test.other = block(end.Then), block(end.Else)
		return l.step(Select, end.Span, test)
	case *lower.Try:
		return &instr{op: opTry, scalar: end.Op, to: register(end.To), a: operandOf(end.A), b: operandOf(end.B),
			next: block(end.Then), other: block(end.Else)}
	case *lower.Choose:
		chosen := &instr{op: opChosen,
			next:  l.step(ChooseLeft, end.Frame.Span, block(end.Left)),
			other: l.step(ChooseRight, end.Frame.Span, block(end.Right))}
		return &instr{op: opChoose, frame: l.frame(end.Frame, lower.NoVar, chosen)}
	case *lower.Fail:
		return l.step(Failure, end.Span, &instr{op: opFail, to: end.Site})
	default:
		panic(fmt.Sprintf("eval: unexpected %T", end))
	}
}

// selection indexes the branches for constructors by ID, and sorts those for literals.
func (l *loader) selection(s *lower.Switch) *instr {
	in := &instr{op: [...]opcode{opSwitchTag, opSwitchWord, opSwitchValue}[s.By], a: operand{register: register(s.Subject)}}
	if s.Default != nil {
		in.other = l.blocks[s.Default.Index]
	}
	for _, c := range s.Cases {
		b := branch{word: c.Word, next: l.blocks[c.To.Index]}
		for i, v := range c.Fields {
			if v != lower.NoVar {
				b.loads = append(b.loads, load{register(v), int32(i)})
			}
		}
		in.branches = append(in.branches, b)
	}
	slices.SortStableFunc(in.branches, func(a, b branch) int { return compareBranch(a, b.word) })
	if s.By == lower.ByTag {
		sparse := in.branches
		in.id = sparse[0].word.ID()
		in.branches = slices.Repeat([]branch{{next: in.other}}, int(sparse[len(sparse)-1].word.ID()-in.id)+1)
		for _, b := range slices.Backward(sparse) {
			in.branches[b.word.ID()-in.id] = b
		}
	}
	return in
}
