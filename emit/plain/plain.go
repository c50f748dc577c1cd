// Package plain writes deterministic first-order functions as ordinary Go.
//
// It is a part of curryspec's implementation, not an API for other programs.
package plain

import (
	"github.com/dave/dst"

	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// An Entry is a function that Go calls.
type Entry struct {
	Root    flat.QName
	Name    string
	Params  []*gotypes.Type
	Result  *gotypes.Type
	Context bool
}

// Code is the Go for those entries that can be plain.
type Code struct {
	Decls    []dst.Decl
	Attempts map[flat.QName]string
}

// Entries returns the code for entries.
func Entries(*flat.Program, *gotypes.Table, []Entry, string) *Code { return &Code{} }
