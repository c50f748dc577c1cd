package compile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/curryspec/curryspec/source"
)

func seed(f *testing.F, patterns ...string) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			f.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			if filepath.Ext(path) != ".txtar" {
				f.Add(string(data))
				continue
			}
			for _, section := range txtar.Parse(data).Files {
				text, _, _ := strings.Cut(string(section.Data), "=====\n")
				f.Add(text)
			}
		}
	}
}

// FuzzCheck sees that a text is either refused with a place, or becomes well-typed FlatCurry.
func FuzzCheck(f *testing.F) {
	seed(f, "testdata/*.txtar", "../../tests/testdata/cases/lang/*.curry", "../../tests/testdata/cases/logic/*.curry")
	f.Fuzz(func(t *testing.T, text string) {
		u, err := loadText(text, Config{Lint: true})
		var rejected *source.Diagnostics
		switch {
		case err == nil:
			u.Warnings.Render(false)
			if err := verify(u.Modules, u.Main()); err != nil {
				t.Fatal(err)
			}
		case !errors.As(err, &rejected) || !rejected.List[0].Span.Known() || rejected.Error() == "":
			t.Fatalf("an error without a place: %v", err)
		}
	})
}
