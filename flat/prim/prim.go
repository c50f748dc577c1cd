// Package prim is the table of primitives: the external functions that the
// machine implements, in any module. A row says how one evaluates its arguments,
// what else it may do, how it is computed on literals, and what Go computes it.
// The optimizer, the specializer, lowering and the Go emitters all read it.
//
// To add a primitive, add its row here, its implementation to package rt, and its
// signature to the library. A test in package lower holds the three together.
//
// An external function without a row is [Opaque].
//
// It is a part of curryspec's implementation, not an API for other programs.
package prim

import (
	"maps"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// Info is a row of the table.
type Info struct {
	Name  flat.QName
	Arity int
	Class Class
	// Strict says that the machine evaluates each argument to head normal form, from
	// left to right, and waits for a free variable before it turns to the next one.
	Strict bool

	// Partial says that it raises an error for some arguments, Fails that it may
	// have no value, and Watched that it tells a debugger but changes no value.
	Partial, Fails, Watched bool
	// Grows says that a result may be far larger than the operands, so that to
	// compute it without need could fill the memory.
	Grows bool

	// The rest is for the classes Scalar and Convert.
	Params []Type
	Result Type
	// Op is what a back end may do in place. The operands' type is Params[0].
	Op Op
	// Go names the function of package rt that computes it on Go's own int,
	// float64, rune, bool and string.
	Go string
	// Public is an exported function that means the same, for code that other Curry
	// systems must load. It is zero if the primitive has to stay behind its wrapper.
	Public flat.QName

	fold folder
}

// A Class groups the primitives that passes treat alike.
type Class uint8

// The classes.
const (
	// An Opaque primitive may evaluate its arguments in any way, in a search of its own
	// too, and may have any effect. So passes neither move code into or out of it, nor
	// drop, share or repeat it.
	Opaque Class = iota
	// Scalar primitives are strict and pure, and return an Int, a Float, a Char or a Bool.
	Scalar
	// Action primitives evaluate nothing and return an IO action, which is a
	// value like a constructor. The arguments are evaluated when it is run.
	Action
	// Convert primitives are pure functions from data to data, as from a number to its
	// digits. Their arguments are in ground normal form already, and so is their result.
	Convert
	// Control primitives each have a rule of their own; names.go has them.
	Control
)

// A Type is that of an operand or a result.
type Type uint8

// The types.
const (
	Int Type = iota + 1
	Float
	Char
	Bool
	Text
)

// An Op is an operation that processors have.
type Op uint8

// The operations. Div and Mod round towards minus infinity, Quot and Rem towards zero;
// on floats, Div is the ordinary division. Cast converts to the result's type.
const (
	NoOp Op = iota
	Add
	Sub
	Mul
	Quot
	Rem
	Div
	Mod
	Negate
	Cast
	Equal
	Less
	LessEq
)

// table has the rows by the name that an external function gives as its
// implementation. Each file of this package adds those of its topic.
var table = map[string]Info{}

// byName is table for the passes, which know a function by its qualified name.
var byName = map[flat.QName]*Info{}

func add(rows ...Info) {
	for _, row := range rows {
		if byName[row.Name] != nil {
			panic("prim: two rows for " + row.Name.String())
		}
		table[row.Name.String()], byName[row.Name] = row, &row
	}
}

// ForeignModule holds the functions of a Go package that gen lets a program call.
// Whatever their name and arity, one row describes them.
const ForeignModule = "Curryspec.Go"

var (
	foreign  = Info{Class: Convert, Strict: true, Partial: true}
	unlisted Info
)

// Of describes the external function of that name. The row must not be changed.
func Of(name flat.QName) *Info {
	if row := byName[name]; row != nil {
		return row
	}
	if name.Module == ForeignModule {
		return &foreign
	}
	return &unlisted
}

// Implementing returns the row of the primitive behind f. A .fcy file may give
// an external function another name than its primitive's.
func Implementing(f *flat.Func) *Info {
	if f.Name.Module == ForeignModule && f.Body == nil {
		return &foreign
	}
	return Of(table[f.External].Name)
}

// All returns the rows, in the order of their names.
func All() []Info {
	return slices.SortedFunc(maps.Values(table), func(a, b Info) int {
		return strings.Compare(a.Name.String(), b.Name.String())
	})
}

// Listed reports whether this is a row of the table.
func (info *Info) Listed() bool { return info != &unlisted }

// Written returns what a user writes for the primitive, such as "+" for plusInt.
func (info *Info) Written() string {
	if info.Public == (flat.QName{}) {
		return info.Name.Name
	}
	return info.Public.Written()
}

// A Result is a literal, or a Bool if the literal is zero.
type Result struct {
	Lit  flat.Literal
	Bool bool
}

// A folder computes a primitive on literals, or declines.
type folder func(args []flat.Literal) (Result, bool)

// Fold computes a primitive on literals. It declines where the machine raises an
// error, where the result may differ between processors or has no literal
// (an infinity, a NaN), and where an integer would grow very large.
func (info *Info) Fold(args ...flat.Literal) (Result, bool) {
	if info.fold == nil {
		return Result{}, false
	}
	return info.fold(args)
}
