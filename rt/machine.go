// Package rt is the machine that runs Curry: heap, collector, search,
// unification, residuation and the primitives. The interpreter and emitted Go
// both run on it. It needs the standard library alone.
//
// Values are tagged words ([Word]) in a private heap. Code runs on Go's stack
// and returns a head normal form. Whenever the machine needs the continuation
// (to collect, to make a choice, to switch threads, or because the stack is
// deep), the code unwinds: it returns zero, and each caller in turn saves its
// live variables in a frame on the heap ([Machine.Save3]). The main loop then
// does what was asked, and resumes the frames one by one. So the heap moves
// only while Go's stack is empty, and recursion is bounded by memory alone.
//
// One test guards both stack and heap. Code is passed a limit, lowers it by the
// words that it may allocate and by a charge for its Go frame, and unwinds if
// the top of the heap has passed it.
//
// Frames are immutable, so a choice point or a thread is just a frame. A change
// to a cell that is older than the newest choice point, or than the last
// collection, goes on the trail, which also serves as the remembered set.
//
// It is a part of curryspec's implementation, not an API for other programs.
package rt

import "unsafe"

// FrameCharge is what a call lowers the limit by, besides what it allocates. It
// reserves a frame for Save6, one for an update, and a Tick.
const FrameCharge = 10

// Resumed is the limit that the code of a frame is passed. Every heap exceeds
// it, so the test on entering a function also tells a call from a resumption.
const Resumed = -1 << 30

// maxWindow bounds the words between two visits to the main loop, and so Go's stack.
const maxWindow = 1 << 19

// A Machine evaluates one goal at a time. It is not safe for concurrent use.
type Machine struct {
	base        unsafe.Pointer // of heap
	hp          int            // the next free word
	barrier     Word           // changes to cells below it are trailed
	force, code *codeTable
	trail       []change

	// Frame, Value and Window are for code that is resumed: its frame, what is
	// returned to that, and its limit.
	Frame, Value Word
	Window       int

	pace Word // of the producer that is running ahead

	k      Word    // the continuation beneath Go's stack
	signal request // why code unwinds
	link   int     // the slot that is to hold the next frame saved
	last   Word    // the frame saved last

	choices []choice
	forks   []int // the slots that hold the frames of attempts, innermost first
	threads
	stepwise bool // choices are reported, not made; see steps.go
	trials   []trial
	found    []term // the values of the trials
	credit   int    // further fuel for the next

	// A round of the main loop costs a unit of fuel, which is the machine's clock.
	fuel          int // left until the clock shows due
	due, nextPoll int64
	quantum       int // polls until a pause, if positive

	failure   int32 // the site that failed last, or one of the fail constants
	err       *Error
	suspended *Error // the first branch that waits for ever
	woken     Word
	variables int // counts the free variables that normalization meets

	// Counts is the work done so far.
	Counts Counts
	// Locals, up to LocalsTop, has the variables of the interpreter's calls on Go's stack.
	Locals    []Word
	LocalsTop int

	space
	code2    []Code2
	kinds    []Kind
	prog     *Program
	world    *world
	hosts    []host
	lastHost int    // no host object is above it
	roots    []Word // only grows, while a search tree is in use
	queue    [2]Word
	memo     memo
	knownUses

	scratch    []Word
	goal       goal
	bridge     Bridge
	arithmetic arithmetic
}

// Counts are the cost counters. Emitted Go keeps only some of them.
type Counts struct {
	Unfoldings, Selects, Cells, Applies, Choices, Prims int64
}

func (c *Counts) add(d Counts) {
	c.Unfoldings += d.Unfoldings
	c.Selects += d.Selects
	c.Cells += d.Cells
	c.Applies += d.Applies
	c.Choices += d.Choices
	c.Prims += d.Prims
}

// A request says what the main loop is to do when Go's stack has unwound.
type request uint8

const (
	sigBacktrack request = iota // fail, with a choice point to go back to; frames are not saved
	sigFail                     // fail for good; the frames tell where
	sigRaise                    // raise err
	sigReturn                   // return Value to the frames
	sigChoose                   // return False, and on backtracking True
	sigOffer                    // return Value past the innermost frame, and on backtracking True to that
	sigWait                     // wait until the cell Value is evaluated
	sigWake                     // run the threads woken, then return Value
	sigCommit                   // close the open choice points, then return Value
	sigSwitch                   // the thread has ended
	sigSuspend                  // the branch waits for ever
	sigGiveUp                   // trials cannot go on
	sigDone                     // Value is a value of the goal
)

