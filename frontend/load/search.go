package load

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/frontend/cpm"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// surroundings are the Curry package around the main file, and what is installed for it.
type surroundings struct {
	// packages begin with the main file's own.
	packages []*cpm.Package
	missing  []string
	// fault is that of the manifest. It counts only for a module that the package might hold.
	fault error
	// doubted has the packages that a warning has been given of.
	doubted map[*cpm.Package]bool
}

// Locate puts the folders that belong to a main file around those in Dirs.
func (l *Loader) Locate(path, module string) {
	l.surroundings = surroundings{doubted: map[*cpm.Package]bool{}}
	dir := filepath.Dir(path)
	root := dir
	// The file of module A.B.C lies two folders below the root of its tree.
	if parts := strings.Split(module, "."); len(parts) > 1 {
		absolute, _ := filepath.Abs(dir)
		if strings.HasSuffix(absolute, string(filepath.Separator)+filepath.Join(parts[:len(parts)-1]...)) {
			root = filepath.Join(dir, strings.Repeat("../", len(parts)-1))
		}
	}
	l.Dirs = slices.Concat([]string{root}, l.Dirs, filepath.SplitList(os.Getenv("CURRYPATH")))
	own, err := cpm.Around(dir)
	if l.fault = err; own != nil && err == nil {
		installed, missing := own.Installed()
		l.packages, l.missing = append([]*cpm.Package{own}, installed...), missing
	}
}

// A folder is a place to look for modules.
type folder struct {
	path string
	// of is the package that it belongs to, or nil.
	of *cpm.Package
}

// folders returns where a module may be, in order. The library comes after those.
func (l *Loader) folders(module string) (all []folder) {
	// Packages carry stubs of Test.Prop, which only CurryCheck can run.
	ofTests := module == "Test.Prop" || module == "Test.Prop.Types"
	if module == "Prelude" || ofTests && l.Testing {
		return nil
	}
	for _, dir := range l.Dirs {
		all = append(all, folder{path: dir})
	}
	for i, p := range l.packages {
		for _, dir := range p.SourceDirs {
			if i == 0 || !ofTests {
				all = append(all, folder{dir, p})
			}
		}
	}
	return all
}

func relativePath(module string) string { return strings.ReplaceAll(module, ".", "/") }

// Find returns the text of a module, without loading it.
func (l Loader) Find(module string) (*source.File, error) {
	l.Diags, l.doubted = &source.Diagnostics{}, map[*cpm.Package]bool{}
	name := &syntax.Name{Text: module}
	file, err := l.find(name)
	if file = cmp.Or(file, l.configModule(module), LibraryFile(module)); file == nil && err == nil {
		l.reportMissing(name)
	}
	return file, cmp.Or(err, l.Diags.Err())
}

// find returns the file of a module outside the library, or nil. It looks for a
// source first, unless the importer is a .fcy file itself.
func (l *Loader) find(name *syntax.Name) (*source.File, error) {
	kinds := [][]string{{".curry", ".lcurry"}, {foreignSuffix}}
	if isStandard(name.Text) { // another system's FlatCurry of it needs that system's primitives
		kinds = kinds[:1]
	} else if n := len(l.chain); n > 0 && l.chain[n-1].module.Foreign != nil {
		slices.Reverse(kinds)
	}
	for _, suffixes := range kinds {
		for _, dir := range l.folders(name.Text) {
			if slices.Contains(machineBound, name.Text) && l.exists(filepath.Join(dir.path, "Prelude.curry")) {
				continue // the folder is another system's library
			}
			for _, suffix := range suffixes {
				path := filepath.Join(dir.path, filepath.FromSlash(relativePath(name.Text))+suffix)
				if !l.exists(path) {
					continue
				}
				if dir.of != nil && dir.of.Doubt != "" && !l.doubted[dir.of] {
					l.doubted[dir.of] = true
					l.Diags.Warnf(name.Span, "%s comes from the package %s, %s", name, filepath.Base(dir.of.Dir), dir.of.Doubt)
				}
				return l.read(path)
			}
		}
	}
	if name.Text == "Prelude" {
		return nil, nil
	}
	return nil, l.fault
}

// configModule returns the source that the package manager would write for a module, or nil.
func (l *Loader) configModule(module string) *source.File {
	i := slices.IndexFunc(l.packages, func(p *cpm.Package) bool { return p.ConfigModule == module })
	if i < 0 {
		return nil
	}
	var loadPath []string
	for _, dir := range l.folders(module) {
		if i == 0 && dir.of != nil {
			loadPath = append(loadPath, dir.path)
		}
	}
	return source.NewFile("<"+module+">", l.packages[i].ConfigSource(loadPath))
}

func (l *Loader) reportMissing(name *syntax.Name) {
	d := l.Diags.Errorf(name.Span, "cannot find the module %s", name)
	known := LibraryModules()
	if public := packageOf[name.Text]; public != "" {
		d.Hintf("it is in the package %s, which the Curry Package Manager installs: cypm add %[1]s", public)
	} else if i := slices.IndexFunc(known, func(m string) bool { return strings.HasSuffix(m, "."+name.Text) }); i >= 0 {
		d.Hintf("did you mean %s?", known[i]) // before Curry 3, the library's modules had no prefixes
	} else if near, ok := spell.Nearest(name.Text, known); ok {
		d.Hintf("did you mean %s?", near)
	}
	var dirs []string
	for _, dir := range l.folders(name.Text) {
		if (dir.of == nil || dir.of == l.packages[0]) && !slices.Contains(dirs, dir.path) {
			dirs = append(dirs, dir.path)
		}
	}
	if len(l.packages) > 1 {
		dirs = append(dirs, spell.Count(len(l.packages)-1, "installed package"))
	}
	d.Hintf("there is no %s.curry in the library or under: %s; add a folder with -i", relativePath(name.Text), strings.Join(dirs, ", "))
	if l.missing != nil {
		d.Hintf("the package depends on %s, which .cpm/packages lacks", strings.Join(l.missing, ", "))
	}
}
