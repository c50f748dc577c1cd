package tests

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/curryspec/curryspec"

// layers is the order of docs/architecture.md. A package depends only on its own
// folder and on earlier ones, also through the helpers in internal.
var layers = []string{
	"source", "flat", "lib", "frontend", "desugar", "lift", "patmatch", "rt", "lower", "eval",
	"abstraction", "pe", "emit", "", "cmd", "examples", "tests", "bench",
}

// folder returns the top folder of one of the module's packages; the root is "".
func folder(path string) string {
	top, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, module), "/"), "/")
	return top
}

func layer(path string) int { return slices.Index(layers, folder(path)) }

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
		if folder(importer) == "internal" {
			continue
		}
		if layer(importer) < 0 {
			t.Errorf("%s belongs to no layer", importer)
			continue
		}
		for _, imported := range words[1:] {
			first, _, _ := strings.Cut(imported, "/")
			if strings.HasPrefix(imported, module) && layer(imported) > layer(importer) {
				t.Errorf("%s depends on %s, which comes after it", importer, imported)
			}
			// The machine's source is copied into users' modules.
			if importer == module+"/rt" && strings.Contains(first, ".") {
				t.Errorf("rt imports %s, which is not in the standard library", imported)
			}
		}
	}
}
