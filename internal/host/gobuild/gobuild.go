// Package gobuild turns the Go that package golang emits into an executable, by
// running "go build" in a temporary module that holds a copy of the machine.
//
// It is a part of curryspec's implementation, not an API for other programs.
package gobuild

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/curryspec/curryspec/emit/golang"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/rt"
)

// ErrNoGo says that the go command is missing.
var ErrNoGo = errors.New(`the go command is not on PATH; to build an executable, install Go 1.24 or later ("curryspec run" works without it)`)

// Available reports whether there is a go command.
func Available() bool {
	_, err := exec.LookPath("go")
	return err == nil
}

// Build compiles a main package, and replaces the file at path with the result.
// It needs no network, and leaves nothing behind when the context ends.
func Build(ctx context.Context, source []byte, path string) error {
	if !Available() {
		return ErrNoGo
	}
	dir, err := os.MkdirTemp("", "curryspec-build-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := WriteModule(dir, source); err != nil {
		return err
	}
	built := filepath.Join(dir, "program.exe")
	// Without the folder's name in it, the compiled machine is found again in Go's cache.
	cmd := exec.CommandContext(ctx, "go", "build", "-trimpath", "-buildvcs=false",
		"-gcflags=-dwarf=false", "-ldflags=-s -w", "-o", built, ".")
	cmd.Dir = dir
	// A user's settings for other modules must not apply. GOOS and GOARCH do.
	cmd.Env = append(os.Environ(), "GOFLAGS=-mod=mod", "GOWORK=off", "GO111MODULE=on", "GOPROXY=off",
		"CGO_ENABLED=0", "GOTMPDIR="+dir)
	cmd.WaitDelay = time.Second
	stopWithChildren(cmd)
	if output, err := cmd.CombinedOutput(); ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return fmt.Errorf("go build has failed (%w):\n%s", err, bytes.TrimSpace(output))
	}
	program, err := os.ReadFile(built)
	if err != nil {
		return err
	}
	return outfile.WriteExecutable(path, program)
}

// WriteModule fills a folder with the Go module for a main package.
func WriteModule(dir string, source []byte) error {
	files := []rt.SourceFile{
		{Name: "go.mod", Text: []byte("module " + golang.Module + "\n\ngo 1.24\n")},
		{Name: "main.go", Text: source},
	}
	for _, f := range rt.Source() {
		files = append(files, rt.SourceFile{Name: filepath.Join("rt", f.Name), Text: f.Text})
	}
	if err := os.MkdirAll(filepath.Join(dir, "rt"), 0o777); err != nil {
		return err
	}
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(dir, f.Name), f.Text, 0o666); err != nil {
			return err
		}
	}
	return nil
}
