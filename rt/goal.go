package rt

import (
	"context"
	"io"
)

// A Search is a search strategy.
type Search uint8

// The strategies. Fair is breadth-first with short turns for branches that make no choice.
const (
	DepthFirst Search = iota
	BreadthFirst
	Fair
)

// Options say what a machine sees of the world. The zero value gives it no
// input and discards its output.
type Options struct {
	// Name and Args are those of the program.
	Name           string
	Args           []string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// MaxMemory is in bytes. Zero is half of what the computer has.
	MaxMemory int64
	// Stress makes the machine unwind and collect at every chance.
	Stress bool
	// Probe is the code of the primitive [ProbeName].
	Probe func(m *Machine, n int, list Word) Word
}

// world is what a machine shares with its capsules.
type world struct {
	Options
	streams
	packedTexts
	ctx     context.Context
	idle    []*Machine
	transit term
	nesting int

	// Observers record only if there will be a report.
	reports      bool
	observations []observation
	variables    int // how many of them have a name
}

// poll reports a reason to stop. It also keeps output from lying in the buffer for long.
func (w *world) poll() *Error {
	if err := w.ctx.Err(); err != nil {
		return aborted(err)
	}
	if err := w.flushStdout(); err != nil {
		return err.(*Error)
	}
	return nil
}

// goal is the state of the search for a machine's values.
type goal struct {
	search Search
	start  Word // what the continuation gets first; zero once it has
}

func newMachine(p *Program, w *world) *Machine {
	m := &Machine{prog: p, world: w, force: tableOf(p.force), code: tableOf(p.code), code2: p.code2, kinds: p.kinds}
	m.budget = w.MaxMemory
	m.reset()
	return m
}

// NewMachine returns a machine that stops soon after the context ends.
func (p *Program) NewMachine(ctx context.Context, o Options) *Machine {
	p.prepare()
	if o.MaxMemory <= 0 {
		o.MaxMemory = defaultMemory()
	}
	return newMachine(p, &world{Options: o, ctx: ctx})
}

// Acquire returns a machine with the zero options from the program's pool. It
// may be called from many goroutines. See [Machine.Release].
func (p *Program) Acquire(ctx context.Context) *Machine {
	m, ok := p.idle.Get().(*Machine)
	if !ok {
		return p.NewMachine(ctx, Options{})
	}
	m.world.ctx = ctx
	return m
}

// Release returns an acquired machine to the pool, whatever its search has reached.
func (m *Machine) Release() {
	if m.world.closeStreams() == nil && (m.err == nil || m.err.Ending == Raised) {
		m.reset()
		m.world.ctx = nil
		m.prog.idle.Put(m)
	}
}

// reset gives up the goal. Top-level constants keep their values, unless an
// error may have cut one short.
func (m *Machine) reset() {
	keep := m.touched && m.err == nil && !m.stepwise
	if keep && len(m.choices) > 0 {
		m.undo(m.choices[0].trail)
	}
	m.cut(0)
	m.k, m.Value, m.threads, m.queue = Nil, Nil, threads{ready: Nil}, [2]Word{Nil, Nil}
	m.forks, m.LocalsTop = m.forks[:0], 0
	m.link, m.last, m.quantum = firstFrame, 0, 0
	m.trials, m.found, m.credit = m.trials[:0], m.found[:0], 0
	m.fuel, m.due, m.nextPoll = pollFuel, pollFuel, pollFuel
	m.stepwise, m.err, m.suspended, m.failure = false, nil, nil, 0
	m.roots, m.rootsSeen, m.memo = m.roots[:0], 0, memo{}
	if !keep {
		m.hp = 0
		m.dropHosts()
		m.trail = m.trail[:0]
		m.clearHeap()
	}
}

// Start begins the search for the normal forms of an expression. The machine
// must be new. Until [Machine.Next] is called, nothing on the heap moves.
func (m *Machine) Start(x Word, search Search) {
	m.push(idDone)
	m.push(idResult, x)
	m.push(idDeep)
	m.goal = goal{search: search, start: x}
	if search != DepthFirst {
		m.stepwise, m.Value = true, x
		m.enqueue(m.branch(), resumed)
	}
}

// StartAction is Start for an action, whose one value is Unit.
func (m *Machine) StartAction(action Word) {
	m.push(idDone)
	m.push(idCommit)
	m.push(idPerform, inMain)
	m.goal = goal{start: action}
}

// next runs to the next value.
func (m *Machine) next() event {
	start := m.goal.start
	m.goal.start = 0
	switch {
	case m.goal.search == Fair:
		return m.breadthFirst(fairTurn)
	case m.goal.search == BreadthFirst:
		return m.breadthFirst(breadthFirstTurn)
	case start != 0:
		return m.run(start)
	case len(m.choices) == 0:
		return exhausted
	default:
		return m.run(m.Fail(0))
	}
}

// Next returns the next value, which is valid until the next call. After the
// last, the error is one with the ending NoValue, or Suspended if a branch was.
// The machine cannot go on after an error.
func (m *Machine) Next() (value Word, err *Error) {
	defer func() {
		// Running out of memory in the middle of an allocation is a panic.
		if r := recover(); r != nil {
			var ok bool
			if m.err, ok = r.(*Error); !ok {
				panic(r)
			}
			value, err = 0, m.err
		}
	}()
	switch m.next() {
	case found:
		m.noteValue()
		return m.Deref(m.Value), nil
	case raised:
		return 0, m.err
	}
	if m.suspended != nil {
		return 0, m.suspended
	}
	return 0, m.lastFailure()
}
