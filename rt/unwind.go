package rt

import "unsafe"

// Code that unwinds saves its frames from the innermost outwards. Each is linked
// to the one saved before, and seal links the last to the continuation.

// unwind starts to unwind.
func (m *Machine) unwind(s request, v Word) Word {
	m.signal, m.Value = s, v
	return 0
}

// Exceeds reports whether code with the limit lim must unwind before it starts.
func (m *Machine) Exceeds(lim int) bool { return m.hp > lim }

// Tick takes one word of heap, which FrameCharge has reserved. A recursion that
// is shallow and allocates nothing, such as that of fib, then exceeds its limit too,
// so that the main loop gets to poll the context.
func (m *Machine) Tick() { m.hp++ }

// Halve returns the limit for an application in tail position. Go keeps a chain of
// continuations on its stack, and a processor predicts only the innermost few dozen
// returns. So each takes half of what is left, and the chain unwinds while it is short.
func (m *Machine) Halve(lim int) int { return (lim + m.hp) >> 1 }

// A pace is how much of a limit a producer may use up when it runs ahead, as a small integer. It grows
// each time that all which was made has been needed, so the work that is wasted stays in proportion.
const (
	// FirstPace is some three cells of a list.
	FirstPace Word = 64<<1 | 1
	// FullPace is some thirty.
	FullPace Word = 512<<1 | 1
)

// Pace returns the pace in field i of a suspension, if that has the tag of one that was left by running ahead.
func (m *Machine) Pace(x, tag Word, i int) Word {
	if x.Is(tag) {
		return m.Field(x, i)
	}
	return FirstPace
}

// Ahead returns the limit for a call that is run in place of being suspended. Nobody has reserved
// that space. The caller's own limit would cut the pieces of a list shorter at each stage of a pipeline.
func (m *Machine) Ahead(pace Word) int {
	m.pace = pace
	return min(m.hp+int(pace>>1), m.room)
}

// NextPace returns the pace for the suspension that such a call ends with.
func (m *Machine) NextPace() Word { return min(4*m.pace-3, FullPace) }

// Yield is for code that has exceeded its limit. The result goes to the Save
// of the frame that starts it again.
func (m *Machine) Yield() Word {
	m.fuel -= windowFuel
	return Unit
}

// wanted reports whether frames are to be saved. If r is not zero, it is a word
// for the frame that the code could not go on with, and unwinding starts.
func (m *Machine) wanted(r Word) bool {
	if r != 0 {
		m.signal, m.Value = sigReturn, r
		return true
	}
	return m.signal != sigBacktrack
}

// chain makes the words from at on the next frame, and returns them.
func (m *Machine) chain(at int, tag Word) *Block {
	frame, base := At(at, tag), m.base
	*(*Word)(unsafe.Add(base, m.link*8)), m.link, m.last = frame, at, frame
	return (*Block)(unsafe.Add(base, at*8))
}

// Save3 saves a frame with up to three fields, and returns zero. r is the
// result that the code cannot go on with: zero, or one for the machine to see to.
func (m *Machine) Save3(r, tag, a, b, c Word) Word {
	if m.wanted(r) {
		w := m.chain(m.take(tag.tagSize()), tag)
		w[1], w[2], w[3] = a, b, c
	}
	return 0
}

// Save6 is Save3 for up to six fields.
func (m *Machine) Save6(r, tag, a, b, c, d, e, f Word) Word {
	if m.wanted(r) {
		w := m.chain(m.take(tag.tagSize()), tag)
		w[1], w[2], w[3], w[4], w[5], w[6] = a, b, c, d, e, f
	}
	return 0
}

// Save is Save3 for any number of fields.
func (m *Machine) Save(r, tag Word, fields ...Word) Word {
	if m.wanted(r) {
		at := m.alloc(1 + len(fields))
		m.chain(at, tag)
		for i, w := range fields {
			*m.slot(at + 1 + i) = w
		}
	}
	return 0
}

// save is Save for the machine's own frames.
func (m *Machine) save(r Word, id ID, fields ...Word) Word {
	return m.Save(r, FrameTag(id, len(fields)), fields...)
}

// Via passes on the result of a tail call. If that ends in a failure or an
// error, it leaves a frame that tells the place of the call.
func (m *Machine) Via(r, tag Word) Word {
	if r != 0 {
		return r
	}
	return m.blame(tag)
}

//go:noinline
func (m *Machine) blame(tag Word) Word {
	if m.signal == sigFail || m.signal == sigRaise {
		m.Save(0, tag)
	}
	return 0
}

// seal puts the frames that were saved on top of the continuation.
func (m *Machine) seal() {
	if m.link == firstFrame {
		return
	}
	if m.last.Is(updateTag) && m.k.Is(updateTag) && m.signal > sigRaise {
		// As in SaveUpdate, for a chain that spans several windows.
		f := m.Fields(m.last)
		outer := m.Field(m.k, 1)
		m.Update(f[1], outer)
		f[1], m.k = outer, m.Field(m.k, 0)
	}
	if *m.slot(m.link) = m.k; len(m.forks) > 0 {
		m.sealForks()
	}
	m.k, m.link, m.last = *m.slot(firstFrame), firstFrame, 0
}

// push puts a frame on the continuation. Go's stack must be empty.
func (m *Machine) push(id ID, fields ...Word) { m.k = m.frame(m.k, id, fields...) }

func (m *Machine) frame(parent Word, id ID, fields ...Word) Word {
	at := m.alloc(1 + len(fields))
	*m.slot(at) = parent
	for i, w := range fields {
		*m.slot(at + 1 + i) = w
	}
	return At(at, FrameTag(id, len(fields)))
}

// Code that has been resumed may go on with the frames beneath its own, and so spare the main loop.
// The methods for that are small enough for Go to inline.

// Updates reports whether the next frame only updates a cell, for which no thread can be waiting.
func (m *Machine) Updates() bool { return m.k.Is(updateTag) && m.others == 0 && !m.trailIsFull() }

// Settle takes that frame, and gives its cell the value.
func (m *Machine) Settle(v Word) {
	frame := m.Fields(m.k)
	x := frame[1]
	m.record(x, pending)
	m.k, *(*Word)(unsafe.Add(m.base, x>>indexShift*8)) = frame[0], v
}

// Repeats reports whether the next frame is like the one that has been resumed, and there is room for its code.
func (m *Machine) Repeats(lim int, frame Word) bool { return m.k.Is(frame) && m.hp <= lim }

// Pop takes the next frame.
func (m *Machine) Pop() Word {
	k := m.k
	m.k = m.Field(k, 0)
	return k
}
