package compile

import (
	"errors"

	"github.com/curryspec/curryspec/frontend/resolve"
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
	Description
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
	return Name{found.Span, describe(found.entity)}, true
}
