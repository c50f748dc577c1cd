// Package compile strings the front end together: a source file goes in, and
// the FlatCurry of its module and of all that it imports comes out.
//
// It is a part of curryspec's implementation, not an API for other programs.
package compile

import (
	"errors"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// Config says where modules are found and what is defined for them.
type Config struct {
	// ImportDirs are searched for modules after the main file's own folder.
	ImportDirs []string
	// Defines are the names that conditional compilation knows.
	Defines map[string]int
	// Texts are constants of type String that goals and definitions may use.
	Texts map[string]string
	// Sources gives, by path, texts that stand in for files.
	Sources map[string]string
	// Lint asks for warnings about overlapping rules, missing cases and unused names.
	Lint bool
}

// A Unit is a compiled module with all that it imports. It is immutable.
type Unit struct {
	// Modules has each module after its imports, so the main one is last.
	Modules  []*flat.Module
	Warnings source.Diagnostics
	// Files are the paths of the files that were read.
	Files []string
}

// A Goal is an expression compiled to a function without parameters.
type Goal struct {
	// Modules are those of the unit, then those that the goal adds.
	Modules []*flat.Module
	Entry   flat.QName
	// IO tells an action from an expression whose values are lines to print.
	IO bool
}

// A Binding is a function that a module defines.
type Binding struct {
	source.Span
	Name   flat.QName
	Public bool
	// Type is its type in Curry's notation, with the class constraints.
	Type string
}

var errPending = errors.New("the front end is not there yet")

// Load compiles the file at path; the empty path means the Prelude alone.
// A rejected program gives a *source.Diagnostics.
func Load(path string, config Config) (*Unit, error) { return nil, errPending }

// Main returns the module of the file that was loaded.
func (u *Unit) Main() *flat.Module { return nil }

// Goal compiles an expression in the scope of the main module; "" means main.
// It may end with "where x, y free".
func (u *Unit) Goal(expr string) (*Goal, error) { return nil, errPending }

// Define returns a unit with one more module, which holds the function
// "name = expr", and that function's name. Class constraints are defaulted
// where they can be.
func (u *Unit) Define(name, expr string) (*Unit, flat.QName, error) {
	return nil, flat.QName{}, errPending
}

// Declare returns a unit with one more module, which holds the declarations
// in text. Later goals see them, and they hide earlier names.
func (u *Unit) Declare(text string) (*Unit, error) { return nil, errPending }

// Import returns a unit that also holds the named modules. Later goals may use
// their names qualified.
func (u *Unit) Import(modules ...string) (*Unit, error) { return nil, errPending }

// TypeOf returns the type of an expression in Curry's notation.
func (u *Unit) TypeOf(expr string) (string, error) { return "", errPending }

// Browse returns the functions that a module of the unit defines, in the order
// of its text; "" means the main module.
func (u *Unit) Browse(module string) []Binding { return nil }

// Library compiles modules of the embedded library, for linking with FlatCurry
// that was read from a file. The result has each module after its imports.
func Library(modules ...string) ([]*flat.Module, error) { return nil, errPending }
