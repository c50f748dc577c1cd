package resolve

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// maxHints bounds the searches for similar names in one module.
const maxHints = 50

// undefined reports a name that is not in scope, with the likeliest fix.
func (r *resolver) undefined(space types.Space, name *syntax.Name, what string) {
	if strings.HasPrefix(name.Text, "(,") {
		r.diags.Errorf(name.Span, "a tuple has at most %d components", types.MaxTuple)
		return
	}
	r.explain(r.diags.Errorf(name.Span, "undefined %s %s", what, name), space, name)
}

// explain adds the likeliest fix to a message about a name that is not in scope.
func (r *resolver) explain(d *source.Diagnostic, space types.Space, name *syntax.Name) {
	if r.hints++; r.hints > maxHints || r.hintAtImports(d, space, name) {
		return
	}
	candidates, knownQualifier := r.candidates(space, name.Qualifier)
	if !knownQualifier && r.peek(&syntax.Name{Text: name.Qualifier}) != nil && unicode.IsLower(rune(name.Qualifier[0])) {
		d.Hintf("this reads as a qualified name; to compose functions, write %s . %s", name.Qualifier, name.Text)
		return
	}
	if r.hintAtLibrary(d, space, name) {
		return
	}
	switch {
	case !knownQualifier:
		d.Hintf("no module is imported as %s", name.Qualifier)
	case space == types.Types && (name.Text == "Integer" || name.Text == "Double"):
		d.Hintf("Curry's numbers are Int, which is unbounded, and Float")
	default:
		suggest(d, name.Text, candidates)
		if r.inGuard && space == types.Values && name.Qualifier == "" && !syntax.IsOperator(name.Text) {
			d.Hintf("to solve for it, declare it: where %s free", name)
		}
	}
}

// hintAtImports explains why an imported module's entity is not visible under that name.
func (r *resolver) hintAtImports(d *source.Diagnostic, space types.Space, name *syntax.Name) bool {
	for s := r.scope; s != nil; s = s.outer {
		for _, imp := range s.imports {
			private := imp.module.Defined[space][name.Text]
			switch {
			case imp.lookup(space, name.Text) != nil && imp.span.Known():
				d.Hintf("it is in scope as %s.%s", imp.qualifier, name.Text)
			case name.Qualifier != "" && name.Qualifier != imp.qualifier:
				continue
			case imp.module.Exported[space][name.Text] != nil && imp.span.Known():
				d.Notef(imp.span, "%s exports it, but this import leaves it out", imp.module.Name)
			case private != nil && private.Identity().InUserCode() && !imp.module.Exports(private):
				d.Notef(private.Identity().Span, "%s defines it, but does not export it", imp.module.Name)
			default:
				continue
			}
			return true
		}
	}
	return false
}

// hintAtLibrary proposes the import that would supply a name.
func (r *resolver) hintAtLibrary(d *source.Diagnostic, space types.Space, name *syntax.Name) bool {
	if r.Library == nil {
		return false
	}
	for _, m := range r.Library() {
		e := m.Exported[space][name.Text]
		switch {
		case e == nil || m.Name == "Prelude":
		case name.Qualifier == m.Name:
			d.Hintf("add: import qualified %s", m.Name)
		case e.Identity().Name.Module != m.Name:
		case name.Qualifier != "":
			d.Hintf("add: import qualified %s as %s", m.Name, name.Qualifier)
		default:
			d.Hintf("%s has it; add: import %s (%s)", m.Name, m.Name, importItem(e))
		}
	}
	return d.Hints != nil
}

func importItem(e types.Entity) string {
	if v, ok := e.(*types.Value); ok && v.Role == types.Constructor {
		return v.Data.Name.Name + " (..)"
	}
	return syntax.Spelled(e.Identity().Name.Name)
}

// candidates returns the names that are in scope under a qualifier.
func (r *resolver) candidates(space types.Space, qualifier string) (names []string, knownQualifier bool) {
	if knownQualifier = qualifier == ""; knownQualifier && space == types.Values {
		names = slices.Collect(maps.Keys(r.locals))
	}
	for s := r.scope; s != nil; s = s.outer {
		if qualifier == "" || qualifier == s.own.Name {
			names, knownQualifier = slices.AppendSeq(names, maps.Keys(s.own.Defined[space])), true
		}
		for _, imp := range s.imports {
			if qualifier == imp.qualifier || qualifier == "" && !imp.qualified {
				knownQualifier = true
				for name := range imp.module.Exported[space] {
					if imp.lookup(space, name) != nil {
						names = append(names, name)
					}
				}
			}
		}
	}
	return names, knownQualifier
}

func suggest(d *source.Diagnostic, name string, candidates []string) {
	if near, ok := spell.Nearest(name, candidates); ok {
		d.Hintf("did you mean %s?", near)
	}
}

func namesOf(values []*types.Value) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = v.Name.Name
	}
	return names
}
