package libcache

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"
)

// Package compile tests the entries themselves, as it alone can make them.

func TestPruneKeepsTheNewestFolders(t *testing.T) {
	root := t.TempDir()
	var want []string
	for age := range maxFolders + 2 {
		name, when := "f"+strconv.Itoa(age), time.Now().Add(-time.Duration(age)*time.Hour)
		if err := os.Mkdir(filepath.Join(root, name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.Chtimes(filepath.Join(root, name), when, when); err != nil {
			t.Fatal(err)
		}
		if age < maxFolders {
			want = append(want, filepath.Join(root, name))
		}
	}
	prune(root)
	if got, _ := filepath.Glob(filepath.Join(root, "*")); !slices.Equal(got, want) {
		t.Errorf("%v are left", got)
	}
}
