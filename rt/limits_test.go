package rt_test

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

var loadLimits = sync.OnceValues(func() (*compile.Unit, error) {
	return compile.Load("testdata/Limits.curry", compile.Config{})
})

// goal returns the program for a function of Limits.curry, and the tag of a call of it.
func goal(t *testing.T, name string) (*rt.Program, rt.Word) {
	unit, err := loadLimits()
	if err != nil {
		t.Fatal(err)
	}
	roots := []flat.QName{{Module: "Limits", Name: name}}
	// Arithmetic is inlined, for speed. The optimizer must not mend what is tested.
	p := simplify.Program(link.Program(unit.Modules, roots), simplify.Options{
		Roots: roots, Open: true,
		Only: func(f flat.QName) bool { return f.Name == "total" || f.Module == "Prelude" },
	})
	code := lower.Program(p, lower.Options{Roots: roots})
	return eval.Load(code, nil), code.Entries[roots[0]]
}

func firstValue(ctx context.Context, t *testing.T, name string, n int64, o rt.Options) (int64, *rt.Error) {
	program, entry := goal(t, name)
	m := program.NewMachine(ctx, o)
	m.Start(m.Suspend(entry, rt.Small(n)), rt.DepthFirst)
	value, err := m.Next()
	return value.Int(), err
}

// Each goal would hold several times the limit if it kept what it has passed.
func TestConstantSpace(t *testing.T) {
	const n, sum = 500_000, 500_000 * 500_001 / 2
	for name, want := range map[string]int64{
		"stream": 1 + 2*sum, "suspensionLoop": 0, "lazyPair": sum,
		"streamUnderChoice": sum, "manyValues": sum, "manyCapsules": 5000 * 5001 / 2,
	} {
		if got, err := firstValue(t.Context(), t, name, n, rt.Options{MaxMemory: 4 << 20}); err != nil || got != want {
			t.Errorf("%s gives %d, %v; want %d", name, got, err, want)
		}
	}
}

// As a list, the input would take more than the limit. Its pieces end at every place of a character.
func TestInputStaysPacked(t *testing.T) {
	characters := slices.Repeat([]string{"a", "é", "€", "😀", "\x80", "\x80", "\x80", "\x80", "\xe2", "z", "\n"}, 80_000)
	program, entry := goal(t, "marks")
	var output strings.Builder
	o := rt.Options{Stdin: strings.NewReader(strings.Join(characters, "")), Stdout: &output, MaxMemory: 8 << 20}
	if err := program.NewMachine(t.Context(), o).Run(rt.Command{Entry: entry, IO: true}); err != nil {
		t.Fatal(err)
	}
	if want := strings.Join(characters, ".") + "."; output.String() != want {
		t.Errorf("the output has %d bytes and differs; want %d", output.Len(), len(want))
	}
}

func TestConstantIsDropped(t *testing.T) {
	const n = 2_000_000
	got, err := firstValue(t.Context(), t, "constantStream", n, rt.Options{MaxMemory: 40 << 20})
	if want := int64(n*(n+1)/2 + 1); err != nil || got != want {
		t.Errorf("got %d, %v; want %d", got, err, want)
	}
}

func TestMemoryLimit(t *testing.T) {
	for _, name := range []string{"deepRecursion", "choicePoints", "squares"} {
		if _, err := firstValue(bounded(t), t, name, 3, rt.Options{MaxMemory: 4 << 20}); err == nil || !errors.Is(err, rt.ErrMemory) {
			t.Errorf("%s ends with %v; want it out of memory", name, err)
		}
	}
}

func TestContextStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"spin", "spinInCapsule", "spinInTree"} {
		if _, err := firstValue(ctx, t, name, 0, rt.Options{}); err == nil || !errors.Is(err, context.Canceled) {
			t.Errorf("%s ends with %v; want it cancelled", name, err)
		}
	}
}

func TestClosedOutputStops(t *testing.T) {
	program, entry := goal(t, "chatter")
	reader, writer := io.Pipe()
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	err := program.NewMachine(bounded(t), rt.Options{Stdout: writer}).Run(rt.Command{Entry: entry, IO: true})
	if err == nil || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("the run ends with %v; want the pipe's error", err)
	}
}

// Machines go back to the pool in the middle of a search and after errors.
func TestPool(t *testing.T) {
	program, entry := goal(t, "pooled")
	var group sync.WaitGroup
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			for n := range int64(3000) {
				m := program.Acquire(t.Context())
				m.Start(m.Suspend(entry, rt.Small(n)), rt.DepthFirst)
				for i, want := range []int64{n % 10 * 3, 10 / max(n%3, 1), n, n + 1}[:1+n%4] {
					got, err := m.Next()
					if i == 1 && n%3 == 0 && err != nil && err.Ending == rt.Raised {
						break
					} else if err != nil || got.Int() != want {
						t.Errorf("value %d for %d is %d, %v; want %d", i, n, got.Int(), err, want)
						return
					}
				}
				m.Release()
			}
		}()
	}
	group.Wait()
}
