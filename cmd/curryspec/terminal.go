package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/curryspec/curryspec/source"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// takesEscapes reports whether f is a terminal that understands escape sequences.
func takesEscapes(f *os.File) bool { return isTerminal(f) && os.Getenv("TERM") != "dumb" }

func inColour(f *os.File) bool { return takesEscapes(f) && os.Getenv("NO_COLOR") == "" }

// clearLine returns what erases the progress line, if there can be one.
func clearLine() string {
	if takesEscapes(os.Stderr) {
		return "\r\x1b[K"
	}
	return ""
}

func printDiagnostics(ds *source.Diagnostics) {
	fmt.Fprint(os.Stderr, ds.Render(inColour(os.Stderr)))
}

// A progress is a line on the terminal that tells what long work is doing.
type progress struct {
	mutex sync.Mutex
	text  string
}

const (
	progressDelay = time.Second
	progressTick  = 200 * time.Millisecond
)

// withProgress runs work, and shows its progress if it lasts and standard error is a terminal.
func withProgress(work func(*progress) error) error {
	if os.Getenv("GOGC") == "" { // passes make far more garbage than they keep
		defer debug.SetGCPercent(debug.SetGCPercent(400))
	}
	p := &progress{}
	if !takesEscapes(os.Stderr) {
		return work(p)
	}
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		p.show(stop)
	}()
	defer func() {
		close(stop)
		<-stopped
	}()
	return work(p)
}

func (p *progress) show(stop <-chan struct{}) {
	start, erase := time.Now(), ""
	for wait := progressDelay; ; wait = progressTick {
		select {
		case <-stop:
			fmt.Fprint(os.Stderr, erase)
			return
		case <-time.After(wait):
			erase = clearLine()
			p.mutex.Lock()
			fmt.Fprintf(os.Stderr, "%s%s, %.0f s", erase, p.text, time.Since(start).Seconds())
			p.mutex.Unlock()
		}
	}
}

func (p *progress) setf(format string, args ...any) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.text = fmt.Sprintf(format, args...)
}

// pass is a [pipeline.Options.Progress].
func (p *progress) pass(name string, done, total int) {
	if total == 0 {
		p.setf("pass %s", name)
	} else {
		p.setf("pass %s: %d of %d", name, done, total)
	}
}
