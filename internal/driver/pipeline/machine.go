package pipeline

import (
	"context"
	"fmt"
	"io"

	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// A Search is a search strategy; it is the value of --search.
type Search = rt.Search

// The search strategies.
const (
	DepthFirst   = rt.DepthFirst
	BreadthFirst = rt.BreadthFirst
	Fair         = rt.Fair
)

// SearchNames has the name of each strategy, in order.
var SearchNames = []string{"dfs", "bfs", "fair"}

// Settings say how the machine runs a goal. An executable has them built in.
type Settings struct {
	// Values is how many values to print. Zero is all.
	Values int
	Search Search
	// MaxMemory is in bytes. Zero is the machine's default.
	MaxMemory int64
	// MaxCode is how many instructions of an executable are compiled; the rest is
	// interpreted. Zero is [DefaultMaxCode].
	MaxCode int
	// Warn, unless nil, is told if that may slow the executable.
	Warn func(*source.Diagnostics)
	// Stress makes the machine collect at every chance, to test it.
	Stress bool
	// Shortcuts makes the interpreter run the code that an executable has, to test that.
	Shortcuts bool
	// Probe is that of a traced program; see [rt.Options].
	Probe func(m *rt.Machine, n int, list rt.Word) rt.Word
	// Hook, unless nil, is called before each step of the interpreter.
	Hook func(eval.Step)
}

// A Process is what a run sees of the world.
type Process struct {
	Name           string
	Args           []string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Costs are the counters of a run. They are the same on every run.
type Costs struct {
	Unfoldings int64 `json:"unfoldings"`
	Selects    int64 `json:"selects"`
	Cells      int64 `json:"cells"`
	Applies    int64 `json:"applies"`
	Choices    int64 `json:"choices"`
	Prims      int64 `json:"prims"`
}

// Total returns the sum of the counters.
func (c Costs) Total() int64 {
	return c.Unfoldings + c.Selects + c.Cells + c.Applies + c.Choices + c.Prims
}

// An Outcome is how a run ended. The run has written the reason to its standard error.
type Outcome struct {
	Status int
	Costs  Costs
}

func (g *Goal) lower(s Settings, shortcuts bool) (*lower.Code, rt.Command) {
	o := lower.Options{Roots: []flat.QName{g.Entry}, Written: g.Linked, Shortcuts: shortcuts, MaxCode: s.MaxCode}
	if g.IO {
		o.Actions = o.Roots
	}
	code := lower.Program(g.Program, o)
	g.dump("lower", code)
	return code, rt.Command{Entry: code.Entries[g.Entry], IO: g.IO, Values: s.Values, Search: s.Search}
}

// Interpret runs the goal until it ends, or until the context does.
func (g *Goal) Interpret(ctx context.Context, s Settings, p Process) (Outcome, error) {
	var ending *rt.Error
	outcome, err := guarded("the interpreter", func() (Outcome, error) {
		code, command := g.lower(s, s.Shortcuts)
		m := eval.Load(code, s.Hook).NewMachine(ctx, rt.Options{
			Name: p.Name, Args: p.Args, Stdin: p.Stdin, Stdout: p.Stdout, Stderr: p.Stderr,
			MaxMemory: s.MaxMemory, Stress: s.Stress, Probe: s.Probe,
		})
		ending = m.Run(command)
		return Outcome{Costs: Costs(m.Counts)}, nil
	})
	switch {
	case err != nil || ending == nil:
		return outcome, err
	case ctx.Err() != nil: // also if a read that was cut short ended the run
		return outcome, ctx.Err()
	case ending.Ending != rt.Exited && p.Stderr != nil:
		fmt.Fprint(p.Stderr, ending.Report())
	}
	outcome.Status = ending.ExitStatus()
	return outcome, nil
}
