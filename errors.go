package curryspec

import (
	"errors"

	"github.com/curryspec/curryspec/source"
)

// A Diagnostic is a message about a place in a program.
type Diagnostic struct {
	// File is empty if there is no place. Line and Column count from 1, and Column counts code points.
	File         string
	Line, Column int
	Message      string
	// Hints are likely fixes.
	Hints []string
}

// An Error is a rejected program or goal.
type Error struct {
	Diagnostics []Diagnostic

	text string
}

// Error returns the messages as the command prints them, each with its source line.
func (e *Error) Error() string { return e.text }

// exported replaces the front end's error type by this package's.
func exported(err error) error {
	var rejected *source.Diagnostics
	if errors.As(err, &rejected) {
		return &Error{diagnostics(rejected), rejected.Error()}
	}
	return err
}

func diagnostics(ds *source.Diagnostics) (list []Diagnostic) {
	for _, d := range ds.List {
		item := Diagnostic{Message: d.Message, Hints: d.Hints}
		if d.Span.Known() {
			item.File = d.Span.File.Name
			item.Line, item.Column = d.Span.File.Position(int(d.Span.Start))
		}
		list = append(list, item)
	}
	return list
}
