package rt

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"
)

// A stream is an open file or a standard stream. A handle is its position in world.streams.
type stream struct {
	name string
	in   *bufio.Reader // nil unless it is readable
	out  *bufio.Writer // nil unless it is writable
	file *os.File      // nil for a standard stream
	// peek, unless nil, is closed by the goroutine that has in until input arrives.
	peek chan struct{}
}

// The handles of the standard streams.
const (
	stdin = iota
	stdout
	stderr
)

// openFile opens a file with the flags of [os.OpenFile], and returns its handle.
func (w *world) openFile(path string, flags int) (int, error) {
	w.openStandardStreams()
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return 0, err
	}
	s := &stream{name: path, file: file}
	if flags&os.O_WRONLY != 0 {
		s.out = bufio.NewWriter(file)
	} else {
		s.in = bufio.NewReader(file)
	}
	w.streams = append(w.streams, s)
	return len(w.streams) - 1, nil
}

// stream returns an open stream.
func (w *world) stream(handle int) (*stream, error) {
	w.openStandardStreams()
	if handle < 0 || handle >= len(w.streams) || w.streams[handle] == nil {
		return nil, errors.New("the handle is closed")
	}
	return w.streams[handle], nil
}

// reader returns a stream to read from. A prompt is shown before input is awaited.
func (w *world) reader(handle int) (*stream, error) {
	s, err := w.stream(handle)
	switch {
	case err != nil:
		return nil, err
	case s.in == nil:
		return nil, fmt.Errorf("%s is not open for reading", s.name)
	case handle == stdin && (s.peek != nil || s.in.Buffered() == 0):
		if err := w.flush(stdout); err != nil {
			return nil, err
		}
	}
	s.awaitPeek()
	return s, nil
}

// writer returns a stream to write to. The two standard ones keep their order.
func (w *world) writer(handle int) (*stream, error) {
	s, err := w.stream(handle)
	switch {
	case err != nil:
		return nil, err
	case s.out == nil:
		return nil, fmt.Errorf("%s is not open for writing", s.name)
	case handle == stderr:
		return s, w.flush(stdout)
	}
	return s, nil
}

func (w *world) flush(handle int) error {
	if s := w.streams[handle]; s != nil && s.out != nil {
		return w.writeError(handle, s.out.Flush())
	}
	return nil
}

// writeError makes a failure to write to standard output fatal: a handler could not report it.
func (w *world) writeError(handle int, err error) error {
	if err != nil && handle == stdout {
		return aborted(fmt.Errorf("cannot write the output: %w", err))
	}
	return err
}

// closeStream flushes and closes a stream. It does nothing if that is closed.
func (w *world) closeStream(handle int) error {
	s, err := w.stream(handle)
	if err != nil {
		return nil
	}
	err = w.flush(handle)
	if w.streams[handle] = nil; s.file != nil {
		if closeErr := s.file.Close(); err == nil {
			err = closeErr
		}
	}
	return err
}

func (s *stream) endOfInput(err error) error {
	if err == io.EOF {
		return fmt.Errorf("%s: end of input", s.name)
	}
	return err
}

func (m *Machine) readChar(handle int) (Word, error) {
	s, err := m.world.reader(handle)
	if err != nil {
		return 0, err
	}
	r, size, err := s.in.ReadRune()
	if err != nil {
		return 0, s.endOfInput(err)
	}
	if r == utf8.RuneError && size == 1 && s.in.UnreadRune() == nil {
		b, _ := s.in.ReadByte()
		r = strayByte + rune(b)
	}
	return Char(r), nil
}

func (m *Machine) readLine(handle int) (Word, error) {
	s, err := m.world.reader(handle)
	if err != nil {
		return 0, err
	}
	var line []byte
	for err = bufio.ErrBufferFull; err == bufio.ErrBufferFull; {
		var part []byte
		part, err = s.in.ReadSlice('\n')
		if line = append(line, part...); int64(len(line)) > m.maxText() {
			return 0, m.outOfMemory()
		}
	}
	if err != nil && (err != io.EOF || len(line) == 0) {
		return 0, s.endOfInput(err)
	}
	return m.NewText(strings.TrimSuffix(string(line), "\n")), nil
}

// maxText is the length beyond which a text cannot fit the heap.
func (m *Machine) maxText() int64 { return m.budget / 16 }

// readAll returns the rest of a stream, and closes that.
func (m *Machine) readAll(handle int) (Word, error) {
	s, err := m.world.reader(handle)
	if err != nil {
		return 0, err
	}
	most := m.budget / 4 // it is packed, but the collector copies it
	text, err := io.ReadAll(io.LimitReader(s.in, most))
	if err = errors.Join(err, m.world.closeStream(handle)); err != nil {
		return 0, err
	}
	if int64(len(text)) == most {
		return 0, m.outOfMemory()
	}
	return m.packedText(text), nil
}

// writeText evaluates a string cell by cell, and writes each character as soon
// as it is known. It is the code of an action.
func (m *Machine) writeText(handle int, text, mode Word) Word {
	s, err := m.world.writer(handle)
	if err != nil {
		return m.raiseIO(err)
	}
	var encoded [utf8.UTFMax]byte
	for lim := m.Window; ; lim-- {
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
		if r := char.Rune(); r < utf8.RuneSelf {
			err = s.out.WriteByte(byte(r))
		} else {
			_, err = s.out.Write(appendRune(encoded[:0], r))
		}
		if err != nil {
			return m.raiseIO(m.world.writeError(handle, err))
		}
		text = rest
	}
	if handle == stderr {
		if err := m.world.flush(stderr); err != nil {
			return m.raiseIO(err)
		}
	}
	return Unit
}

func (m *Machine) resumeWriteList(k, text Word) Word {
	return m.writeText(m.Field(k, 1).int(), text, m.Field(k, 2))
}

func (m *Machine) resumeWriteChar(k, char Word) Word {
	text := m.New(Cons, char, m.Field(k, 3))
	m.Window += 2
	return m.resumeWriteList(k, text)
}

func (m *Machine) closeWritten(k, _ Word) Word {
	if err := m.world.closeStream(m.Field(k, 1).int()); err != nil {
		return m.raiseIO(err)
	}
	return Unit
}

func streamPrimitives() []Primitive {
	writeFile := func(flag int) Code {
		return func(m *Machine, _ int, self, mode Word) Word {
			handle, err := m.world.openFile(m.Text(m.Field(self, 0)), os.O_WRONLY|os.O_CREATE|flag)
			if err != nil {
				return m.raiseIO(err)
			}
			m.push(idWriteEnd, small(handle))
			return m.writeText(handle, m.Field(self, 1), mode)
		}
	}
	return []Primitive{
		{"Prelude.prim_putStr", func(m *Machine, _ int, self, mode Word) Word {
			return m.writeText(stdout, m.Field(self, 0), mode)
		}},
		{"Prelude.prim_writeFile", writeFile(os.O_TRUNC)},
		{"Prelude.prim_appendFile", writeFile(os.O_APPEND)},
		action("Prelude.getChar", func(m *Machine, _ Word) (Word, error) { return m.readChar(stdin) }),
		action("Prelude.getLine", func(m *Machine, _ Word) (Word, error) { return m.readLine(stdin) }),
		action("Prelude.prim_readFile", func(m *Machine, self Word) (Word, error) {
			handle, err := m.world.openFile(m.Text(m.Field(self, 0)), os.O_RDONLY)
			if err != nil {
				return 0, err
			}
			return m.readAll(handle)
		}),
	}
}
