package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Severity tells an error, which rejects the program, from a warning.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
)

// A Diagnostic says where something is wrong, what, and what to try.
type Diagnostic struct {
	Span     Span
	Severity Severity
	Message  string
	Notes    []Note
	Hints    []string
}

// A Note is a second place that takes part in a diagnostic.
type Note struct {
	Span    Span
	Message string
}

// Hintf adds a likely fix.
func (d *Diagnostic) Hintf(format string, args ...any) *Diagnostic {
	d.Hints = append(d.Hints, fmt.Sprintf(format, args...))
	return d
}

// Notef adds a related place.
func (d *Diagnostic) Notef(span Span, format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, Note{span, fmt.Sprintf(format, args...)})
	return d
}

// Diagnostics collects what a pass reports. The zero value is empty.
// A list with errors is an error itself.
type Diagnostics struct {
	List []*Diagnostic
}

// Errorf reports an error.
func (ds *Diagnostics) Errorf(span Span, format string, args ...any) *Diagnostic {
	return ds.add(span, Error, fmt.Sprintf(format, args...))
}

// Warnf reports a warning.
func (ds *Diagnostics) Warnf(span Span, format string, args ...any) *Diagnostic {
	return ds.add(span, Warning, fmt.Sprintf(format, args...))
}

func (ds *Diagnostics) add(span Span, severity Severity, message string) *Diagnostic {
	d := &Diagnostic{Span: span, Severity: severity, Message: message}
	ds.List = append(ds.List, d)
	return d
}

// Merge appends the diagnostics of other.
func (ds *Diagnostics) Merge(other *Diagnostics) {
	ds.List = append(ds.List, other.List...)
}

// Only returns the diagnostics of one severity.
func (ds *Diagnostics) Only(severity Severity) *Diagnostics {
	other := func(d *Diagnostic) bool { return d.Severity != severity }
	return &Diagnostics{slices.DeleteFunc(slices.Clone(ds.List), other)}
}

// HasErrors reports whether any diagnostic is an error.
func (ds *Diagnostics) HasErrors() bool {
	return slices.ContainsFunc(ds.List, func(d *Diagnostic) bool { return d.Severity == Error })
}

// Err returns the errors of ds as a *Diagnostics, or nil if there are none.
func (ds *Diagnostics) Err() error {
	if !ds.HasErrors() {
		return nil
	}
	return ds.Only(Error)
}

// Sort orders the diagnostics by file name and place.
func (ds *Diagnostics) Sort() {
	name := func(d *Diagnostic) string {
		if d.Span.File == nil {
			return ""
		}
		return d.Span.File.Name
	}
	slices.SortStableFunc(ds.List, func(a, b *Diagnostic) int {
		return cmp.Or(cmp.Compare(name(a), name(b)), cmp.Compare(a.Span.Start, b.Span.Start))
	})
}

// Error renders the diagnostics without colour.
func (ds *Diagnostics) Error() string {
	return strings.TrimSuffix(ds.Render(false), "\n")
}
