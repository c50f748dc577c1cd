package cpm

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// ConfigSource returns the text of the package's ConfigModule, with the names that
// the package manager would give it. Only the main package has a load path.
func (p *Package) ConfigSource(loadPath []string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "module %s where\n", p.ConfigModule)
	define := func(name, typ, value string) { fmt.Fprintf(&text, "\n%s :: %s\n%[1]s = %[3]s\n", name, typ, value) }
	define("packageVersion", "String", quote(p.Version))
	define("packagePath", "String", quote(realPath(p.Dir)))
	define("getPackagePath", "IO String", "return packagePath")

	var dirs []string
	for _, dir := range loadPath {
		dirs = append(dirs, realPath(dir))
	}
	define("packageLoadPath", "String", quote(strings.Join(dirs, string(filepath.ListSeparator))))
	define("getPackageLoadPath", "IO [String]", "return "+quoteAll(dirs))

	// The package manager installs executables there, unless it is told otherwise.
	home, _ := os.UserHomeDir()
	var programs []string
	for _, e := range append([]executable{p.Executable}, p.Executables...) {
		if e.Name != "" {
			programs = append(programs, filepath.Join(home, ".cpm", "bin", e.Name))
		}
	}
	if len(programs) == 1 {
		define("packageExecutable", "String", quote(programs[0]))
		define("getPackageExecutable", "IO String", "return packageExecutable")
	} else if len(programs) > 1 {
		define("packageExecutables", "[String]", quoteAll(programs))
		define("getPackageExecutables", "IO [String]", "return packageExecutables")
	}
	return text.String()
}

func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func quote(text string) string { return flat.Quote([]rune(text)) }

func quoteAll(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = quote(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
