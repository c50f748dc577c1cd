package eval

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// frameCharge is what a call lowers the limit by. Go's frames are larger here than in emitted code.
const frameCharge = 4 * rt.FrameCharge

type function struct {
	start      *instr
	registers  int
	params     []int32
	reserve    int
	unfoldings int64 // what a call counts for
	entry      *frame

	suspensions []rt.ID
	partial     rt.ID

	// In an executable, a function has Go code, or gets its instructions when it is first called.
	compiled Compiled
	decode   func()
}

// A frame is a point at which a function can be resumed.
type frame struct {
	fn     *function
	tag    rt.Word
	live   []int32
	result int32
	next   *instr
}

// An operand is a register or a constant. The other half is zero, so reading one takes no test.
type operand struct {
	register int32
	word     rt.Word
}

func (o operand) in(regs []rt.Word) rt.Word { return regs[o.register] | o.word }

type opcode uint8

const (
	opMove opcode = iota
	opPeek
	opAlloc
	opEval
	opCall
	opTailCall
	opCompiled // this and the next three are tail calls if they have no frame
	opApply
	opApply2
	opPrimitive
	opCompute
	opReturn
	opSwitchTag
	opSwitchWord
	opSwitchValue
	opTest
	opTry
	opChoose
	opChosen
	opFail
	opHook
)

type instr struct {
	op          opcode
	scalar      lower.Op
	demands     bool
	to          int32
	next, other *instr
	a, b        operand
	args        []operand
	objects     []operand // where each goes, and its tag at its offset
	branches    []branch
	id          rt.ID // of a primitive, or of the first branch
	count       int64
	word        rt.Word // the frame to blame
	fn          *function
	frame       *frame
	term        *term // of an operation on floats
	hook        func(*rt.Machine, []rt.Word)
}

type branch struct {
	word  rt.Word
	loads []load
	next  *instr
}

type load struct{ to, field int32 }

func compareBranch(b branch, w rt.Word) int { return cmp.Compare(b.word, w) }

// run runs a function from an instruction on or, if that is nil, calls it. The
// registers start at base in the machine's space for them.
func run(m *rt.Machine, outer int, fn *function, regs []rt.Word, base int, in *instr) (result rt.Word) {
	var blame rt.Word
	lim := outer - fn.reserve
enter:
	if in == nil {
		if fn.start == nil {
			fn.decode()
		}
		if m.Counts.Unfoldings += fn.unfoldings; m.Exceeds(lim) {
			result = fn.entry.save(m, m.Yield(), regs)
			goto leave
		}
		in = fn.start
	}
	for {
		switch in.op {
		case opMove:
			regs[in.to] = in.a.in(regs)
		case opPeek:
			regs[in.to] = m.Peek(in.a.in(regs))
		case opAlloc:
			words, at := m.AllocLarge(len(in.args))
			for _, o := range in.objects {
				regs[o.register] = at + o.word
			}
			for i, o := range in.args {
				words[i] = o.in(regs)
			}
			m.Counts.Cells += in.count
		case opEval:
			if result = regs[in.to]; result.Lazy() {
				value := m.Field(result, 0)
				if value.Lazy() {
					result = m.Force(lim, result)
					goto called
				}
				regs[in.to] = value
			}
		case opCall:
			m.Tick()
			top := m.LocalsTop
			callee := in.fn.registersAt(m, top)
			for i, o := range in.args {
				callee[in.fn.params[i]] = o.in(regs)
			}
			result = run(m, lim, in.fn, callee, top, nil)
			goto called
		case opTailCall:
			// The callee's registers follow these. Once there are many, they start at base again.
			fn, blame = in.fn, cmp.Or(in.word, blame)
			at := m.LocalsTop
			if at-len(regs)-base >= fn.registers {
				at = base
			}
			callee := fn.registersAt(m, at)
			for i, o := range in.args {
				callee[fn.params[i]] = o.in(regs)
			}
			outer-- // so that a loop that allocates nothing gets to the main loop too
			regs, lim, in = callee, outer-fn.reserve, nil
			goto enter
		case opCompiled:
			top := m.LocalsTop
			args := in.fn.registersAt(m, top)[1:]
			for i, o := range in.args {
				args[i] = o.in(regs)
			}
			m.LocalsTop = top // the callee reads them at once
			result = in.fn.compiled(m, lim, args)
			goto called
		case opApply:
			m.Counts.Applies++
			result = m.Apply(lim, in.args[0].in(regs), in.args[1].in(regs))
			goto called
		case opApply2:
			m.Counts.Applies += 2
			result = m.Apply2(lim, in.args[0].in(regs), in.args[1].in(regs), in.args[2].in(regs))
			goto called
		case opPrimitive:
			m.Counts.Prims++
			result = m.Primitive(in.id, lim, in.args[0].in(regs), in.args[1].in(regs))
			goto called
		case opCompute:
			m.Counts.Prims += in.count
			if result = compute(m, in, regs); result == 0 {
				result = in.frame.save(m, 0, regs)
				goto leave
			}
			regs[in.to] = result
		case opReturn:
			if result = in.a.in(regs); in.demands {
				result = m.Eval(lim, result)
			}
			goto leave
		case opSwitchTag:
			subject := m.Peek(regs[in.a.register])
			if subject.Lazy() && in.frame != nil { // the evaluation of the subject is a part of this instruction
				if subject = m.Force(lim, regs[in.to]); subject.Lazy() {
					result = in.frame.save(m, subject, regs)
					goto leave
				}
			}
			regs[in.a.register] = subject
			m.Counts.Selects++
			i := subject.ID() - in.id
			if uint(i) >= uint(len(in.branches)) {
				in = in.other
				continue
			}
			b := &in.branches[i]
			for _, l := range b.loads {
				regs[l.to] = m.Field(subject, int(l.field))
			}
			in = b.next
			continue
		case opSwitchWord, opSwitchValue:
			m.Counts.Selects++
			in = in.literalBranch(m, regs[in.a.register])
			continue
		case opTest:
			m.Counts.Selects++
			if m.Counts.Prims += in.count; !holds(m, in, regs) {
				in = in.other
				continue
			}
		case opTry:
			var ok bool
			if regs[in.to], ok = try(in.scalar, in.a.in(regs), in.b.in(regs)); !ok {
				in = in.other
				continue
			}
		case opChoose:
			result = in.frame.save(m, m.Choose(), regs)
			goto leave
		case opChosen:
			if m.Value == rt.True {
				in = in.other
				continue
			}
		case opFail:
			result = m.Fail(in.to)
			goto leave
		case opHook:
			in.hook(m, regs)
		}
		in = in.next
		continue

	called:
		if in.frame == nil {
			blame = cmp.Or(in.word, blame)
			goto leave
		}
		if result.Lazy() && (result == 0 || in.demands) {
			result = in.frame.save(m, result, regs)
			goto leave
		}
		regs[in.to], in = result, in.next
	}
leave:
	if m.LocalsTop = base; blame != 0 {
		return m.Via(result, blame)
	}
	return result
}

func (in *instr) literalBranch(m *rt.Machine, subject rt.Word) *instr {
	i, found := slices.BinarySearchFunc(in.branches, subject, compareBranch)
	if !found && in.op == opSwitchValue {
		i = slices.IndexFunc(in.branches, func(b branch) bool { return m.Same(b.word, subject) })
		found = i >= 0
	}
	if !found {
		return in.other
	}
	return in.branches[i].next
}
