package main

import (
	"context"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/rt"
)

// An interrupted command has this long to end by itself. The passes do not look
// at the context, and leave nothing behind. A run does, and flushes its output;
// only a reader that has stalled or a very long multiplication can hold it up.
const (
	grace    = 300 * time.Millisecond
	runGrace = 2 * time.Second
)

var (
	// onCtrlC, if set, is called in place of ending the process. The REPL sets it.
	onCtrlC atomic.Pointer[func()]
	// endsByItself is set once the command is sure to notice the end of its context.
	endsByItself atomic.Bool
	// cleaning is held while there is a child process or a temporary folder.
	cleaning sync.RWMutex
)

// exitOnSignal makes a signal cancel the command, and then end the process.
func exitOnSignal(cancel func()) {
	signals := rt.StopSignals()
	go func() {
		for s := range signals {
			if handle := onCtrlC.Load(); handle != nil && s == os.Interrupt {
				(*handle)()
				continue
			}
			cancel()
			wait := grace
			if endsByItself.Load() {
				wait = runGrace
			}
			select {
			case <-time.After(wait):
			case <-signals:
			}
			exitInterrupted()
		}
	}()
}

// withCleanup runs work that stops and cleans up when the command's context
// ends. The process does not exit before it has.
func withCleanup(work func() error) error {
	cleaning.RLock()
	defer cleaning.RUnlock()
	return work()
}

func exitInterrupted() {
	cleaning.Lock()
	outfile.Shutdown()
	rt.RescueOutput()
	fmt.Fprintln(os.Stderr, clearLine()+"curryspec: interrupted")
	os.Exit(statusInterrupted)
}

// An interruptible file gives up when its context ends. The read that it
// leaves behind takes what comes next, so this is for a process that is about to exit.
type interruptible struct {
	ctx  context.Context
	file *os.File
}

// Stat lets a program ask whether this is a terminal.
func (r interruptible) Stat() (os.FileInfo, error) { return r.file.Stat() }

// File lets a child of the program inherit it.
func (r interruptible) File() *os.File { return r.file }

func (r interruptible) Read(p []byte) (int, error) {
	var (
		n      int
		err    error
		buffer = make([]byte, len(p))
		done   = make(chan struct{})
	)
	go func() {
		defer close(done)
		n, err = r.file.Read(buffer)
	}()
	select {
	case <-done:
		return copy(p, buffer[:n]), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}
