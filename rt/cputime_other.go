//go:build !unix

package rt

import "time"

// processorTime is the elapsed time here, which one busy thread uses.
func processorTime() time.Duration { return time.Since(processStart) }
