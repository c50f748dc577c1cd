package rt

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
)

// A stream is an open file, a standard stream, or a connection to another process.
type stream struct {
	handle int
	name   string
	in     *bufio.Reader // nil unless it is readable
	out    *output       // nil unless it is writable
	closer io.Closer     // nil for a standard stream
	// regular says that it is a file on a disk, which never makes the program wait.
	regular bool
	// connection says that another process is at the other end.
	connection bool
	// peek, unless nil, is closed by the goroutine that has in until input arrives.
	peek chan struct{}
	// drafter, for a file that writeFile has open, is one more than the nesting of its search.
	drafter int
}

// The handles of the standard streams.
const (
	stdin = iota
	stdout
	stderr
)

// streams is the table of a world's streams, with what else its actions leave behind.
type streams struct {
	open    []*stream // by rising handle; none is used twice
	handles int       // how many have been given out
	// listing is held while open changes; see [RescueOutput].
	listing sync.Mutex

	globals      map[globalName]*global
	firstFolder  string // if the program has left it
	constructors map[constructorName]ID
}

// openStandardStreams is put off until they are used, as most goals for Go do no IO.
func (w *world) openStandardStreams() {
	if w.handles > 0 {
		return
	}
	in := &stream{name: "standard input"}
	// The reader is not given up at an interrupt: a prompt may go on to read from it.
	in.in = bufio.NewReader(&input{w, in, cmp.Or[io.Reader](w.Stdin, strings.NewReader(""))})
	w.list(in)
	// Files come first, because a write to a pipe may stall, or end the process by SIGPIPE.
	w.list(&stream{name: "standard output", out: &output{to: cmp.Or(w.Stdout, io.Discard), first: w.flushFiles, vital: true}})
	w.list(&stream{name: "standard error", out: &output{to: cmp.Or(w.Stderr, io.Discard), first: w.flushFiles}})
}

func (w *world) list(s *stream) {
	w.listing.Lock()
	defer w.listing.Unlock()
	s.handle, w.open = w.handles, append(w.open, s)
	w.handles++
}

// newStream enters a stream into the table. Either direction may be nil.
func (w *world) newStream(name string, from io.Reader, to io.Writer, closer io.Closer) *stream {
	w.openStandardStreams()
	s := &stream{name: name, closer: closer}
	if from != nil {
		s.in = bufio.NewReader(&input{w, s, from})
	}
	if to != nil {
		s.out = &output{to: to}
	}
	w.list(s)
	return s
}

// newConnection is newStream for a pipe or a socket.
func (w *world) newConnection(name string, from io.Reader, to io.Writer, closer io.Closer) *stream {
	if to != nil {
		to = namedWriter{name, to}
	}
	s := w.newStream(name, from, to, closer)
	s.connection = true
	return s
}

// A namedWriter has its name in its errors, where Go would have "|1".
type namedWriter struct {
	name string
	to   io.Writer
}

func (w namedWriter) Write(p []byte) (int, error) {
	n, err := w.to.Write(p)
	if err != nil {
		err = fmt.Errorf("cannot write to %s: %w", w.name, cmp.Or(errors.Unwrap(err), err))
	}
	return n, err
}

// openFile opens a file with the flags of [os.OpenFile].
func (w *world) openFile(path string, flags int) (*stream, error) {
	// The file may be one that has text in a buffer, which must not land on what is written now.
	w.flushFiles()
	open := func() (*os.File, error) { return os.OpenFile(path, flags, 0o666) }
	info, err := os.Stat(path)
	regular := err != nil || info.Mode().IsRegular()
	var file *os.File
	if regular {
		file, err = open()
	} else {
		file, err = await(w, open) // a named pipe waits for its other end
	}
	if err != nil {
		return nil, err
	}
	var s *stream
	if flags&os.O_WRONLY != 0 {
		s = w.newStream(path, nil, file, file)
	} else {
		s = w.newStream(path, file, nil, file)
	}
	s.regular = regular
	return s, nil
}

func (w *world) position(handle int) (int, bool) {
	if uint(handle) < uint(len(w.open)) && w.open[handle].handle == handle {
		return handle, true
	}
	return slices.BinarySearchFunc(w.open, handle, func(s *stream, handle int) int { return s.handle - handle })
}

// stream returns an open stream.
func (w *world) stream(handle int) (*stream, error) {
	w.openStandardStreams()
	i, ok := w.position(handle)
	if !ok {
		return nil, errors.New("the handle is closed")
	}
	return w.open[i], nil
}

// writer returns the buffer of a stream to write to. The two standard ones keep their order.
func (w *world) writer(handle int) (*output, error) {
	s, err := w.stream(handle)
	switch {
	case err != nil:
		return nil, err
	case s.out == nil:
		return nil, fmt.Errorf("%s is not open for writing", s.name)
	case handle == stderr:
		return s.out, w.flushStdout()
	}
	return s.out, nil
}

func (s *stream) flush() error {
	if s.out == nil {
		return nil
	}
	return s.out.flush()
}

