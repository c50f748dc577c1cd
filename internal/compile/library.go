package compile

import (
	"sync"

	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/frontend/resolve"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// libraryJobs memoizes the library's modules, which are the same for every
// program. It maps a name to a func() *module.
var libraryJobs sync.Map

// library returns a module of the embedded library.
func library(name string) *module {
	job, _ := libraryJobs.LoadOrStore(name, sync.OnceValue(func() *module { return compileLibrary(name) }))
	return job.(func() *module)()
}

func compileLibrary(name string) *module {
	failed, file := &module{name: name}, load.LibraryFile(name)
	if file == nil {
		failed.diags.Errorf(source.Span{}, "the library has no module %s", name)
		return failed
	}
	parsed := syntax.Parse(file, nil, &failed.diags)
	if failed.diags.HasErrors() {
		return failed
	}
	var imports []func() *module
	for _, d := range parsed.Imports {
		imports = append(imports, func() *module { return library(d.Module.Text) })
	}
	m := compile(name, parsed, await(imports), resolve.Options{})
	m.syntax, m.scope = nil, nil
	return m
}

// libraryNames returns the interfaces of the modules that a hint may propose.
func libraryNames() (names []*types.Module) {
	for _, name := range load.LibraryModules() {
		if m := library(name); m.names != nil {
			names = append(names, m.names)
		}
	}
	return names
}
