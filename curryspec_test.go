package curryspec_test

import (
	"context"
	"errors"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/curryspec/curryspec"
)

func load(t *testing.T) *curryspec.Program {
	program, err := curryspec.Load("testdata/Power.curry", curryspec.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func run(ctx context.Context, p *curryspec.Program, goal string, stdout io.Writer) error {
	residual, err := p.Specialize(goal, curryspec.Options{})
	if err != nil {
		return err
	}
	return residual.Run(ctx, curryspec.Settings{}, curryspec.Process{Stdout: stdout})
}

func TestExitStatus(t *testing.T) {
	p := load(t)
	for goal, want := range map[string]int{"failed :: Int": 3, `error "e" :: Int`: 1, "getLine": 1} {
		var exit *curryspec.ExitError
		if err := run(t.Context(), p, goal, nil); !errors.As(err, &exit) || exit.Status != want {
			t.Errorf("%s: got %v, want status %d", goal, err, want)
		}
	}
}

func TestBuild(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the Go compiler")
	}
	residual, err := load(t).Specialize("cube (2 ? 3)", curryspec.Options{})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "cube.exe")
	if err := residual.Build(t.Context(), curryspec.Settings{}, path); err != nil {
		t.Fatal(err)
	}
	if got, err := exec.Command(path).Output(); err != nil || string(got) != "8\n27\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestContextEndsARun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := run(ctx, load(t), "length [1 ..]", nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestUnknownNamesAreErrors(t *testing.T) {
	p := load(t)
	if _, err := p.Specialize("", curryspec.Options{Unfold: "some"}); err == nil || !strings.Contains(err.Error(), "want one of embed") {
		t.Errorf("an unknown rule gives %v", err)
	}
	if _, err := p.Emit(io.Discard, "c", curryspec.Options{}); err == nil || !strings.Contains(err.Error(), "want one of flat") {
		t.Errorf("an unknown format gives %v", err)
	}
	if _, err := p.Specialize("cubed 2", curryspec.Options{}); !errors.As(err, new(*curryspec.Error)) {
		t.Errorf("an unknown function gives %v", err)
	}
}

func TestConcurrentUse(t *testing.T) {
	p := load(t)
	var group errgroup.Group
	outputs := make([]strings.Builder, 4)
	for i := range outputs {
		group.Go(func() error { return run(t.Context(), p, "cube "+strings.Repeat("1", i+1), &outputs[i]) })
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"1\n", "1331\n", "1367631\n", "1371330631\n"} {
		if got := outputs[i].String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
