package gobuild

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// leastGo is the oldest release that compiles the machine.
const leastGo = "1.24"

// ErrNoGo says that the go command is missing.
var ErrNoGo = errors.New(`the go command is not on PATH; to build an executable, install Go ` + leastGo +
	` or later ("curryspec run" works without it)`)

// Available reports whether there is a go command.
func Available() bool {
	_, err := exec.LookPath("go")
	return err == nil
}

// A Toolchain is the go command with its settings. What the user has set for the
// target applies, such as GOOS and GOAMD64. What is set for other modules does not.
type Toolchain struct {
	env []string
	// user has what "go env" says, so it includes the file that "go env -w" writes.
	user struct{ GOVERSION, GOEXE, GOHOSTOS, GOHOSTARCH, GOCACHE, GOTMPDIR string }
}

// Find returns the toolchain for the system that GOOS and GOARCH name.
func Find(ctx context.Context) (*Toolchain, error) {
	if !Available() {
		return nil, ErrNoGo
	}
	env := append(os.Environ(), "GOFLAGS=-mod=mod", "GOWORK=off", "GO111MODULE=on", "GOPROXY=off", "CGO_ENABLED=0")
	local, err := query(ctx, append(slices.Clip(env), "GOTOOLCHAIN=local"))
	if err != nil || local.isRecent() {
		return local, err
	}
	// GOTOOLCHAIN may name a later one that is installed already.
	if named, err := query(ctx, env); err == nil && named.isRecent() {
		return named, nil
	}
	return nil, fmt.Errorf("the go command is %s; to build an executable, install Go %s or later", local.user.GOVERSION, leastGo)
}

// FindHost returns the toolchain for executables that run on this computer,
// whatever GOOS and GOARCH say.
func FindHost(ctx context.Context) (*Toolchain, error) {
	t, err := Find(ctx)
	if err != nil {
		return nil, err
	}
	return query(ctx, append(t.env, "GOOS="+t.user.GOHOSTOS, "GOARCH="+t.user.GOHOSTARCH))
}

func query(ctx context.Context, env []string) (*Toolchain, error) {
	t := &Toolchain{env: env}
	// The root has no go.mod, whose toolchain line would count.
	output, err := t.run(ctx, string(filepath.Separator), nil,
		"env", "-json", "GOVERSION", "GOEXE", "GOHOSTOS", "GOHOSTARCH", "GOCACHE", "GOTMPDIR")
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(output, &t.user); err != nil {
		return nil, fmt.Errorf("cannot read what go env has printed: %w", err)
	}
	return t, nil
}

// isRecent takes a version that it cannot read for one in development.
func (t *Toolchain) isRecent() bool {
	release, _, _ := strings.Cut(t.user.GOVERSION, " ")
	return !version.IsValid(release) || version.Compare(release, "go"+leastGo) >= 0
}

// ExecutableName adds the extension that the target system wants of a program.
func (t *Toolchain) ExecutableName(name string) string { return name + t.user.GOEXE }

// TempDir makes a folder where Go keeps its own temporary files and executables,
// and returns its absolute path.
func (t *Toolchain) TempDir() (string, error) {
	parent := t.user.GOTMPDIR
	if parent == "" {
		parent = os.TempDir()
	}
	parent, err := filepath.Abs(parent)
	if err != nil {
		return "", err
	}
	return os.MkdirTemp(parent, "curryspec-build-")
}
