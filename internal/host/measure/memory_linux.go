package measure

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// watchMemory returns a function to call when the process has ended, which gives its peak.
//
// Linux counts the parent's peak into the child's, because they share their
// memory until exec. So the kernel's figure holds only if it is above our own;
// below that, the last sample of the child's high-water mark stands in.
func watchMemory(pid int) func(*os.ProcessState) int64 {
	stop, sampled := make(chan struct{}), make(chan int64)
	go func() {
		var peak int64
		for wait := 200 * time.Microsecond; ; wait = min(wait*5/4, 10*time.Millisecond) {
			peak = max(peak, highWater(strconv.Itoa(pid)))
			select {
			case <-stop:
				sampled <- peak
				return
			case <-time.After(wait):
			}
		}
	}()
	return func(state *os.ProcessState) int64 {
		close(stop)
		peak := <-sampled
		if state != nil {
			if reported := int64(state.SysUsage().(*syscall.Rusage).Maxrss) << 10; reported > highWater("self") { //nolint:unconvert // int32 on some platforms
				return reported
			}
		}
		return peak
	}
}

// highWater returns 0 for a process that has ended.
func highWater(process string) (bytes int64) {
	status, _ := os.ReadFile("/proc/" + process + "/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, _ = fmt.Sscan(rest, &bytes)
	return bytes << 10
}
