package compile

import (
	"errors"
	"strings"

	"github.com/curryspec/curryspec/frontend/resolve"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// An Analysis is what an editor wants to know of a file, which may have errors.
type Analysis struct {
	// Diagnostics are the errors or, without any, the warnings.
	Diagnostics source.Diagnostics
	occurrences []occurrence
}

type occurrence struct {
	source.Span
	entity types.Entity
}

// Analyze checks the file at path.
func Analyze(path string, config Config) *Analysis {
	a := &Analysis{}
	occurs := func(at source.Span, e types.Entity) { a.occurrences = append(a.occurrences, occurrence{at, e}) }
	var rejected *source.Diagnostics
	switch u, err := loadWith(path, config, resolve.Options{Lint: true, Occurs: occurs}); {
	case err == nil:
		a.Diagnostics = u.Warnings
	case errors.As(err, &rejected):
		a.Diagnostics = *rejected
	default:
		a.Diagnostics.Errorf(source.Span{}, "%v", err)
	}
	return a
}

// A Name is an occurrence of a name in an analyzed file.
type Name struct {
	source.Span
	Definition source.Span
	// Declaration is a signature, or the head of a type or class. It is "" where
	// an error has kept a type from being inferred.
	Declaration string
	Doc         string
}

// NameAt returns the name that covers a byte offset or, failing that, ends there.
func (a *Analysis) NameAt(offset int) (name Name, ok bool) {
	var found *occurrence
	for i, o := range a.occurrences {
		// What is built in has no definition, and the span of a tuple or an arrow covers other names.
		if o.entity.Identity().Known() && int(o.Start) <= offset && (offset < int(o.End) || offset == int(o.End) && found == nil) {
			found = &a.occurrences[i]
		}
	}
	if found == nil {
		return name, false
	}
	id := found.entity.Identity()
	name = Name{Span: found.Span, Definition: id.Span, Doc: syntax.DocOfLine(id.Span)}
	head := func(keyword string, c *types.Con) string {
		return strings.Join(append([]string{keyword, id.Name.Name}, c.Params...), " ")
	}
	switch e := found.entity.(type) {
	case *types.Value:
		if e.Scheme != nil {
			name.Declaration = syntax.Spelled(id.Name.Name) + " :: " + e.Scheme.String()
		}
		if e.Signature.Known() {
			name.Doc = syntax.DocOfLine(e.Signature)
		} else if e.IsLocal() || e.Role != types.Function {
			name.Doc = syntax.Doc(id.Span)
		}
	case *types.Class:
		name.Declaration = head("class", e.Dict)
	case *types.Con:
		switch {
		case e.Synonym != nil:
			name.Declaration = head("type", e)
			if meaning := (&types.Scheme{Vars: e.Params, Type: e.Synonym}).String(); meaning != id.Name.Name {
				name.Declaration += " = " + meaning
			}
		case e.Newtype:
			name.Declaration = head("newtype", e)
		default:
			name.Declaration = head("data", e)
		}
	}
	return name, true
}
