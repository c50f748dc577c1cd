package load

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/lib"
	"github.com/curryspec/curryspec/source"
)

// standard are the modules of the library that stand in for those of a Curry system,
// and that its other modules may import. The rest are extras, which a program
// replaces without further effect by having a file of that name.
var standard = strings.Fields(`
	Prelude Numeric Text.Show Test.Prop Test.Prop.Types Debug.Observe Debug.Trace
	Control.Applicative Control.Monad Control.Search.AllValues Control.Search.SearchTree
	Control.Search.SetFunctions Control.Search.Unsafe Curry.Compiler.Distribution
	Curryspec.Goal Curryspec.Map Curryspec.Test Data.Char Data.Either Data.Function Data.Functor.Compose
	Data.Functor.Const Data.Functor.Identity Data.IORef Data.List Data.Maybe Data.Monoid
	System.CPUTime System.Console.GetOpt System.Environment System.IO System.IO.Unsafe System.Process`)

// machineBound are the modules of base whose external functions differ from system to system.
var machineBound = strings.Fields(`System.IO System.IO.Unsafe Control.Search.SearchTree Curry.Compiler.Distribution`)

// packageOf has the public packages of the modules that programs miss most often.
var packageOf = map[string]string{
	"System.Directory": "directory", "System.FilePath": "filepath", "System.IOExts": "io-extra", "System.Random": "random",
	"Data.Time": "time", "Data.Array": "array", "Data.Global": "global", "Network.Socket": "socket", "Debug.Profile": "profiling",
}

func isStandard(module string) bool { return slices.Contains(standard, module) }

func inLibrary(module string) bool {
	_, err := fs.Stat(lib.FS, relativePath(module)+".curry")
	return err == nil
}

// LibraryFile returns the source of a module of the embedded library, or nil.
func LibraryFile(module string) *source.File {
	path := relativePath(module) + ".curry"
	data, err := lib.FS.ReadFile(path)
	if err != nil {
		return nil
	}
	file := source.NewFile(path, string(data))
	file.Library = true
	return file
}

// LibraryModules returns the names of the library's modules that programs may want, in order.
func LibraryModules() (names []string) {
	_ = fs.WalkDir(lib.FS, ".", func(path string, _ fs.DirEntry, _ error) error { // an embedded tree is always readable
		if name, ok := strings.CutSuffix(path, ".curry"); ok && !strings.HasPrefix(name, "Curryspec/") {
			names = append(names, strings.ReplaceAll(name, "/", "."))
		}
		return nil
	})
	return names
}
