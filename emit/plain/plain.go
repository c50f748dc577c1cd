// Package plain writes deterministic first-order functions as ordinary Go: a
// linked program goes in, and loops, switches, ints and structs come out.
//
// Plain code is an attempt on ground arguments. It evaluates by value wherever
// that seems to pay, and gives up on anything unusual: a failure, an error, an
// overflow, deep recursion, or too much work that lazy evaluation might not have
// done. The caller then runs the same call on the machine. So the one rule is:
// if an attempt returns, the machine would have given that value, and no other;
// and an attempt runs for ever only if the machine would.
//
// [Entries] serves gen, and [Loops] serves build. Their steps:
//
//	select.go     finds the functions that qualify, and cuts off hopeless paths
//	idioms.go     finds comparisons of strings and ranges, and concatenations
//	base.go       decides the base cases of a recursion before its calls
//	sums.go       computes all sums over one argument in a single loop (with series.go, paths.go, params.go)
//	lazy.go       decides what is computed on first use, and what is metered
//	instance.go   copies each function for each type
//	calls.go      finds the loops, and the recursions whose depth is counted
//	function.go and the rest write the Go
//
// It is a part of curryspec's implementation, not an API for other programs.
package plain

import (
	"fmt"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/simplify"
)

// An Entry is a function that Go calls.
type Entry struct {
	Root flat.QName
	// Name is that of the Go function.
	Name   string
	Params []*gotypes.Type
	Result *gotypes.Type
	// Context gives the attempt a first parameter that stops it.
	Context bool
}

// Code is the Go for those functions that can be plain.
type Code struct {
	Decls []dst.Decl
	// Attempts names the Go function for each.
	Attempts map[flat.QName]string
}

// ByPointer reports whether an attempt takes the address of an argument of a
// public type, as copying a struct takes about as long as a short function.
func ByPointer(t *gotypes.Type) bool { return t.Kind == gotypes.Struct || t.Kind == gotypes.Tuple }

// declined is the panic by which any step leaves a function to the machine.
type declined struct{}

func decline() { panic(declined{}) }

// accepted runs the steps in f, and reports whether none has declined.
func accepted(f func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil {
			switch flat.AsPanic(r).Value.(type) { // flat.Blame may have wrapped it
			case declined, *gotypes.Refusal:
			default:
				panic(r)
			}
		}
	}()
	f()
	return true
}

// Entries returns the code for the entries of a generated file. An attempt takes
// the entry's arguments, and returns its result and true, or else false. Each
// name that the code declares starts with prefix.
func Entries(p *flat.Program, types *gotypes.Table, entries []Entry, prefix string) *Code {
	code := &Code{Attempts: map[flat.QName]string{}}
	// Within a generic type, a list of characters has a second form.
	if slices.ContainsFunc(types.Public, func(t *gotypes.Type) bool { return t.Kind == gotypes.List && t.Args[0].Kind == gotypes.Char }) {
		return code
	}
	forms, candidates := newForms(types, prefix), newSelection(p)
	for _, e := range entries {
		if !candidates.qualifies[e.Root] {
			continue
		}
		accepted(func() {
			program, sums := fuseSums(candidates.program.Reachable(e.Root), e.Root)
			u := newUnit(compact(program), forms, forms.fresh("plain"+g.Capitalize(e.Name)))
			u.sums, u.polls = sums, e.Context
			root := u.root(e.Root, e.Params, e.Result)
			u.analyse()
			name := forms.fresh("try" + g.Capitalize(e.Name))
			attempt := u.attempt(name, root)
			doc := fmt.Sprintf("%s is %s in plain Go. It gives up where the machine is needed:\non a failure, an error, an overflow or deep recursion.", name, e.Name)
			code.Decls = slices.Concat(code.Decls, []dst.Decl{g.Document(attempt, doc)}, u.declarations())
			code.Attempts[e.Root] = name
		})
	}
	if len(code.Attempts) > 0 {
		code.Decls = append(code.Decls, forms.decls...)
	}
	return code
}

// compact shares the repeated parts of a program that is too long to read.
func compact(p *flat.Program) *flat.Program {
	const long = 1000
	size := 0
	for _, f := range p.Funcs {
		if f.Body != nil {
			size += codeSize(f.Body)
		}
	}
	if size <= long {
		return p
	}
	return simplify.Outline(p)
}
