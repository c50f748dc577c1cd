package compile

import (
	"sync"

	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/frontend/resolve"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/internal/driver/libcache"
	"github.com/curryspec/curryspec/source"
)

// libraryJobs memoizes the library's modules, which are the same for every
// program. It maps a name to a func() *module.
var libraryJobs sync.Map

var libraryCache = sync.OnceValue(libcache.Open)

// library returns a module of the embedded library.
func library(name string) *module {
	job, _ := libraryJobs.LoadOrStore(name, sync.OnceValue(func() *module { return loadLibrary(name, libraryCache()) }))
	return job.(func() *module)()
}

// loadLibrary reads a module from the cache, or compiles it and stores it there.
func loadLibrary(name string, cache libcache.Cache) *module {
	failed, file := &module{name: name}, load.LibraryFile(name)
	if file == nil {
		failed.diags.Errorf(source.Span{}, "the library has no module %s", name)
		return failed
	}
	if entry, ok := cache.Load(name, file, libraryInterface); ok {
		m := &module{name: name, names: entry.Names, code: entry.Code}
		for _, imported := range m.names.Imports {
			m.imports = append(m.imports, library(imported.Name))
		}
		return m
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
	if m.syntax, m.scope = nil, nil; m.code != nil {
		cache.Store(libcache.Entry{Names: m.names, Code: m.code}, file)
	}
	return m
}

func libraryInterface(name string) *types.Module { return library(name).names }

// libraryNames returns the interfaces of the modules that a hint may propose.
func libraryNames() (names []*types.Module) {
	for _, name := range load.LibraryModules() {
		if m := library(name); m.names != nil {
			names = append(names, m.names)
		}
	}
	return names
}
