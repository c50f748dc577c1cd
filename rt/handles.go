package rt

import (
	"fmt"
	"io"
	"os"
	"time"
	"unicode/utf8"
)

// The primitives of System.IO. A handle is the number of a stream.

var openFlags = [...]int{os.O_RDONLY, os.O_WRONLY | os.O_CREATE | os.O_TRUNC, os.O_WRONLY | os.O_CREATE | os.O_APPEND}

func (m *Machine) seek(handle, whence int, offset Word) error {
	s, err := m.world.stream(handle)
	if err != nil {
		return err
	}
	file, ok := s.closer.(*os.File)
	if !ok || s.peek != nil || !offset.IsSmall() {
		return fmt.Errorf("%s: cannot move to %s", s.name, m.showInt(offset))
	}
	if err := s.flush(); err != nil {
		return err
	}
	to := offset.Int()
	if s.in != nil && whence == io.SeekCurrent {
		to -= int64(s.in.Buffered())
	}
	if _, err = file.Seek(to, whence); err == nil && s.in != nil {
		s.in.Reset(&input{m.world, s, file})
	}
	return err
}

// handle returns a stream as the module System.IO has it, for the primitives of other modules.
func (m *Machine) handle(s *stream) Word { return m.construct("System.IO.Handle", small(s.handle)) }

// moment is how long the program waits for input that may be there already.
const moment = 5 * time.Millisecond

// ready reports whether a read would not block. Go has no portable way to ask,
// so a goroutine reads ahead, and gets a moment to do so.
func (s *stream) ready() bool {
	if s.peek == nil {
		if s.regular || s.in.Buffered() > 0 {
			return true
		}
		done := make(chan struct{})
		s.peek = done
		go func() {
			defer close(done)
			_, _ = s.in.Peek(1) // the read that follows meets the same error
		}()
	}
	select {
	case <-s.peek:
		return true
	case <-time.After(moment):
		return false
	}
}

func (m *Machine) waitForInputs(handles, timeout Word) (Word, error) {
	start := time.Now()
	for {
		index := 0
		for handle := range m.Elements(handles) {
			s, err := m.world.stream(handle.int())
			if err != nil {
				return 0, err
			} else if s.in == nil {
				return 0, fmt.Errorf("%s is not open for reading", s.name)
			} else if err := m.world.publish(); err != nil {
				return 0, err
			} else if s.ready() {
				return small(index), nil
			}
			index++
		}
		if index == 0 || timeout.IsSmall() && timeout.Int() >= 0 && time.Since(start).Milliseconds() >= timeout.Int() {
			return small(-1), nil
		}
		if err := m.world.poll(); err != nil {
			return 0, err
		}
	}
}

func (w *world) isTerminal(handle int, s *stream) bool {
	var target any = s.closer
	if s.closer == nil {
		target = []any{stdin: w.Stdin, stdout: w.Stdout, stderr: w.Stderr}[handle]
	}
	file, ok := target.(interface{ Stat() (os.FileInfo, error) })
	if !ok {
		return false
	}
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

func init() {
	provide(handlePrimitives)
	provide(bytePrimitives)
}

// bytePrimitives has those of System.IO.BinaryFile, from the package "bindata".
func bytePrimitives() []Primitive {
	const prefix = "System.IO.BinaryFile.prim_"
	number := func(m *Machine, self Word) int { return m.Arg(m.Arg(self, 0), 0).int() }
	return []Primitive{
		action(prefix+"openBinaryFile", func(m *Machine, self Word) (Word, error) {
			s, err := m.world.openFile(m.Text(m.Field(self, 0)), openFlags[m.prog.shapes[m.Arg(self, 1).ID()].Index])
			if err != nil {
				return 0, err
			}
			return m.handle(s), nil
		}),
		action(prefix+"hGetByte", func(m *Machine, self Word) (Word, error) {
			s, err := m.world.reader(number(m, self))
			if err != nil {
				return 0, err
			}
			b, err := s.in.ReadByte()
			return small(int(b)), s.endOfInput(err)
		}),
		action(prefix+"hPutByte", func(m *Machine, self Word) (Word, error) {
			out, err := m.world.writer(number(m, self))
			if err != nil {
				return 0, err
			}
			n := m.Arg(self, 1)
			if !n.IsSmall() || n.Int() < 0 || n.Int() > 0xFF {
				return 0, fmt.Errorf("%s is no byte", m.showInt(n))
			} else if n.Int() >= utf8.RuneSelf {
				return Unit, out.write(strayByte + rune(n.Int()))
			}
			return Unit, out.write(rune(n.Int()))
		}),
	}
}

func handlePrimitives() []Primitive {
	const prefix = "System.IO.prim_"
	onHandle := func(name string, run func(m *Machine, handle int) (Word, error)) Primitive {
		return action(prefix+name, func(m *Machine, self Word) (Word, error) { return run(m, m.Arg(self, 0).int()) })
	}
	question := func(name string, holds func(w *world, handle int, s *stream) bool) Primitive {
		return onHandle(name, func(m *Machine, handle int) (Word, error) {
			s, err := m.world.stream(handle)
			return Bool(err == nil && holds(m.world, handle, s)), err
		})
	}
	return []Primitive{
		action(prefix+"openFile", func(m *Machine, self Word) (Word, error) {
			s, err := m.world.openFile(m.Text(m.Field(self, 0)), openFlags[m.Arg(self, 1).int()])
			if err != nil {
				return 0, err
			}
			return small(s.handle), nil
		}),
		action(prefix+"hSeek", func(m *Machine, self Word) (Word, error) {
			return Unit, m.seek(m.Arg(self, 0).int(), m.Arg(self, 1).int(), m.Arg(self, 2))
		}),
		action(prefix+"hWaitForInputs", func(m *Machine, self Word) (Word, error) {
			return m.waitForInputs(m.Field(self, 0), m.Arg(self, 1))
		}),
		{prefix + "hPutStr", func(m *Machine, lim int, self, mode Word) Word {
			return m.writeText(lim, m.Arg(self, 0).int(), m.Field(self, 1), mode)
		}},
		onHandle("hGetChar", (*Machine).readChar),
		onHandle("hGetLine", (*Machine).readLine),
		onHandle("hGetContents", (*Machine).readAll),
		onHandle("hClose", func(m *Machine, handle int) (Word, error) { return Unit, m.world.closeStream(handle) }),
		onHandle("hFlush", func(m *Machine, handle int) (Word, error) {
			s, err := m.world.stream(handle)
			if err != nil {
				return 0, err
			}
			return Unit, s.flush()
		}),
		onHandle("hIsEOF", func(m *Machine, handle int) (Word, error) {
			s, err := m.world.reader(handle)
			if err != nil {
				return 0, err
			}
			if _, err = s.in.Peek(1); err == io.EOF {
				return True, nil
			}
			return False, err
		}),
		question("hIsReadable", func(_ *world, _ int, s *stream) bool { return s.in != nil }),
		question("hIsWritable", func(_ *world, _ int, s *stream) bool { return s.out != nil }),
		question("hIsTerminalDevice", (*world).isTerminal),
	}
}
