package pipeline

import (
	"context"
	"errors"
	"io"
)

// A Search is a search strategy; it is the value of --search.
type Search uint8

// The search strategies.
const (
	DepthFirst Search = iota
	BreadthFirst
	Fair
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

var errPending = errors.New("the machine is not there yet")

// Interpret runs the goal until it ends, or until the context does.
func (g *Goal) Interpret(ctx context.Context, s Settings, p Process) (Outcome, error) {
	return Outcome{}, errPending
}

// GoSource returns the goal as the source of a Go command.
func (g *Goal) GoSource(s Settings) ([]byte, error) { return nil, errPending }

// Build writes the goal as a native executable.
func (g *Goal) Build(ctx context.Context, s Settings, path string) error { return errPending }
