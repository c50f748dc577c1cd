package rt

import (
	"embed"
	"strings"
)

//go:embed *.go
var source embed.FS

// A SourceFile is a file of this package.
type SourceFile struct {
	Name string
	Text []byte
}

// Source returns, by name, the files that a copy of this package needs.
func Source() []SourceFile {
	var files []SourceFile
	entries, _ := source.ReadDir(".") // embedded files can always be read
	for _, entry := range entries {
		if name := entry.Name(); name != "source.go" && !strings.HasSuffix(name, "_test.go") {
			text, _ := source.ReadFile(name)
			files = append(files, SourceFile{name, text})
		}
	}
	return files
}

// MathSource returns the file of the floating functions, which needs no other.
func MathSource() []byte {
	text, _ := source.ReadFile("math.go")
	return text
}
