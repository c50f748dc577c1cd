package gobuild

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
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

func TestExecutableName(t *testing.T) {
	settings := filepath.Join(t.TempDir(), "env")
	if err := os.WriteFile(settings, []byte("GOOS=windows\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOENV", settings)
	t.Setenv("GOOS", "")
	target, err := Find(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if got := target.ExecutableName("a"); got != "a.exe" {
		t.Errorf("for Windows: got %s; want a.exe", got)
	}
	host, err := FindHost(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if got := host.ExecutableName("a"); (got == "a.exe") != (runtime.GOOS == "windows") {
		t.Errorf("for %s: got %s", runtime.GOOS, got)
	}
}

func TestSettingsForOtherModules(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("scratch", 0o777); err != nil {
		t.Fatal(err)
	}
	for name, value := range map[string]string{
		"GOTOOLCHAIN": "go1.21.0", "GOFLAGS": "-race -mod=vendor", "GOWORK": "missing", "GO111MODULE": "off",
		"GOOS": "plan9", "GOARCH": "arm", "GOTMPDIR": "scratch",
	} {
		t.Setenv(name, value)
	}
	host, err := FindHost(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	path := host.ExecutableName("./program")
	if err := host.Build(t.Context(), []byte("package main\nfunc main() { print(7) }"), path); err != nil {
		t.Fatal(err)
	}
	if output, err := exec.Command(path).CombinedOutput(); string(output) != "7" {
		t.Errorf("got %q, %v; want 7", output, err)
	}
}

func TestOldGo(t *testing.T) {
	for release, want := range map[string]bool{
		"go1.22.5": false, "go1.24rc1": true, "go1.24.0 X:nodwarf5": true, "go1.100.1": true, "devel go1.27-0123abc": true,
	} {
		var toolchain Toolchain
		toolchain.user.GOVERSION = release
		if got := toolchain.isRecent(); got != want {
			t.Errorf("%s: got %t; want %t", release, got, want)
		}
	}
}

func TestSummary(t *testing.T) {
	dump := strings.Repeat("goroutine 1 [running]:\nmain.main()\n", 1000)
	for output, want := range map[string]string{
		"# curryprogram\npanic: too large\n\n" + dump:                "panic: too large\n...",
		"# curryprogram\nfatal error: runtime: out of memory" + dump: "run out of memory",
		strings.Repeat("./main.go:1:1: undefined: x\n", 100):         "undefined: x\n...",
	} {
		if got := summary(output); !strings.Contains(got, want) || strings.Count(got, "\n") > maxLines {
			t.Errorf("got %q; want a few lines with %q", got, want)
		}
	}
}
