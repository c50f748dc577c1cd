package tests

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*) ?(\\S*)\n(.*?)^```$")
	// A command may go on over lines that end in a backslash.
	promptLine = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n`)
)

func pages() (paths []string) {
	for _, pattern := range []string{"README.md", "docs/*.md", "bench/*.md", "examples/*.md", "examples/*/*.md"} {
		found, _ := fs.Glob(os.DirFS(root), pattern)
		paths = append(paths, found...)
	}
	return paths
}

func TestLinks(t *testing.T) {
	link, code := regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`), regexp.MustCompile("(?s)```.*?```|`[^`]*`")
	for _, page := range pages() {
		text, err := os.ReadFile(filepath.Join(root, page))
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(string(text), ""), -1) {
			if _, err := os.Stat(filepath.Join(root, filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s links to %s, which is not there", page, match[1])
			}
		}
	}
}

// TestManual runs the blocks marked "console" in the pages, and compares what
// they print. A block whose mark is followed by a name is written to that file first.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("needs a shell, and runs the Go compiler")
	}
	t.Parallel()
	for _, page := range pages() {
		text, err := os.ReadFile(filepath.Join(root, page))
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(string(text), "```console") {
			t.Run(page, func(t *testing.T) {
				t.Parallel()
				followPage(t, string(text))
			})
		}
	}
}

func followPage(t *testing.T, page string) {
	dir := t.TempDir()
	for _, folder := range []string{"examples", "bench"} {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS(filepath.Join(root, folder))); err != nil && !os.IsNotExist(err) {
			t.Fatal(err)
		}
	}
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		switch language, file, text := block[1], block[2], block[3]; {
		case file != "":
			path := filepath.Join(dir, file)
			must(os.MkdirAll(filepath.Dir(path), 0o700))
			must(os.WriteFile(path, []byte(text), 0o600))
		case language == "console":
			outputs := promptLine.Split(text, -1)[1:]
			for i, command := range promptLine.FindAllStringSubmatch(text, -1) {
				checkCommand(t, dir, command[1], outputs[i])
			}
		}
	}
}

// checkCommand takes "..." in the expected output for any text.
func checkCommand(t *testing.T, dir, command, want string) {
	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH="+pathWithBinary(t))
	got, err := cmd.CombinedOutput()
	parts := regexp.MustCompile(`\s*\.\.\.\s*`).Split(strings.TrimSpace(want), -1)
	for i := range parts {
		parts[i] = regexp.QuoteMeta(parts[i])
	}
	matches := regexp.MustCompile(`(?s)^` + strings.Join(parts, ".*") + `$`).MatchString(strings.TrimSpace(string(got)))
	if !matches || err != nil && strings.Trim(want, ". \n") == "" {
		t.Errorf("$ %s\n%s(error: %v) but the page has\n%s", command, got, err, want)
	}
}
