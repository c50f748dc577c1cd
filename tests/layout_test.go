package tests

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/curryspec/curryspec"

// layers is the order of docs/architecture.md. A package depends only on those of
// its own layer and of earlier ones. The root package is ".".
var layers = []string{
	"source", "flat", "lib", "frontend", "desugar", "lift", "patmatch", "rt", "lower", "eval",
	"abstraction", "pe", "emit", "internal/host", "internal/driver", "internal/command",
	".", "cmd", "internal/release", "examples", "tests", "bench",
}

// layer returns the index in layers of one of the module's packages, or -1.
func layer(path string) int {
	if path == module {
		return slices.Index(layers, ".")
	}
	return slices.IndexFunc(layers, func(folder string) bool {
		return strings.HasPrefix(path+"/", module+"/"+folder+"/")
	})
}

func TestImportOrder(t *testing.T) {
	t.Parallel()
	list := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...")
	list.Dir = root
	output, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(output)) {
		words := strings.Fields(line)
		importer := words[0]
		if layer(importer) < 0 {
			t.Errorf("%s belongs to no layer", importer)
			continue
		}
		for _, imported := range words[1:] {
			first, _, _ := strings.Cut(imported, "/")
			if layer(imported) > layer(importer) {
				t.Errorf("%s depends on %s, which comes after it", importer, imported)
			}
			// The machine's source is copied into users' modules.
			if importer == module+"/rt" && strings.Contains(first, ".") {
				t.Errorf("rt imports %s, which is not in the standard library", imported)
			}
		}
	}
}
