//go:build unix

package outfile

import (
	"fmt"
	"os"
	"testing"
)

// writers are the two ways to write one file.
var writers = map[string]func(path string, data []byte) error{
	"Write":    Write,
	"WriteAll": func(path string, data []byte) error { return WriteAll([]File{{path, data}}) },
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestDescriptorIsWrittenThrough(t *testing.T) {
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			log, err := os.Create("log")
			must(t, err)
			must(t, os.Symlink(fmt.Sprint("/dev/fd/", log.Fd()), "link"))
			fmt.Fprint(log, "before ")
			must(t, write("link", []byte("new")))
			fmt.Fprint(log, " after")
			must(t, log.Close())
			holds(t, "log", "before new after")
		})
	}
}

func TestEveryNameSeesTheNewFile(t *testing.T) {
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			must(t, os.MkdirAll("a/b", 0o777))
			must(t, os.Symlink("a/b", "folder"))
			must(t, os.Symlink("../file", "a/b/dangling"))
			must(t, write("folder/dangling", []byte("the first")))
			holds(t, "a/file", "the first")

			must(t, os.Link("a/file", "hard"))
			must(t, write("hard", []byte("second")))
			holds(t, "a/file", "second")

			must(t, os.Symlink("loop", "loop"))
			if write("loop", []byte("third")) == nil {
				t.Error("a link to itself is written")
			}
			if entries, _ := os.ReadDir("."); len(entries) != 4 {
				t.Errorf("the folder has %v", entries)
			}
		})
	}
}
