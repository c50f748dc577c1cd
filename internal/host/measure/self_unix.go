//go:build unix

package measure

import (
	"syscall"
	"time"
)

// Self returns the user and system time of this process so far.
func Self() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on a wrong argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
