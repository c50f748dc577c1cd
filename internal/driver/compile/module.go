package compile

import (
	"slices"
	"sync"

	"github.com/curryspec/curryspec/desugar"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/frontend/derive"
	"github.com/curryspec/curryspec/frontend/infer"
	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/frontend/resolve"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/lift"
	"github.com/curryspec/curryspec/patmatch"
	"github.com/curryspec/curryspec/source"
)

// A module is the outcome of compiling one module.
type module struct {
	name    string
	imports []*module
	diags   source.Diagnostics
	// names and code are nil if the module, or one that it imports, has errors.
	names *types.Module
	code  *flat.Module
	// The library's modules have no syntax and no scope.
	syntax *syntax.Module
	scope  *resolve.Scope
	// foreign stands in for syntax in a module that was read from a .fcy file.
	foreign *fcy.File
	// synthetic marks a module that no file holds.
	synthetic bool
}

// build compiles root with the given options, and those of its imports that u
// lacks. Modules that do not depend on each other are compiled in parallel.
func (u *Unit) build(root *load.Module, options resolve.Options) *module {
	jobs := map[*load.Module]func() *module{}
	var plan func(*load.Module) func() *module
	plan = func(m *load.Module) func() *module {
		if jobs[m] != nil {
			return jobs[m]
		}
		switch known := u.modules[m.Name]; {
		case m.Syntax == nil && m.Foreign == nil:
			return func() *module { return library(m.Name) }
		case known != nil && known.syntax == m.Syntax && known.foreign == m.Foreign:
			return func() *module { return known }
		}
		var own resolve.Options
		if m == root {
			own = options
		}
		var imports []func() *module
		for _, imported := range m.Imports {
			imports = append(imports, plan(imported))
		}
		jobs[m] = sync.OnceValue(func() *module {
			defer flat.Blame(flat.QName{}) // keeps the stack of a panic on its way to another goroutine
			if m.Foreign != nil {
				return linkForeign(m.Foreign, await(imports))
			}
			return u.cache.compile(m, await(imports), own)
		})
		return jobs[m]
	}
	return plan(root)()
}

// await runs jobs side by side. A job runs once, and repeats its panic to each caller.
func await(jobs []func() *module) []*module {
	for _, job := range jobs[min(1, len(jobs)):] {
		go func() {
			defer func() { _ = recover() }() // the call below gets it again
			job()
		}()
	}
	modules := make([]*module, len(jobs))
	for i, job := range jobs {
		modules[i] = job()
	}
	return modules
}

// compile runs the passes on one module, up to the first that finds errors.
func compile(name string, parsed *syntax.Module, imports []*module, options resolve.Options) (m *module) {
	m = &module{name: name, syntax: parsed, imports: imports}
	for _, imported := range imports {
		options.Imports = append(options.Imports, imported.names)
	}
	if !m.prepare(&options) {
		return m
	}
	silent := func(warning string) bool { return parsed.Options.Has("-Wno-"+warning) || parsed.Options.Has("-Wnone") }
	lint := patmatch.Lint{
		Overlapping: options.Lint && !silent("overlapping"),
		Incomplete:  options.Lint && !silent("incomplete-patterns"),
	}
	options.Unused = options.Lint && !silent("unused-bindings")
	options.Lint = options.Lint && !parsed.Options.Has("-Wnone")
	parsed.CheckPragmas(options.Lint, &m.diags)
	if name == "Prelude" && !parsed.File.Library {
		defer m.blamePrelude()
	}
	var resolved *tree.Module
	resolved, m.scope = resolve.Module(parsed, options, &m.diags)
	m.translate(resolved, lint)
	return m
}

// blamePrelude turns a panic into a message. The passes trust the Prelude to have
// what syntax stands for, with the library's types; a file that calls itself so may not.
func (m *module) blamePrelude() {
	if recover() == nil {
		return
	}
	m.names, m.code = nil, nil
	if !m.diags.HasErrors() {
		m.diags.Errorf(m.syntax.Name.Span, "this Prelude lacks a type, class or function that its own syntax stands for").
			Hintf("numbers need Int, Float and Num; guards Bool and failed; do needs Monad; data types need what Data is derived with").
			Hintf("programs always use the library's Prelude, so give this module another name")
	}
}

// prepare adds the Prelude to the imports, completes the options, and reports
// whether all imports are free of errors.
func (m *module) prepare(options *resolve.Options) bool {
	options.Name = m.name
	if m.name != "Prelude" {
		prelude := library("Prelude")
		m.imports, options.Prelude = append([]*module{prelude}, m.imports...), prelude.names
	}
	if m.syntax == nil || !m.syntax.File.Library {
		options.Library = libraryNames
	}
	return !slices.ContainsFunc(m.imports, func(imported *module) bool { return imported.code == nil })
}

// world returns the code of all modules that m imports, directly or not.
func (m *module) world() (all []*flat.Module) {
	seen := map[string]bool{}
	for work := slices.Clone(m.imports); len(work) > 0; work = work[1:] {
		if next := work[0]; !seen[next.name] {
			seen[next.name], all, work = true, append(all, next.code), append(work, next.imports...)
		}
	}
	return all
}

// arrangeMessages sorts the messages, and keeps as many as anyone would read.
func (m *module) arrangeMessages() {
	const most = 100
	if m.diags.HasErrors() {
		m.diags = *m.diags.Only(source.Error)
	}
	if m.diags.Sort(); len(m.diags.List) > most {
		m.diags.List[most-1].Hintf("%d more messages about this module are left out", len(m.diags.List)-most)
		m.diags.List = m.diags.List[:most]
	}
}

// translate takes a resolved module to FlatCurry.
func (m *module) translate(resolved *tree.Module, lint patmatch.Lint) {
	defer m.arrangeMessages()
	for _, pass := range []func(*tree.Module, *source.Diagnostics){derive.Instances, infer.Module} {
		if !m.diags.HasErrors() {
			pass(resolved, &m.diags)
		}
	}
	if m.diags.HasErrors() {
		return
	}
	for _, f := range resolved.Unused {
		if !isProperty(f) {
			m.diags.Warnf(f.Span, "%s is neither used nor exported", f.Name.Name)
		}
	}
	lifted := lift.Module(desugar.Module(resolved), &m.diags)
	if m.diags.HasErrors() {
		return
	}
	if code := patmatch.Module(lifted, m.world(), lint, &m.diags); !m.diags.HasErrors() {
		m.names, m.code = resolved.Module, code
	}
}

// isProperty reports whether a function yields a Prop or a PropIO, so that the command test calls it.
func isProperty(f *types.Value) bool {
	_, result := types.Params(f.Scheme.Type)
	con := types.Head(result)
	return con != nil && con.Name.Module == "Test.Prop.Types" && (con.Name.Name == "Prop" || con.Name.Name == "PropIO")
}
