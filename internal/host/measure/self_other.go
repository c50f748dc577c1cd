//go:build !unix

package measure

import "time"

var start = time.Now()

// Self returns the time that this process has run. Here, elapsed time stands in for CPU time.
func Self() time.Duration { return time.Since(start) }
