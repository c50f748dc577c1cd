package compile

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"
)

var update = flag.Bool("update", false, "rewrite the expected messages")

// loadText compiles a module that exists in memory only.
func loadText(text string, config Config) (*Unit, error) {
	config.Sources = map[string]string{"M.curry": text}
	return Load("M.curry", config)
}

// messages returns the errors of a module or, without any, its warnings.
func messages(text string, lint bool) string {
	u, err := loadText(text, Config{Lint: lint})
	if err != nil {
		return err.Error() + "\n"
	}
	return u.Warnings.Render(false)
}

// Each section of an archive is a module, a line of equals signs, and all that is said about it.
func TestMessages(t *testing.T) {
	const separator = "=====\n"
	t.Setenv("CURRYPATH", "")
	for _, name := range []string{"syntax", "names", "types", "warnings"} {
		path := filepath.Join("testdata", name+".txtar")
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for i, section := range archive.Files {
			text, want, _ := strings.Cut(string(section.Data), separator)
			got := messages(text, name == "warnings")
			if *update {
				archive.Files[i].Data = []byte(text + separator + got)
			} else if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s: %s (-want +got):\n%s", path, section.Name, diff)
			}
		}
		if *update {
			if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}
