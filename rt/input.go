package rt

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"
)

// An input is what the buffer of a stream is filled from. Only here can a read make the
// program wait, so this is where a prompt is shown.
type input struct {
	world  *world
	stream *stream
	from   io.Reader
}

func (in *input) Read(p []byte) (int, error) {
	w, s := in.world, in.stream
	if s.regular || s.peek != nil { // a goroutine that peeks must leave the world alone
		return in.from.Read(p)
	}
	if err := w.publish(); err != nil {
		return 0, err
	}
	if s.handle != stdin {
		return interruptibly(w, func() (int, error) { return in.from.Read(p) })
	}
	n, err := in.from.Read(p)
	if err != nil && w.ctx.Err() != nil {
		err = aborted(w.ctx.Err())
	}
	return n, err
}

// reader returns a stream to read from.
func (w *world) reader(handle int) (*stream, error) {
	s, err := w.stream(handle)
	if err != nil {
		return nil, err
	} else if s.in == nil {
		return nil, fmt.Errorf("%s is not open for reading", s.name)
	}
	return s, w.awaitPeek(s)
}

// awaitPeek gets the buffer back from the goroutine that waits for input, if there is one.
func (w *world) awaitPeek(s *stream) error {
	if s.peek == nil {
		return nil
	}
	if err := w.publish(); err != nil {
		return err
	}
	select {
	case <-s.peek:
		s.peek = nil
		return nil
	case <-w.ctx.Done():
		return aborted(w.ctx.Err())
	}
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
	most := m.roomForPacked()
	var text bytes.Buffer
	if file, ok := s.closer.(*os.File); ok && s.regular {
		if info, err := file.Stat(); err == nil {
			text.Grow(int(min(info.Size(), most)) + bytes.MinRead)
		}
	}
	_, err = text.ReadFrom(io.LimitReader(s.in, most))
	if err = cmp.Or(err, m.world.closeStream(handle)); err != nil {
		return 0, err
	}
	if int64(text.Len()) == most {
		return 0, m.outOfMemory()
	}
	return m.packedText(text.Bytes()), nil
}
