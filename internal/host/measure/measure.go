// Package measure times processes and sums up repeated timings, for the
// compare command and the benchmarks.
//
// It is a part of curryspec's implementation, not an API for other programs.
package measure

import (
	"errors"
	"math"
	"os/exec"
	"slices"
	"time"
)

// A Sample is the cost of one run.
type Sample struct {
	// Time is user and system time.
	Time time.Duration
	// Peak is the most resident memory in bytes, or 0 if it is not known.
	Peak int64
}

// Process runs a command to its end. A status other than 0 is no error here.
func Process(cmd *exec.Cmd) (Sample, error) {
	if err := cmd.Start(); err != nil {
		return Sample{}, err
	}
	peak := watchMemory(cmd.Process.Pid)
	err := cmd.Wait()
	state := cmd.ProcessState
	sample := Sample{Peak: peak(state)}
	if err != nil && !errors.As(err, new(*exec.ExitError)) {
		return sample, err
	}
	sample.Time = state.UserTime() + state.SystemTime()
	return sample, nil
}

// A Spread sums up timings, in seconds.
type Spread struct {
	Median float64 `json:"median"`
	Min    float64 `json:"min"`
	Max    float64 `json:"max"`
}

// SpreadOf sums up at least one sample.
func SpreadOf(samples []Sample) Spread {
	times := make([]float64, len(samples))
	for i, s := range samples {
		times[i] = max(s.Time, time.Microsecond).Seconds() // so that a ratio is finite
	}
	slices.Sort(times)
	n := len(times)
	return Spread{Median: (times[(n-1)/2] + times[n/2]) / 2, Min: times[0], Max: times[n-1]}
}

// Differences below these say nothing about a program, however steady the timings are.
const (
	noiseRatio   = 1.03
	noiseSeconds = 0.002
)

// WithinNoise reports whether the ranges of two spreads overlap, or nearly do.
func WithinNoise(a, b Spread) bool {
	below := func(fast, slow Spread) bool { return slow.Min > max(fast.Max*noiseRatio, fast.Max+noiseSeconds) }
	return !below(a, b) && !below(b, a)
}

// GeometricMean returns the geometric mean of at least one ratio.
func GeometricMean(ratios []float64) float64 {
	sum := 0.0
	for _, r := range ratios {
		sum += math.Log(r)
	}
	return math.Exp(sum / float64(len(ratios)))
}
