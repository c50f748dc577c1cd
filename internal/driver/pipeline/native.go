package pipeline

import (
	"cmp"
	"context"
	"runtime/debug"

	"github.com/curryspec/curryspec/emit/golang"
	"github.com/curryspec/curryspec/emit/plain"
	"github.com/curryspec/curryspec/internal/host/gobuild"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// DefaultMaxCode keeps Go's compiler to about half a minute and 1.5 GB.
const DefaultMaxCode = 30_000

// These are roughly what Go's compiler manages.
const (
	instructionsPerSecond   = 700
	instructionsPerMegabyte = 20
)

// GoSource returns the goal as the source of a Go command.
func (g *Goal) GoSource(s Settings) ([]byte, error) {
	return guarded("the Go emitter", func() ([]byte, error) {
		s.MaxCode = cmp.Or(s.MaxCode, DefaultMaxCode)
		code, command := g.lower(s, true)
		warnIfInterpreted(code, s)
		// A plain loop cannot be set aside for another branch, and does not stress the machine.
		loops := &plain.Code{}
		if s.Search != Fair && !s.Stress {
			loops = plain.Loops(g.Program, plain.Debugging{Dump: g.DumpCode})
		}
		return golang.Executable(code, loops, command, rt.Options{MaxMemory: s.MaxMemory, Stress: s.Stress})
	})
}

// warnIfInterpreted says nothing of code that runs only once.
func warnIfInterpreted(code *lower.Code, s Settings) {
	total, matters := 0, false
	for _, f := range code.Funcs {
		total, matters = total+f.Size(), matters || f.Interpreted && f.Repeated
	}
	if !matters || s.Warn == nil {
		return
	}
	var warnings source.Diagnostics
	warnings.Warnf(source.Span{}, "the program has %d instructions: %d of them, small loops first, are compiled, and the rest is interpreted", total, s.MaxCode).
		Hintf("--dump lower marks the interpreted functions").
		Hintf("build --max-code 0 compiles all, for which Go takes about %d s and %d MB", 1+total/instructionsPerSecond, 100+total/instructionsPerMegabyte)
	s.Warn(&warnings)
}

// Build writes the goal as a native executable, for the system that GOOS and GOARCH name.
func (g *Goal) Build(ctx context.Context, s Settings, path string) error {
	toolchain, err := gobuild.Find(ctx)
	if err != nil {
		return err
	}
	return g.BuildWith(ctx, toolchain, s, path)
}

// BuildWith is Build with a given toolchain.
func (g *Goal) BuildWith(ctx context.Context, toolchain *gobuild.Toolchain, s Settings, path string) error {
	source, err := g.GoSource(s)
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // Go's compiler needs it next
	return toolchain.Build(ctx, source, path, Externals(g.Program)...)
}
