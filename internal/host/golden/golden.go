// Package golden is for tests that compare an output with a file, so that a diff shows what a change does.
package golden

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// Each compares the output for each Curry file in testdata with the file of that name that ends in .golden.
func Each(t *testing.T, output func(t *testing.T, path string) string) {
	paths, _ := filepath.Glob("testdata/*.curry")
	if len(paths) == 0 {
		t.Fatal("there are no programs")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			got, golden := output(t, path), strings.TrimSuffix(path, ".curry")+".golden"
			if *update {
				if err := os.WriteFile(golden, []byte(got), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(golden)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(string(want), got); diff != "" {
				t.Errorf("the output has changed; -update accepts that (-want +got):\n%s", diff)
			}
		})
	}
}
