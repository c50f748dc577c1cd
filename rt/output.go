package rt

import (
	"fmt"
	"io"
	"sync"
	"time"
	"unicode/utf8"
)

const outputBytes = 1 << 15

// An output is the buffer of a stream that is written.
type output struct {
	buffer [outputBytes]byte
	used   int
	to     io.Writer
	// first, unless nil, is called before anything is written.
	first func()
	// vital says that an error ends the run, as a handler could not report it.
	vital bool
	// err is the first error. All text after it is dropped.
	err error
	// writing is held while the buffer is emptied; see [RescueOutput].
	writing sync.Mutex
}

func (o *output) flush() error {
	if o.used == 0 {
		return o.err
	}
	if o.first != nil {
		o.first()
	}
	o.writing.Lock()
	defer o.writing.Unlock()
	if o.err == nil {
		if _, o.err = o.to.Write(o.buffer[:o.used]); o.err != nil && o.vital {
			o.err = aborted(fmt.Errorf("cannot write the output: %w", o.err))
		}
	}
	o.used = 0
	return o.err
}

func (o *output) write(r rune) error {
	if o.used >= outputBytes-utf8.UTFMax {
		_ = o.flush() // err has it
	}
	o.used = o.putChar(o.used, r)
	return o.err
}

// put adds as many characters of a list as are evaluated and fit, and returns the rest of it.
func (o *output) put(m *Machine, text Word) Word {
	used := o.used
	for used < outputBytes-utf8.UTFMax && text.Is(Cons) {
		char := m.Peek(m.Field(text, 0))
		if char.Lazy() {
			break
		}
		used = o.putChar(used, char.Rune())
		rest := m.Field(text, 1)
		if text = m.Peek(rest); text.Lazy() {
			text = rest
		}
	}
	o.used = used
	return text
}

// putChar encodes a character at a place in the buffer, and returns the place after it.
func (o *output) putChar(at int, r rune) int {
	if r < utf8.RuneSelf {
		o.buffer[at] = byte(r)
		return at + 1
	}
	return len(appendRune(o.buffer[:at], r))
}

// writeText evaluates a string cell by cell. What is known of it is in the buffer
// before more is evaluated, as that may raise an error or never end. It is the code of an action.
func (m *Machine) writeText(lim, handle int, text, mode Word) Word {
	o, err := m.world.writer(handle)
	if err != nil {
		return m.raiseIO(err)
	}
	for lim -= FrameCharge; ; lim-- {
		if text.Lazy() {
			text = m.Eval(lim, text)
		}
		if text.Lazy() || m.Exceeds(lim) {
			return m.save(text, idWriteList, small(handle), mode)
		}
		if text == Nil {
			break
		}
		char, rest := m.Field(text, 0), m.Field(text, 1)
		if char.Lazy() {
			char = m.Eval(lim, char)
		}
		if !char.Lazy() && m.mustCommit(mode) {
			char = m.unwind(sigCommit, char)
		}
		if char.Lazy() {
			return m.save(char, idWriteChar, small(handle), mode, rest)
		}
		if o.used >= outputBytes-utf8.UTFMax {
			if err := o.flush(); err != nil {
				return m.raiseIO(err)
			}
			m.Yield() // a cyclic text allocates nothing, but must let the machine poll
			return m.save(char, idWriteChar, small(handle), mode, rest)
		}
		o.used = o.putChar(o.used, char.Rune())
		if text = rest; !text.Lazy() {
			text = o.put(m, text)
		}
	}
	if err = o.err; handle == stderr {
		err = o.flush()
	}
	if err != nil {
		return m.raiseIO(err)
	}
	return Unit
}

func (m *Machine) resumeWriteList(k, text Word) Word {
	return m.writeText(m.Window, m.Field(k, 1).int(), text, m.Field(k, 2))
}

func (m *Machine) resumeWriteChar(k, char Word) Word {
	text := m.New(Cons, char, m.Field(k, 3))
	m.Window += 2
	return m.resumeWriteList(k, text)
}

// commands has the worlds of the commands that this process is running.
var commands sync.Map

// RescueOutput writes what the running commands still have in their buffers, for a process that
// is about to end. They must have had time to notice the end of their context. One that has not
// is stuck elsewhere, in a system call or in arithmetic, so the buffers need no lock of their own.
func RescueOutput() {
	const patience = time.Second // with a reader that has stalled
	var writers sync.WaitGroup
	for key := range commands.Range {
		w := key.(*world)
		w.listing.Lock()
		for _, s := range w.open {
			if o := s.out; o != nil {
				writers.Add(1)
				go func() {
					defer writers.Done()
					if o.writing.Lock(); o.err == nil && o.used > 0 {
						_, _ = o.to.Write(o.buffer[:o.used]) // nobody is left to tell
					}
				}()
			}
		}
	}
	done := make(chan struct{})
	go func() {
		writers.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(patience):
	}
}
