package rt

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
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
		s, writeErr := m.world.writer(stdout)
		if writeErr == nil {
			_, writeErr = fmt.Fprintln(s.out, m.Text(line))
		}
		if writeErr != nil {
			return aborted(m.world.writeError(stdout, writeErr))
		}
	}
	return nil
}

// Main runs a command with the arguments and streams of the process, and ends that.
func Main(p *Program, c Command, o Options) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	// An interrupt gets a moment to flush the output. A read may block for longer.
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(200 * time.Millisecond)
		os.Exit(interruptedStatus)
	})
	o.Name, o.Args = filepath.Base(os.Args[0]), os.Args[1:]
	o.Stdin, o.Stdout, o.Stderr = os.Stdin, os.Stdout, os.Stderr
	err := p.NewMachine(ctx, o).Run(c)
	switch {
	case err == nil:
		os.Exit(0)
	case errors.Is(err, context.Canceled):
		os.Exit(interruptedStatus)
	case err.Ending != Exited:
		fmt.Fprint(os.Stderr, err.Report())
	}
	os.Exit(err.ExitStatus())
}

// interruptedStatus is what shells report for a process that SIGINT has ended.
const interruptedStatus = 130

// defaultMemory is half of what the computer, or the process's container, has.
// Where Linux's files do not tell, that is taken to be 8 GB.
var defaultMemory = sync.OnceValue(func() int64 {
	number := func(path string, field int) (int64, bool) {
		text, _ := os.ReadFile(path)
		if fields := strings.Fields(string(text)); field < len(fields) {
			n, err := strconv.ParseInt(fields[field], 10, 64)
			return n, err == nil
		}
		return 0, false
	}
	total := int64(8 << 30)
	if kilobytes, ok := number("/proc/meminfo", 1); ok {
		total = kilobytes << 10
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if limit, ok := number(path, 0); ok {
			total = min(total, limit)
		}
	}
	return total / 2
})
