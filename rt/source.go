package rt

import (
	"embed"
	"maps"
	"slices"
	"strings"
)

//go:embed *.go
var source embed.FS

// A SourceFile is a file of this package.
type SourceFile struct {
	Name string
	Text []byte
}

// optional has, by the start of their names, the files that bring in large packages of Go, and
// the starts of the names of their primitives.
var optional = map[string][]string{
	"process": {"System.Process.prim_system", "System.IOExts."},
	"socket":  {"Network.Socket."},
}

func startsWithAny(name string, starts []string) bool {
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(name, start) })
}

// IsOptional reports whether a copy has a primitive only if [Source] is given its name.
func IsOptional(primitive string) bool {
	return startsWithAny(primitive, slices.Concat(slices.Collect(maps.Values(optional))...))
}

// Source returns, by name, the files of a copy of this package. It imports neither
// os/exec nor net, unless one of the named primitives needs it.
func Source(externals ...string) []SourceFile {
	var files []SourceFile
	entries, _ := source.ReadDir(".") // embedded files can always be read
	for _, entry := range entries {
		name := entry.Name()
		starts := optional[name[:strings.IndexAny(name, "._")]]
		needs := func(primitive string) bool { return startsWithAny(primitive, starts) }
		if name != "source.go" && !strings.HasSuffix(name, "_test.go") && (starts == nil || slices.ContainsFunc(externals, needs)) {
			text, _ := source.ReadFile(name)
			files = append(files, SourceFile{name, text})
		}
	}
	return files
}