// An event is why the main loop has stopped.
type event uint8

const (
	running   event = iota
	found           // Value is a value
	exhausted       // there is no further value
	raised          // see err
	forked          // stepwise: the continuation wants a choice for Value
	paused          // stepwise: Value is yet to be returned
)

// The fuel between two polls, and what a window or a collection costs of it.
const (
	pollFuel   = 1 << 12
	windowFuel = 1 << 6
)

// firstFrame is the slot that holds the innermost frame while code unwinds.
const firstFrame = 1

// run returns v to the continuation and goes on until something is to be
// reported. With the zero word it starts by acting on the signal.
func (m *Machine) run(v Word) event {
	for {
		if v == 0 {
			var e event
			if m.signal == sigBacktrack {
				v = m.backtrack()
			} else if v, e = m.dispatch(); e != running {
				return e
			}
			continue
		}
		if m.fuel--; m.fuel < 0 || m.hp > m.limit {
			m.Value = v
			if e := m.attend(); e != running {
				return e
			}
			v = m.Value
		}
		for m.Updates() {
			m.Settle(v)
		}
		k := m.k
		m.Window = min(m.hp+m.window, m.end)
		if v.Lazy() && m.kinds[k.ID()] == DemandFrame {
			m.k = k
			v = m.demand(v)
			continue
		}
		m.k, m.Frame, m.Value = m.Field(k, 0), k, v
		v = m.code[k.ID()](m, Resumed, k, v)
	}
}

// dispatch acts on the signal. It returns what the continuation is to get, or
// zero if there is a new signal.
func (m *Machine) dispatch() (Word, event) {
	m.seal()
	switch m.signal {
	case sigReturn:
		return m.Value, running
	case sigChoose:
		if m.stepwise {
			return 0, forked
		}
		return m.choose(m.Value), running
	case sigOffer:
		m.pushChoice(m.k, Unit)
		m.k = m.Field(m.k, 0)
		return m.Value, running
	case sigWait:
		if m.needsItself(m.Value) {
			return m.Fail(failBlackHole), running
		}
		return m.wait(m.Value), running
	case sigWake:
		return m.wake(m.Value), running
	case sigSwitch:
		return m.nextThread(), running
	case sigSuspend:
		return m.Fail(failSuspended), running
	case sigCommit:
		return m.commit(m.Value), running
	case sigFail:
		if v := m.catchFailure(); v != 0 {
			return v, running
		}
		return 0, exhausted
	case sigGiveUp:
		return m.giveUp(0, noTrial), running
	case sigRaise:
		if len(m.trials) > 0 {
			return m.giveUp(0, noTrial), running
		}
		if v := m.catchError(); v != 0 {
			return v, running
		}
		return 0, raised
	default:
		return 0, found
	}
}

// attend collects if that is due, and looks at the world outside.
func (m *Machine) attend() event {
	if m.hp > m.limit {
		m.collect()
		m.fuel -= windowFuel
	}
	if m.err == nil {
		m.expireTrials()
	}
	pause := false
	if m.err == nil && m.now() > m.nextPoll {
		m.nextPoll, m.err = m.now()+pollFuel, m.world.poll()
		m.quantum--
		pause = m.quantum == 0
	}
	switch m.refuel(); {
	case m.err != nil:
		return raised
	case pause:
		return paused
	default:
		return running
	}
}

// now returns the fuel that has been used.
func (m *Machine) now() int64 { return m.due - int64(m.fuel) }

// refuel gives the main loop fuel until something is due.
func (m *Machine) refuel() {
	now := m.now()
	if m.due = m.nextPoll; len(m.trials) > 0 {
		m.due = min(m.due, m.trials[len(m.trials)-1].deadline)
	}
	m.fuel = int(m.due - now)
}

// demand deals with a cell that is returned to a frame which needs a value.
func (m *Machine) demand(x Word) Word {
	if !m.isUnbound(x) {
		return m.Force(m.Window, x)
	}
	switch guesses := m.prog.shapes[m.k.ID()].Guesses; len(guesses) {
	case 0:
		return m.wait(x)
	case 1:
		return m.guess(x, guesses[0])
	default:
		return m.unwind(sigChoose, x)
	}
}
