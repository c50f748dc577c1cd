package tests

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/tests/random"
)

// A goModule is a copy of a Go module in testdata/gen.
type goModule struct {
	*testing.T
	dir string
}

func newGoModule(t *testing.T, name string) goModule {
	if testing.Short() {
		t.Skip("runs the Go compiler")
	}
	t.Parallel()
	m := goModule{t, t.TempDir()}
	if err := os.CopyFS(m.dir, os.DirFS(testdata(filepath.Join("gen", name)))); err != nil {
		t.Fatal(err)
	}
	return m
}

func (m goModule) run(program string, args ...string) string {
	m.Helper()
	cmd := exec.CommandContext(m.Context(), program, args...)
	cmd.Dir = m.dir
	cmd.Env = append(os.Environ(), "PATH="+pathWithBinary(m.T), "GOFLAGS=-trimpath -buildvcs=false", "GOWORK=off", "CURRYSPEC_DEBUG=1")
	output, err := cmd.CombinedOutput()
	if err != nil {
		m.Fatalf("%s %s: %v\n%s", program, args[0], err, output)
	}
	return string(output)
}

func (m goModule) write(name, text string) {
	if err := os.WriteFile(filepath.Join(m.dir, name), []byte(text), 0o666); err != nil {
		m.Fatal(err)
	}
}

// check runs Go's tools on the generated files, and the module's tests.
func (m goModule) check(generated ...string) {
	m.Helper()
	if untidy := m.run("gofmt", append([]string{"-l", "internal"}, generated...)...); untidy != "" {
		m.Errorf("gofmt would change %s", untidy)
	}
	m.run("go", "vet", "-composites=false", "./...")
	m.run("go", "test", "-timeout=5m")
}

func TestGenContract(t *testing.T) {
	m := newGoModule(t, "contract")
	m.run("go", "generate")
	m.check("types_curry.go", "text_curry.go", "plain_curry.go")
}

// TestGenRandom compares plain Go, which only a --func uses, with the machine.
func TestGenRandom(t *testing.T) {
	const functions = 12
	seed, _ := strconv.Atoi(flag.Lookup("rapid.seed").Value.String())
	for i := range 2 * *batches {
		t.Run(fmt.Sprint(seed+i), func(t *testing.T) {
			m := newGoModule(t, "random")
			program := random.Functional(uint64(seed+i), functions)
			m.write("Random.curry", program)
			args := []string{"gen", "Random.curry", "--pe", []string{"auto", "simple"}[(seed+i)%2]}
			test := "package contract\n\nimport \"testing\"\n\nfunc TestAll(t *testing.T) {\n"
			for f := range functions {
				args = append(args, "--func", fmt.Sprint("F", f), "--seq", fmt.Sprintf("All%d=f%[1]d", f))
				test += fmt.Sprintf("\tagree(t, \"F%d\", F%[1]d, All%[1]d)\n", f)
			}
			m.write("all_test.go", test+"}\n")
			path, _ := binary()
			m.run(path, append(args, "--package", "contract")...)
			m.check("random_curry.go")
			code, err := os.ReadFile(filepath.Join(m.dir, "random_curry.go"))
			if plain := strings.Count(string(code), "func randomCurry_try"); err != nil || plain < functions/2 {
				t.Errorf("only %d of %d functions are plain Go (%v)", plain, functions, err)
			}
		})
	}
}
