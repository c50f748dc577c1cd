package rt

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

// A Command is a goal as a process runs it.
type Command struct {
	// Entry is the tag of a suspension without fields.
	Entry Word
	// IO tells an action from a goal whose values are lines to print.
	IO bool
	// Values is how many to print. Zero is all.
	Values int
	Search Search
}

// Run runs a command, flushes its output, reports what its observers have seen,
// and gives up the heap. It returns nil on success.
func (m *Machine) Run(c Command) *Error {
	defer m.freeHeap()
	w := m.world
	w.reports = true
	commands.Store(w, nil)
	defer commands.Delete(w)
	err := m.runCommand(c)
	closeErr := w.closeStreams()
	if w.observations != nil && w.Stderr != nil {
		fmt.Fprint(w.Stderr, observationReport(w.observations, m.prog.shapes))
	}
	if closeErr != nil && (err == nil || err.Ending != Aborted) {
		return aborted(closeErr)
	}
	return err
}

func (m *Machine) runCommand(c Command) *Error {
	if c.IO {
		m.StartAction(m.Suspend(c.Entry))
		_, err := m.Next()
		return err
	}
	m.Start(m.Suspend(c.Entry), c.Search)
	for n := 0; n == 0 || n != c.Values; n++ {
		line, err := m.Next()
		if err != nil && err.Ending == NoValue && n > 0 {
			break
		} else if err != nil {
			return err
		}
		if err := m.printLine(line); err != nil {
			return err
		}
	}
	return nil
}

// printLine writes a text in normal form, and a line feed.
func (m *Machine) printLine(line Word) *Error {
	out, err := m.world.writer(stdout)
	for char := range m.Elements(line) {
		if err == nil {
			err = out.write(char.Rune())
		}
	}
	if err == nil {
		err = out.write('\n')
	}
	if e, ok := err.(*Error); ok || err == nil {
		return e
	}
	return aborted(err)
}

// Main runs a command with the arguments and streams of the process, and ends that.
func Main(p *Program, c Command, o Options) {
	// After a signal, the machine has this long to stop by itself.
	const grace = 200 * time.Millisecond
	ctx, cancel := context.WithCancel(context.Background())
	signals, stopped := StopSignals(syscall.SIGQUIT), make(chan struct{})
	go func() {
		s := <-signals
		cancel()
		select {
		case <-stopped:
		case <-time.After(grace):
			RescueOutput()
		}
		endBy(s)
	}()
	o.Name, o.Args = filepath.Base(os.Args[0]), os.Args[1:]
	o.Stdin, o.Stdout, o.Stderr = os.Stdin, os.Stdout, os.Stderr
	err := p.NewMachine(ctx, o).Run(c)
	close(stopped)
	switch {
	case ctx.Err() != nil:
		select {} // the goroutine ends the process
	case err == nil:
		os.Exit(0)
	case err.Ending != Exited:
		fmt.Fprint(os.Stderr, err.Report())
	}
	os.Exit(err.ExitStatus())
}
