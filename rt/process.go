package rt

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"time"
)

// The primitives that start other processes, from the packages "process" and "io-extra".
// A copy of the machine has this file only if its program needs it; see [Source].

func init() { provide(processPrimitives) }

func processPrimitives() []Primitive {
	const extra = "System.IOExts."
	return []Primitive{
		action("System.Process.prim_system", func(m *Machine, self Word) (Word, error) {
			w := m.world
			cmd := shell(w.ctx, m.Text(m.Field(self, 0)))
			cmd.Stdin, cmd.Stdout, cmd.Stderr = w.sharedInput(), w.Stdout, w.Stderr
			status, err := w.runChild(cmd)
			return small(status), err
		}),
		action(extra+"prim_evalCmd", (*Machine).evalCommand),
		action(extra+"prim_execCmd", func(m *Machine, self Word) (Word, error) {
			line := m.Text(m.Field(self, 0))
			in, out, err := m.world.startChild(line, 2)
			if err != nil {
				return 0, err
			}
			w := m.world
			return m.construct("Prelude.(,,)",
				m.handle(w.newConnection("the input of "+line, nil, in, in)),
				m.handle(w.newConnection("the output of "+line, out[0], nil, out[0])),
				m.handle(w.newConnection("the errors of "+line, out[1], nil, out[1]))), nil
		}),
		action(extra+"prim_connectToCmd", func(m *Machine, self Word) (Word, error) {
			line := m.Text(m.Field(self, 0))
			in, out, err := m.world.startChild(line, 1)
			if err != nil {
				return 0, err
			}
			return m.handle(m.world.newConnection("the connection to "+line, out[0], in, closers{in, out[0]})), nil
		}),
	}
}

// sharedInput returns the standard input if that is a file, which a child can inherit. Any
// other reader would have to be copied to the child, whether or not that asks for it.
func (w *world) sharedInput() io.Reader {
	switch in := w.Stdin.(type) {
	case *os.File:
		return in
	case interface{ File() *os.File }:
		return in.File()
	}
	return nil
}

// runChild runs a command to its end, and returns its status as a shell reports it.
func (w *world) runChild(cmd *exec.Cmd) (int, error) {
	if err := w.publish(); err != nil {
		return 0, err
	}
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	done := make(chan error, 1)
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	go func() { done <- cmd.Wait() }()
	var err error
	select {
	case err = <-done:
	case <-w.ctx.Done():
		const grace = 100 * time.Millisecond
		select {
		case <-done:
		case <-time.After(grace):
			_ = cmd.Process.Kill() // it may have ended just now
		}
	}
	if w.ctx.Err() != nil {
		return 0, aborted(w.ctx.Err())
	} else if err != nil && !errors.As(err, new(*exec.ExitError)) {
		return 0, err
	}
	if status := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signaled() {
		return 128 + int(status.Signal()), nil
	}
	return cmd.ProcessState.ExitCode(), nil
}

// evalCommand runs a program without a shell, and returns its status, its output and its errors.
func (m *Machine) evalCommand(self Word) (Word, error) {
	var args []string
	for arg := range m.Elements(m.Field(self, 1)) {
		args = append(args, m.Text(arg))
	}
	cmd := exec.CommandContext(m.world.ctx, m.Text(m.Field(self, 0)), args...)
	out, errs := &capped{room: m.maxText()}, &capped{room: m.maxText()}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(m.Text(m.Field(self, 2))), out, errs
	status, err := m.world.runChild(cmd)
	if e := (*Error)(nil); errors.As(err, &e) {
		return 0, err
	} else if out.room < 0 || errs.room < 0 {
		return 0, m.outOfMemory()
	} else if err != nil {
		return 0, err
	}
	return m.construct("Prelude.(,,)", small(status), m.NewText(out.text.String()), m.NewText(errs.text.String())), nil
}

// A capped writer collects a text, and fails if that outgrows its room.
type capped struct {
	text strings.Builder
	room int64
}

func (c *capped) Write(p []byte) (int, error) {
	if c.room -= int64(len(p)); c.room < 0 {
		return 0, ErrMemory
	}
	return c.text.Write(p)
}

// startChild starts a command line with a pipe to its input, and pipes from its output and, if
// there are to be two, its errors. It may outlive the run; when they are closed, most commands end.
func (w *world) startChild(line string, outputs int) (in *os.File, out []*spool, err error) {
	if err := w.publish(); err != nil {
		return nil, nil, err
	}
	// The ends of the pipes, in the order of the child's descriptors.
	var ours, theirs []*os.File
	defer func() {
		if err != nil {
			theirs = append(theirs, ours...)
		}
		for _, end := range theirs {
			_ = end.Close() // nothing was written to it
		}
	}()
	for i := range 1 + outputs {
		our, their, err := os.Pipe()
		if err != nil {
			return nil, nil, err
		} else if i == 0 {
			our, their = their, our
		}
		ours, theirs = append(ours, our), append(theirs, their)
	}
	cmd := shell(w.ctx, line)
	cmd.Cancel = nil
	cmd.Stdin, cmd.Stdout, cmd.Stderr = theirs[0], theirs[1], w.inheritedErrors()
	if outputs == 2 {
		cmd.Stderr = theirs[2]
	}
	if err := cmd.Start(); err != nil {
		return nil, nil, err
	}
	go func() { _ = cmd.Wait() }() // the program cannot ask for the status
	for _, end := range ours[1:] {
		out = append(out, newSpool(end))
	}
	return ours[0], out, nil
}

// inheritedErrors is the standard error if that is a file. No other writer may be used by a
// child and the machine at once.
func (w *world) inheritedErrors() io.Writer {
	if file, ok := w.Stderr.(*os.File); ok {
		return file
	}
	return nil
}

type closers [2]io.Closer

func (c closers) Close() error { return cmp.Or(c[0].Close(), c[1].Close()) }

// A spool reads ahead from a child. Programs write all of the input, then read all of the output,
// and then the errors; with pipes alone, both sides would wait for ever once one of them is full.
type spool struct {
	pipe    *os.File
	changed sync.Cond // guards the rest
	text    bytes.Buffer
	err     error
}

// maxSpooled keeps a child that writes without end from filling the memory.
const maxSpooled = 64 << 20

func newSpool(pipe *os.File) *spool {
	s := &spool{pipe: pipe, changed: sync.Cond{L: new(sync.Mutex)}}
	go func() {
		for chunk := make([]byte, outputBytes); s.fill(chunk); {
		}
	}()
	return s
}

// fill reads once, and reports whether there may be more.
func (s *spool) fill(chunk []byte) bool {
	n, err := s.pipe.Read(chunk)
	s.changed.L.Lock()
	defer s.changed.L.Unlock()
	s.text.Write(chunk[:n])
	s.err = cmp.Or(s.err, err)
	s.changed.Broadcast()
	for s.err == nil && s.text.Len() >= maxSpooled {
		s.changed.Wait()
	}
	return s.err == nil
}

func (s *spool) Read(p []byte) (int, error) {
	s.changed.L.Lock()
	defer s.changed.L.Unlock()
	for s.text.Len() == 0 && s.err == nil {
		s.changed.Wait()
	}
	if s.text.Len() == 0 {
		return 0, s.err
	}
	s.changed.Broadcast()
	return s.text.Read(p)
}

func (s *spool) Close() error {
	s.changed.L.Lock()
	defer s.changed.L.Unlock()
	s.err = os.ErrClosed
	s.changed.Broadcast()
	return s.pipe.Close()
}
