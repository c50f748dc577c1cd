package compare

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/measure"
)

// A Report is the result of an experiment in which all runs agreed.
type Report struct {
	// Native is false if the interpreter was timed.
	Native bool `json:"native"`
	Runs   int  `json:"runs"`
	// Status and Messages are the exit status and the standard error of the first run.
	Status   int    `json:"status"`
	Messages string `json:"-"`
	Original Side   `json:"original"`
	Residual Side   `json:"residual"`
	// SpeedUp is the original's median time over the residual program's.
	SpeedUp     float64 `json:"speedUp"`
	WithinNoise bool    `json:"withinNoise"`
}

// A Side is what one version costs.
type Side struct {
	Seconds   measure.Spread  `json:"seconds"`
	PeakBytes int64           `json:"peakBytes,omitempty"`
	Costs     *pipeline.Costs `json:"costs,omitempty"`
	// Functions and Nodes are the size of its FlatCurry.
	Functions int `json:"functions"`
	Nodes     int `json:"nodes"`
	// PassSeconds is the time that optimizing and specializing took.
	PassSeconds float64 `json:"passSeconds"`
}

const barWidth = 40

// String returns the report for people to read.
func (r *Report) String() string {
	var b strings.Builder
	longest := max(r.Original.Seconds.Median, r.Residual.Seconds.Median)
	bar := func(name string, s measure.Spread) {
		length := max(1, int(math.Round(barWidth*s.Median/longest)))
		fmt.Fprintf(&b, "%s  %-*s  %s  (%s to %s)\n", name, barWidth, strings.Repeat("█", length),
			seconds(s.Median), seconds(s.Min), seconds(s.Max))
	}
	bar("original", r.Original.Seconds)
	bar("residual", r.Residual.Seconds)
	fmt.Fprintf(&b, "\n%s\n\n%s\n", r.verdict(), r.table())
	method := "CPU time of native code"
	if !r.Native {
		method = "time on the interpreter"
	}
	fmt.Fprintf(&b, "Median and range of %d runs each, in %s. All runs gave the same output.\n", r.Runs, method)
	if r.Status != 0 {
		fmt.Fprintf(&b, "Both programs end with status %d.\n%s", r.Status, r.Messages)
	}
	return b.String()
}

func (r *Report) verdict() string {
	switch {
	case r.WithinNoise:
		return fmt.Sprintf("The difference (%.2f×) is within the noise.", r.SpeedUp)
	case r.SpeedUp >= 1:
		return fmt.Sprintf("The residual program is %.2f× as fast.", r.SpeedUp)
	default:
		return fmt.Sprintf("The residual program takes %.2f× as long.", 1/r.SpeedUp)
	}
}

func (r *Report) table() string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 3, ' ', tabwriter.AlignRight)
	row := func(name, original, residual string) { fmt.Fprintf(w, "%-14s\t%s\t%s\t\n", name, original, residual) }
	count := func(name string, original, residual int64) { row(name, grouped(original), grouped(residual)) }
	row("", "original", "residual")
	if r.Original.PeakBytes > 0 && r.Residual.PeakBytes > 0 {
		row("peak memory", megabytes(r.Original.PeakBytes), megabytes(r.Residual.PeakBytes))
	}
	if before, after := r.Original.Costs, r.Residual.Costs; before != nil {
		count("unfoldings", before.Unfoldings, after.Unfoldings)
		count("selects", before.Selects, after.Selects)
		count("cells", before.Cells, after.Cells)
		count("applies", before.Applies, after.Applies)
		count("choices", before.Choices, after.Choices)
		count("prims", before.Prims, after.Prims)
	}
	count("functions", int64(r.Original.Functions), int64(r.Residual.Functions))
	count("code nodes", int64(r.Original.Nodes), int64(r.Residual.Nodes))
	row("time in passes", seconds(r.Original.PassSeconds), seconds(r.Residual.PassSeconds))
	_ = w.Flush() // it writes to memory
	return b.String()
}

func seconds(s float64) string {
	if s < 1 {
		return fmt.Sprintf("%.1f ms", s*1000)
	}
	return fmt.Sprintf("%.2f s", s)
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.1f MB", float64(bytes)/(1<<20)) }

// grouped writes a count with commas between its thousands.
func grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
