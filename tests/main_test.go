package tests

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/measure"
)

var long = flag.Bool("long", false, "run the stress cases too, and compile every case to native code")

// The tests run in a scratch folder, because some programs write files.
var root, scratch string

func TestMain(m *testing.M) {
	// The random programs are the same on every run, unless the command line says otherwise.
	defaults := map[string]string{"rapid.seed": "1", "rapid.checks": "60", "rapid.shrinktime": "1s", "rapid.nofailfile": "true"}
	for name, value := range defaults {
		must(flag.Set(name, value))
	}
	var err error
	root, err = filepath.Abs("..")
	must(err)
	scratch, err = os.MkdirTemp("", "curryspec-tests")
	must(err)
	must(os.Chdir(scratch))
	defer func() { must(errors.Join(os.Chdir(root), os.RemoveAll(scratch))) }()
	m.Run()
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func testdata(path string) string { return filepath.Join(root, "tests", "testdata", path) }

// binary builds the command once, and returns its path.
var binary = sync.OnceValues(func() (string, error) {
	dir := filepath.Join(scratch, "bin")
	build := exec.Command("go", "build", "-o", dir+string(filepath.Separator), "./cmd/curryspec")
	build.Dir = root
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, output)
	}
	return filepath.Join(dir, "curryspec"), nil
})

// patience only keeps a run that never ends from holding up the other tests.
const patience = 5 * time.Minute

// A result is what a user sees of a run.
type result struct {
	status         int
	stdout, stderr string
	peak           int64 // resident bytes, or 0 if not known
}

func interpret(goal *pipeline.Goal, settings pipeline.Settings, args []string, stdin string) (result, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	outcome, err := goal.Interpret(ctx, settings,
		pipeline.Process{Name: "program", Args: args, Stdin: strings.NewReader(stdin), Stdout: &stdout, Stderr: &stderr})
	return result{outcome.Status, stdout.String(), stderr.String(), 0}, errors.Join(err, ctx.Err())
}

func execute(path string, args []string, stdin string) (result, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	sample, err := measure.Process(cmd)
	return result{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String(), sample.Peak}, errors.Join(err, ctx.Err())
}
