package tests

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/rt"
)

// TestPackageExternals changes the folder and the environment, so it runs alone.
func TestPackageExternals(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("uses a POSIX shell")
	}
	t.Setenv("CURRYSPEC_LISTEN", "127.0.0.1")
	want, err := os.ReadFile(testdata("packages/Main.out"))
	must(err)
	unit, err := compile.Load(testdata("packages/Main.curry"), compile.Config{})
	must(err)
	prepare := func(expr string, mode pipeline.Mode) *pipeline.Goal {
		goal, err := pipeline.Prepare(unit, expr, pipeline.Options{Mode: mode, Check: true})
		must(err)
		if len(goal.Warnings.List) > 0 {
			t.Error(&goal.Warnings)
		}
		return goal
	}
	check := func(name string, run func() (result, error)) {
		t.Chdir(t.TempDir())
		if got, err := run(); err != nil || got.status != 0 || got.stdout != string(want) {
			t.Errorf("%s: status %d, error %v\n%s%s", name, got.status, err, got.stdout, got.stderr)
		}
		if _, err := os.Stat("inner"); err != nil {
			t.Errorf("%s: the run has not gone back to its first folder", name)
		}
	}
	plain, optimized := prepare("main", pipeline.Off), prepare("main", pipeline.Auto)
	check("off", func() (result, error) { return interpret(plain, pipeline.Settings{}, nil, "") })
	check("auto", func() (result, error) { return interpret(optimized, pipeline.Settings{Stress: true}, nil, "") })
	for _, f := range rt.Source(pipeline.Externals(prepare("prim_sleep 0 >> getCurrentDirectory", pipeline.Off).Program)...) {
		if f.Name == "process.go" || f.Name == "socket.go" {
			t.Errorf("%s is built without need", f.Name)
		}
	}
	if !testing.Short() {
		path := filepath.Join(t.TempDir(), "program")
		must(optimized.Build(t.Context(), pipeline.Settings{}, path))
		check("native", func() (result, error) { return execute(path, nil, "") })
	}
}

func TestMissingExternals(t *testing.T) {
	t.Parallel()
	path, err := binary()
	must(err)
	file := filepath.Join(t.TempDir(), "ReadShowTerm.curry")
	must(os.WriteFile(file, []byte(`
ring, unused :: IO ()
ring, unused external
prim_showTerm :: Int -> Int -> String
prim_showTerm external
main :: IO ()
main = putStrLn "started" >> (putStrLn (prim_showTerm 1 2) `+"`catch`"+` \_ -> ring)
`), 0o666))
	output, _ := exec.Command(path, "run", file).CombinedOutput()
	before, after, _ := bytes.Cut(output, []byte("started\n"))
	for _, want := range []string{"ReadShowTerm.ring is not implemented", "has the arity 1, not 2"} {
		if !bytes.Contains(before, []byte(want)) {
			t.Errorf("no warning says %q:\n%s", want, output)
		}
	}
	if bytes.Contains(before, []byte("ReadShowTerm.unused")) || !bytes.Contains(after, []byte("ReadShowTerm.ring is not implemented")) {
		t.Errorf("the output is\n%s", output)
	}
}
