package load

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/frontend/syntax"
)

// searchPath returns the folders where the imports of a main file are looked for:
// its own, those asked for, those in CURRYPATH, and those of the package around it.
func searchPath(path, module string, importDirs []string) ([]string, error) {
	dir := filepath.Dir(path)
	var dirs []string
	// The file of module A.B.C lies two folders below the root of its tree.
	if parts := strings.Split(module, "."); len(parts) > 1 {
		absolute, _ := filepath.Abs(dir)
		if strings.HasSuffix(absolute, string(filepath.Separator)+filepath.Join(parts[:len(parts)-1]...)) {
			dirs = append(dirs, filepath.Join(dir, strings.Repeat("../", len(parts)-1)))
		}
	}
	if dirs == nil {
		dirs = []string{dir}
	}
	inPackage, err := packageDirs(dir)
	return slices.Concat(dirs, importDirs, filepath.SplitList(os.Getenv("CURRYPATH")), inPackage), err
}

// A manifest is what is needed of a Curry package's package.json.
type manifest struct {
	Name       string
	SourceDirs []string
}

// readManifest reads the package.json of a folder, or returns nil if it has none.
func readManifest(dir string) (*manifest, error) {
	path := filepath.Join(dir, "package.json")
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil
	}
	// The package manager allows line breaks and tabs within strings, and JSON does not.
	data = []byte(strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace(syntax.Decode(data)))
	m := &manifest{}
	if err := json.Unmarshal(data, m); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	if m.SourceDirs == nil {
		m.SourceDirs = []string{"src"}
	}
	for i, sub := range m.SourceDirs {
		m.SourceDirs[i] = filepath.Join(dir, filepath.FromSlash(sub))
	}
	return m, nil
}

// packageDirs returns the source folders of the package that dir lies in, and
// those of its installed dependencies. The embedded library stands in for base.
func packageDirs(dir string) ([]string, error) {
	own, err := readManifest(dir)
	for own == nil && err == nil {
		absolute, failure := filepath.Abs(dir)
		if failure != nil || filepath.Dir(absolute) == absolute {
			return nil, nil
		}
		dir = filepath.Join(dir, "..")
		own, err = readManifest(dir)
	}
	if err != nil {
		return nil, err
	}
	dirs, installed := own.SourceDirs, filepath.Join(dir, ".cpm", "packages")
	entries, _ := os.ReadDir(installed) // a package without dependencies has no such folder
	for _, entry := range entries {
		dependency, err := readManifest(filepath.Join(installed, entry.Name()))
		switch {
		case err != nil:
			return nil, err
		case dependency == nil:
			dirs = append(dirs, filepath.Join(installed, entry.Name(), "src"))
		case dependency.Name != "base":
			dirs = append(dirs, dependency.SourceDirs...)
		}
	}
	return dirs, nil
}
