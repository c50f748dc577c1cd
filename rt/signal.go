package rt

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// hangup is SIGHUP. Generated Go must build for js/wasm, which lacks that name.
const hangup = syscall.Signal(1)

// StopSignals returns a channel for the signals that ask a process to end, and for some more. It
// leaves out those that the process was started to ignore, as by nohup.
func StopSignals(more ...os.Signal) <-chan os.Signal {
	signals := make(chan os.Signal, 1)
	for _, s := range append(more, os.Interrupt, syscall.SIGTERM, hangup) {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	return signals
}

// interruptedStatus is what shells report for a process that SIGINT has ended.
const interruptedStatus = 130

// endBy ends the process as a signal would have, had it not been caught.
func endBy(s os.Signal) {
	if s != os.Interrupt {
		signal.Reset(s)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
			time.Sleep(time.Second) // another thread may get the signal
		}
	}
	os.Exit(interruptedStatus)
}
