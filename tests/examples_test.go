package tests

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

// The examples' pages are run by TestManual. These are the checks that no page can make.

func example(t *testing.T, path string) *compile.Unit {
	unit, err := pipeline.Load(filepath.Join(root, "examples", path), compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return unit
}

// TestCoreFSharp runs each program by both semantics, and as a script in each language that is installed.
func TestCoreFSharp(t *testing.T) {
	t.Parallel()
	goal, err := pipeline.Prepare(example(t, "fsharp/Main.curry"), "", pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]string{"fibonacci": "13", "capture": "3", "duplicate": "3", "order": "793", "parity": "true"}
	for command, interpreter := range map[string]string{"run": "", "run-il": "", "javascript": "node", "python": "python3"} {
		t.Run(command, func(t *testing.T) {
			if _, err := exec.LookPath(interpreter); interpreter != "" && err != nil {
				t.Skipf("needs %s", interpreter)
			}
			for name, want := range values {
				path := filepath.Join(root, "examples", "fsharp", "programs", name+".fs")
				got, err := interpret(goal, pipeline.Settings{}, []string{command, path}, "")
				if err == nil && interpreter != "" {
					got, err = execute(interpreter, []string{"-"}, got.stdout)
				}
				if err != nil || got.stdout != want+"\n" {
					t.Errorf("%s gives %q, want %s (error: %v)\n%s", name, got.stdout, want, err, got.stderr)
				}
			}
		})
	}
}

func TestExamplesLeaveNoSyntax(t *testing.T) {
	t.Parallel()
	syntax := regexp.MustCompile(`\b(Var|Con|Lit|Lam|Fun|App|Assign|Seq|If|While|Binary|Let|LetRec|Named|Closure|eval|run)\b|"[a-z]`)
	for _, path := range []string{"capsules/Main.curry", "fsharp/Fibonacci.curry"} {
		text, err := pipeline.Emit(example(t, path), "", pipeline.Flat, pipeline.Options{Mode: pipeline.Marked, Check: true})
		if err != nil {
			t.Fatal(err)
		}
		if found := syntax.Find(text.Bytes); found != nil {
			t.Errorf("the residual program of %s has %s:\n%s", path, found, text.Bytes)
		}
	}
}