// flushStdout returns nil or an *Error that ends the run.
func (w *world) flushStdout() error {
	if i, ok := w.position(stdout); ok {
		return w.open[i].flush()
	}
	return nil
}

// flushFiles leaves an error to the next write to that file, or to its closing.
func (w *world) flushFiles() {
	for _, s := range w.open {
		if s.regular {
			_ = s.flush()
		}
	}
}

// publish comes before the program waits, or lets another process look at what it has written.
// What the program waits for may be the answer to a text that is still in a buffer.
func (w *world) publish() error {
	w.flushFiles()
	err := w.flushStdout()
	for _, s := range w.open {
		if s.connection {
			_ = s.flush() // the next write reports the error
		}
	}
	return err
}

// await publishes the output and calls work, which may block. If the context ends first, work is left behind.
func await[T any](w *world, work func() (T, error)) (T, error) {
	if err := w.publish(); err != nil {
		return *new(T), err
	}
	return interruptibly(w, work)
}

func interruptibly[T any](w *world, work func() (T, error)) (T, error) {
	if w.ctx.Done() == nil {
		return work()
	}
	if w.ctx.Err() == nil {
		var result T
		done := make(chan error, 1)
		go func() {
			var err error
			result, err = work()
			done <- err
		}()
		select {
		case err := <-done:
			return result, err
		case <-w.ctx.Done():
		}
	}
	return *new(T), aborted(w.ctx.Err())
}

// closeStream flushes and closes a stream. It does nothing if that is closed.
func (w *world) closeStream(handle int) error {
	s, err := w.stream(handle)
	if err != nil {
		return nil
	}
	err = s.flush()
	w.listing.Lock()
	i, _ := w.position(handle)
	w.open = slices.Delete(w.open, i, i+1)
	w.listing.Unlock()
	if s.closer != nil {
		err = cmp.Or(err, s.closer.Close())
	}
	return err
}

// closeStreams ends a run, and returns the first error. That another process has stopped listening is none.
func (w *world) closeStreams() (err error) {
	w.flushFiles()
	for len(w.open) > 0 {
		s := w.open[0]
		if closeErr := w.closeStream(s.handle); !s.connection {
			err = cmp.Or(err, closeErr)
		}
	}
	if w.firstFolder != "" {
		_ = os.Chdir(w.firstFolder) // the program may have removed it
	}
	w.handles, w.globals, w.firstFolder = 0, nil, ""
	return err
}

// writeFile is the code of the actions that open a file, write a text and close the file.
func writeFile(flag int) Code {
	return func(m *Machine, lim int, self, mode Word) Word {
		s, err := m.world.openFile(m.Text(m.Field(self, 0)), os.O_WRONLY|os.O_CREATE|flag)
		if err != nil {
			return m.raiseIO(err)
		}
		s.drafter = m.world.nesting + 1
		if m.writeText(lim-FrameCharge, s.handle, m.Field(self, 1), mode) == 0 {
			return m.save(0, idWriteEnd, small(s.handle))
		}
		return m.closeAction(s.handle)
	}
}

func (m *Machine) closeWritten(k, _ Word) Word { return m.closeAction(m.Field(k, 1).int()) }

func (m *Machine) closeAction(handle int) Word {
	if err := m.world.closeStream(handle); err != nil {
		return m.raiseIO(err)
	}
	return Unit
}

// closeAbandoned closes the files of the calls of writeFile that an error has cut short, in this
// machine or in a search within it. They are those that the continuation k will not close.
func (m *Machine) closeAbandoned(k Word) {
	var abandoned []int
	for _, s := range m.world.open {
		if s.drafter > m.world.nesting {
			abandoned = append(abandoned, s.handle)
		}
	}
	for ; k != Nil && len(abandoned) > 0; k = m.Field(k, 0) {
		if k.ID() == idWriteEnd {
			abandoned = slices.DeleteFunc(abandoned, func(handle int) bool { return small(handle) == m.Field(k, 1) })
		}
	}
	for _, handle := range abandoned {
		_ = m.world.closeStream(handle) // the handler gets the first error
	}
}

func streamPrimitives() []Primitive {
	return []Primitive{
		{"Prelude.prim_putStr", func(m *Machine, lim int, self, mode Word) Word {
			return m.writeText(lim, stdout, m.Field(self, 0), mode)
		}},
		{"Prelude.prim_writeFile", writeFile(os.O_TRUNC)},
		{"Prelude.prim_appendFile", writeFile(os.O_APPEND)},
		action("Prelude.getChar", func(m *Machine, _ Word) (Word, error) { return m.readChar(stdin) }),
		action("Prelude.getLine", func(m *Machine, _ Word) (Word, error) { return m.readLine(stdin) }),
		action("Prelude.prim_readFile", func(m *Machine, self Word) (Word, error) {
			s, err := m.world.openFile(m.Text(m.Field(self, 0)), os.O_RDONLY)
			if err != nil {
				return 0, err
			}
			return m.readAll(s.handle)
		}),
	}
}
