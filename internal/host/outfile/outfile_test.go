package outfile

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestLinkAndPermissionsStay(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links")
	}
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	must(t, os.WriteFile(file, []byte("old"), 0o600))
	must(t, os.Symlink(file, link))
	must(t, Write(link, []byte("new")))
	got, err := os.ReadFile(file)
	must(t, err)
	info, err := os.Stat(file)
	must(t, err)
	if string(got) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the file holds %q with mode %v", got, info.Mode())
	}
	if Distinct(link, "missing", file) == nil {
		t.Error("a link to an input passes as distinct from it")
	}
}

func TestErrorsNameTheUsersPath(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "out")} {
		err := Write(path, nil)
		if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("Write(%s) = %v", path, err)
		}
	}
}

func TestWritersAtOnceLeaveOneWholeFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	const size = 1 << 18
	var writers sync.WaitGroup
	for letter := range byte(8) {
		writers.Add(1)
		go func() {
			defer writers.Done()
			if err := Write(path, bytes.Repeat([]byte{'a' + letter}, size)); err != nil {
				t.Error(err)
			}
		}()
	}
	writers.Wait()
	got, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(dir)
	must(t, err)
	if bytes.Count(got, got[:1]) != size || len(entries) != 1 {
		t.Errorf("the writes were mixed, or left %d files", len(entries))
	}
}
