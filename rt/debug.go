package rt

// A register is a small integer that belongs to a branch of the search:
// backtracking restores it. Registers are cells before the static data, so a
// program that sets none pays nothing for them.
type register = Word

const (
	observerRegister register = 2<<indexShift | holeTag // the branch's latest observation
	probeRegister    register = 3<<indexShift | holeTag // see [Machine.BranchState]
)

func (m *Machine) get(r register) int64    { return m.Field(r, 0).Int() }
func (m *Machine) set(r register, n int64) { m.write(r, Small(n)) }

// ProbeName is the name of a primitive of two arguments, a small integer and a
// list that is built already. It calls [Options.Probe], and evaluates nothing.
const ProbeName = "Curryspec.Trace.probe"

func init() { provide(debugPrimitives) }

func debugPrimitives() []Primitive {
	return []Primitive{
		{"Debug.Observe.prim_observe", observe},
		{ProbeName, func(m *Machine, _ int, n, list Word) Word {
			return m.world.Probe(m, m.Deref(n).int(), list)
		}},
	}
}

// BranchState returns what [Machine.SetBranchState] was last given on the way to
// this branch, or zero. An encapsulated search starts with the state outside.
func (m *Machine) BranchState() int64 { return m.get(probeRegister) }

// SetBranchState sets a number between MinSmall and MaxSmall.
func (m *Machine) SetBranchState(n int64) { m.set(probeRegister, n) }

// inherit gives a new machine the registers of the one that encapsulates it.
func (m *Machine) inherit(outer *Machine) {
	m.heap[observerRegister.index()] = outer.Field(observerRegister, 0)
	m.heap[probeRegister.index()] = outer.Field(probeRegister, 0)
}

// Flush writes the program's buffered output. An error is reported by the next write.
func (m *Machine) Flush() { _ = m.world.flushStdout() }

// Exit is for a probe to return. It ends the run as "exitWith 0" would.
func (m *Machine) Exit() Word { return m.throw(&Error{Ending: Exited}) }

// Nesting returns how many encapsulated searches are running.
func (m *Machine) Nesting() int { return m.world.nesting }

// MaxRemembered is how many variables a machine remembers for a debugger.
const MaxRemembered = 256

// A memo has the free variables that a debugger has seen last. It is a ring.
type memo struct {
	variables []Word
	numbers   []int
	next      int
}

// Remember keeps a free variable under a number, in place of the oldest if there are too many.
func (m *Machine) Remember(x Word, number int) {
	if r := &m.memo; len(r.variables) < MaxRemembered {
		r.variables, r.numbers = append(r.variables, x), append(r.numbers, number)
	} else {
		r.variables[r.next], r.numbers[r.next] = x, number
		r.next = (r.next + 1) % MaxRemembered
	}
	m.keepHeap()
}

// Remembered yields the number of each remembered variable, the oldest first,
// and what the variable stands for in this branch.
func (m *Machine) Remembered(yield func(int, Word) bool) {
	r := &m.memo
	for i := range r.variables {
		if at := (r.next + i) % len(r.variables); !yield(r.numbers[at], m.Deref(r.variables[at])) {
			return
		}
	}
}
