package curryfiles

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/curryspec/curryspec/flat/fcy"
)

func TestNewest(t *testing.T) {
	dir := t.TempDir()
	for age, name := range []string{
		"src/.curry/pakcs-3.10.0/Other.fcy",
		"src/.curry/kics2-3.4.0/A/B.fcy",
		"src/.curry/pakcs-3.10.0/A/B.fcy",
		"src/.curry/A/B.fcy",
		"src/.curry/Old.fcy",
	} {
		path, when := filepath.Join(dir, name), time.Now().Add(-time.Duration(age)*time.Hour)
		if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, nil, 0o666) != nil || os.Chtimes(path, when, when) != nil {
			t.Fatal("cannot make", path)
		}
	}
	for source, want := range map[string]string{
		"src/A/B":   "src/.curry/kics2-3.4.0/A/B.fcy",
		"src/Old":   "src/.curry/Old.fcy",
		"src/B":     "",
		"src/A/Old": "",
	} {
		f, found := Newest(filepath.Join(dir, source))
		if found != (want != "") || found && (f.Path != filepath.Join(dir, want) || f.Root != filepath.Join(dir, "src")) {
			t.Errorf("Newest(%s) = %+v, %t; want %q", source, f, found, want)
		}
	}
}

func TestVersion(t *testing.T) {
	for system, want := range map[string]fcy.Version{
		"pakcs-3.7.2": 3, "pakcs-3.8.0": 4, "pakcs-3.9.1": 4, "pakcs-3.10.0": 5, "pakcs-4.0.0": 5,
		"kics2-3.2.0": 3, "kics2-3.4.0": 4, "kics2-3.5.0": 5, "curry2go-1.6.0": 4, "kmcc-0.5.0": 5,
		"other-1.0": 5, "": 5,
	} {
		if got := (File{System: system}).Version(); got != want {
			t.Errorf("%q has version %d, want %d", system, got, want)
		}
	}
}
