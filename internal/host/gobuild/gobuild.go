// Package gobuild turns the Go that package golang emits into an executable, by
// running "go build" in a temporary module that holds a copy of the machine.
//
// It is a part of curryspec's implementation, not an API for other programs.
package gobuild

import (
	"bytes"
	"context"
	"os"
	"path/filepath"

	"github.com/curryspec/curryspec/emit/golang"
	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/rt"
)

const ownModule = "github.com/curryspec/curryspec"

// Build is [Toolchain.Build] with the toolchain that [Find] returns.
func Build(ctx context.Context, source []byte, path string) error {
	t, err := Find(ctx)
	if err != nil {
		return err
	}
	return t.Build(ctx, source, path)
}

// Build compiles a main package, and replaces the file at path with the result.
// It needs no network, and leaves nothing behind when the context ends.
func (t *Toolchain) Build(ctx context.Context, source []byte, path string, externals ...string) error {
	dir, err := t.TempDir()
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := WriteModule(dir, source, externals...); err != nil {
		return err
	}
	env := []string{"GOTMPDIR=" + dir}
	if t.user.GOCACHE == "off" { // as without a home folder; Go cannot build without a cache
		env = append(env, "GOCACHE="+filepath.Join(dir, "cache"))
	}
	built := filepath.Join(dir, "program.exe")
	// Without the folder's name in it, the compiled machine is found again in Go's cache.
	_, err = t.run(ctx, dir, env, "build", "-trimpath", "-buildvcs=false", "-gcflags=-dwarf=false", "-ldflags=-s -w", "-o", built, ".")
	if err != nil {
		return err
	}
	program, err := os.ReadFile(built)
	if err != nil {
		return err
	}
	return outfile.WriteExecutable(path, program)
}

// WriteModule fills a folder with the Go module for a main package. The
// names of its external functions say which optional parts of the machine it needs.
func WriteModule(dir string, source []byte, externals ...string) error {
	files := []rt.SourceFile{
		{Name: "go.mod", Text: []byte("module " + golang.Module + "\n\ngo " + leastGo + "\n")},
		{Name: "main.go", Text: source},
	}
	for _, f := range rt.Source(externals...) {
		files = append(files, rt.SourceFile{Name: filepath.Join("rt", f.Name), Text: f.Text})
	}
	// Go compiles the interpreter only if the program imports it.
	for _, f := range eval.Source() {
		files = append(files, rt.SourceFile{Name: f.Name, Text: bytes.ReplaceAll(f.Text, []byte(ownModule), []byte(golang.Module))})
	}
	for _, f := range files {
		path := filepath.Join(dir, f.Name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, f.Text, 0o666); err != nil {
			return err
		}
	}
	return nil
}
