package tests

import (
	"archive/zip"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/tests/random"
)

// A goModule is a copy of a Go module in testdata/gen.
type goModule struct {
	*testing.T
	dir string
	env []string
}

func newGoModule(t *testing.T, name string) goModule {
	if testing.Short() {
		t.Skip("runs the Go compiler")
	}
	t.Parallel()
	m := goModule{T: t, dir: t.TempDir()}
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
	cmd.Env = append(cmd.Env, m.env...)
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

// addFlags changes the gen lines of a file.
func (m goModule) addFlags(name, flags string) {
	text, err := os.ReadFile(filepath.Join(m.dir, name))
	if err != nil {
		m.Fatal(err)
	}
	m.write(name, strings.ReplaceAll(string(text), "curryspec gen ", "curryspec gen "+flags+" "))
}

// skipFirstVersions makes the functions of a standalone file start with their lazy versions, which few inputs reach.
func (m goModule) skipFirstVersions(name string) {
	data, err := os.ReadFile(filepath.Join(m.dir, name))
	if err != nil {
		m.Fatal(err)
	}
	text := string(data)
	for _, lazy := range regexp.MustCompile(`func (\w+_)again(\w+\()`).FindAllStringSubmatch(text, -1) {
		text = strings.Replace(text, lazy[1]+"try"+lazy[2], lazy[1]+"again"+lazy[2], 1) // the call comes before the declaration
	}
	m.write(name, text)
}

// check runs Go's tools on the module, and its tests.
func (m goModule) check() {
	m.Helper()
	if untidy := m.run("gofmt", "-l", "."); untidy != "" {
		m.Errorf("gofmt would change %s", untidy)
	}
	m.run("go", "vet", "-composites=false", "./...")
	m.run("go", "test", "-timeout=5m")
}

func TestGenContract(t *testing.T) {
	m := newGoModule(t, "contract")
	m.run("go", "generate")
	m.check()
}

// TestGenOwn runs a package with types and functions of its own.
func TestGenOwn(t *testing.T) {
	t.Parallel()
	t.Run("standalone", func(t *testing.T) {
		m := newGoModule(t, "own")
		m.write("checked_test.go", "package own\n")
		m.addFlags("types.go", "--standalone")
		m.run("go", "generate")
		m.check()
	})
	t.Run("machine", func(t *testing.T) {
		m := newGoModule(t, "own")
		m.env = []string{"CURRYSPEC_MACHINE=1"}
		m.addFlags("types.go", "--pe off")
		m.run("go", "generate")
		m.check()
	})
}

// TestGenReleased takes a package that the first release has written through an upgrade, one file at a time.
func TestGenReleased(t *testing.T) {
	m := newGoModule(t, "released")
	archive, err := zip.OpenReader(filepath.Join(m.dir, "generated.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = archive.Close() }()
	if err := os.CopyFS(m.dir, archive); err != nil {
		t.Fatal(err)
	}
	works := func(step string, want ...string) {
		t.Helper()
		machines, _ := filepath.Glob(filepath.Join(m.dir, "internal", "*"))
		for i, path := range machines {
			machines[i] = filepath.Base(path)
		}
		if !slices.Equal(machines, want) {
			t.Errorf("%s: the machines are %v, want %v", step, machines, want)
		}
		m.run("go", "test", "-vet=off")
	}
	works("as released", "curryrt")

	// The new file comes first by name, so it takes over all that the others share.
	path, _ := binary()
	extend := []string{"gen", "Shop.curry", "-o", "0_curry.go", "--seq", "Totals=total"}
	if said := m.run(path, extend...); !strings.Contains(said, "another version of curryspec wrote a_curry.go, b_curry.go") {
		t.Errorf("gen says %q", said)
	}
	works("extended", "curryrt", "curryrt2")
	m.run("go", "generate", "-run", "b_curry")
	works("half regenerated", "curryrt", "curryrt2")
	m.run("go", "generate", "-run", "a_curry")
	works("regenerated", "curryrt")
	m.run(path, append(extend, "--check")...)
}

// TestGenReuse compares searches and loops that use their memory again with the machine.
func TestGenReuse(t *testing.T) {
	m := newGoModule(t, "reuse")
	var alone, reference []string
	for _, name := range []string{"Pack", "Kept", "Trees", "Cuts", "Guarded", "Long", "Rows", "Older", "History"} {
		alone, reference = append(alone, "--seq", name), append(reference, "--seq", "Machine"+name+"="+strings.ToLower(name))
	}
	path, _ := binary()
	m.run(path, append([]string{"gen", "Reuse.curry", "-o", "alone.go", "--standalone"}, alone...)...)
	m.env = []string{"CURRYSPEC_MACHINE=1"}
	m.run(path, append([]string{"gen", "Reuse.curry", "-o", "machine.go", "--pe", "off"}, reference...)...)
	m.check()
	m.skipFirstVersions("alone.go")
	m.run("go", "test", "-vet=off", "-run", "Machine")
}

// TestGenRandom compares plain Go, with a machine behind it and standalone, with
// the machine running the program as it was written.
func TestGenRandom(t *testing.T) {
	t.Parallel()
	// Every third function is a sequence.
	choosing := []bool{false, false, true, false, true, false, false, false, true}
	seed, _ := strconv.Atoi(flag.Lookup("rapid.seed").Value.String())
	for i := range 2 * *batches {
		t.Run(fmt.Sprint(seed+i), func(t *testing.T) {
			m := newGoModule(t, "random")
			program := random.Functional(uint64(seed+i), choosing)
			defer func() {
				if t.Failed() {
					t.Log(program)
				}
			}()
			var reference, plain, standalone []string
			test := "package random\n\nimport \"testing\"\n\nfunc TestAll(t *testing.T) {\n"
			for f := range choosing {
				kind, adapter := "--func", "first"
				if f%3 == 2 {
					kind, adapter = "--seq", "all"
				}
				reference = append(reference, "--seq", fmt.Sprintf("Machine%d=f%[1]d", f))
				plain = append(plain, kind, fmt.Sprintf("Plain%d=f%[1]d", f))
				standalone = append(standalone, kind, fmt.Sprintf("Alone%d=f%[1]d", f))
				if f%3 == 0 && strings.Contains(program, fmt.Sprintf("f%d :: Input -> String\n", f)) {
					plain, standalone = append(plain, "--append", fmt.Sprint("Plain", f)), append(standalone, "--append", fmt.Sprint("Alone", f))
					adapter = "appended"
				}
				test += fmt.Sprintf("\tagree(t, \"f%d\", Machine%[1]d, %s(Plain%[1]d), %[2]s(Alone%[1]d))\n", f, adapter)
			}
			m.write("all_test.go", test+"}\n")

			path, _ := binary()
			gen := func(header, output, mode string, flags ...string) {
				m.write("Random.curry", header+program)
				m.run(path, append([]string{"gen", "Random.curry", "-o", output, "--pe", mode}, flags...)...)
			}
			mode := []string{"simple", "auto"}[(seed+i)%2]
			gen(random.Unwatched, "plain.go", mode, plain...)
			gen(random.Unwatched, "alone.go", mode, append(standalone, "--standalone")...)
			m.env = []string{"CURRYSPEC_MACHINE=1"}
			gen(random.Watched, "machine.go", "off", reference...)
			m.check()

			code, err := os.ReadFile(filepath.Join(m.dir, "plain.go"))
			if n := strings.Count(string(code), "func plain_try"); err != nil || n != len(choosing) {
				t.Errorf("only %d of %d functions are plain Go (%v)", n, len(choosing), err)
			}
			m.skipFirstVersions("alone.go")
			m.run("go", "test", "-vet=off", "-timeout=5m")
		})
	}
}
