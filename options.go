package curryspec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/pe/driving"
)

// A Mode says what is optimized and specialized.
type Mode string

// The modes.
const (
	Off    Mode = "off"    // nothing
	Simple Mode = "simple" // the ordinary optimizer alone
	Marked Mode = "marked" // the expressions marked with PEVAL alone
	Auto   Mode = "auto"   // both, and the rest of the program where that pays
)

// Options say what is specialized, and how. The zero value has the defaults.
type Options struct {
	// Mode is [Auto] by default.
	Mode Mode
	// Unfold is the unfolding rule: "embed" (the default), "one", "each" or "all".
	Unfold string
	// Abstract is the abstraction operator: "embed" (the default), "size" or "none".
	Abstract string
	// FunPats treats every function with a functional pattern as marked.
	FunPats bool
	// Reorder allows the values to come in another order.
	Reorder bool
}

func (o Options) internal() (pipeline.Options, error) {
	mode, modeErr := lookup[pipeline.Mode]("mode", cmp.Or(o.Mode, Auto), pipeline.ModeNames)
	unfold, unfoldErr := lookup[driving.Unfold]("unfolding rule", o.Unfold, driving.UnfoldNames)
	abstract, abstractErr := lookup[abstraction.Operator]("abstraction operator", o.Abstract, abstraction.OperatorNames)
	return pipeline.Options{Mode: mode, Unfold: unfold, Abstract: abstract, FunPats: o.FunPats, Reorder: o.Reorder},
		errors.Join(modeErr, unfoldErr, abstractErr)
}

// A Format is a language that a specialized module is written in.
type Format string

// The formats.
const (
	Flat  Format = "flat"  // FlatCurry for people to read
	Curry Format = "curry" // Curry source
	FCY   Format = "fcy"   // a .fcy file for other Curry systems
	Go    Format = "go"    // the source of a Go command
)

// A Search is a search strategy.
type Search string

// The search strategies.
const (
	DepthFirst   Search = "dfs"
	BreadthFirst Search = "bfs"
	Fair         Search = "fair" // finds every value, even beside a branch that loops
)

// Settings say how a goal is run. The zero value has the defaults.
type Settings struct {
	// Values ends the search after so many values. Zero is all.
	Values int
	// Search is [DepthFirst] by default.
	Search Search
	// MaxMemory ends a run that needs more bytes. Zero is a default that protects the machine.
	MaxMemory int64
}

func (s Settings) internal() (pipeline.Settings, error) {
	if s.Values < 0 || s.MaxMemory < 0 {
		return pipeline.Settings{}, errors.New("a limit of values or memory is negative")
	}
	search, err := lookup[pipeline.Search]("search strategy", s.Search, pipeline.SearchNames)
	return pipeline.Settings{Values: s.Values, Search: search, MaxMemory: s.MaxMemory}, err
}

// lookup returns the index of a name. The empty name is the first.
func lookup[T ~uint8, S ~string](what string, name S, names []string) (T, error) {
	i := slices.Index(names, cmp.Or(string(name), names[0]))
	if i < 0 {
		return 0, fmt.Errorf("unknown %s %q: want one of %s", what, name, strings.Join(names, ", "))
	}
	return T(i), nil
}
