package gobuild

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// failedBuild runs a build that must fail, and checks that it leaves all as it was.
func failedBuild(ctx context.Context, t *testing.T, source string) error {
	temporary, path := t.TempDir(), filepath.Join(t.TempDir(), "program")
	t.Setenv("TMPDIR", temporary)
	if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	err := Build(ctx, []byte(source), path)
	if text, _ := os.ReadFile(path); string(text) != "old" {
		t.Error("the output has been replaced")
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("%s is left behind", left[0].Name())
	}
	return err
}

func TestWithoutGo(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := failedBuild(t.Context(), t, "package main"); !errors.Is(err, ErrNoGo) {
		t.Errorf("got %v; want %v", err, ErrNoGo)
	}
}

func TestCompilerFails(t *testing.T) {
	if err := failedBuild(t.Context(), t, "package main\nfunc main() { missing() }"); err == nil || !strings.Contains(err.Error(), "undefined: missing") {
		t.Errorf("got %v; want the compiler's message", err)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := failedBuild(ctx, t, "package main\nfunc main() {}"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v; want it cancelled", err)
	}
}
