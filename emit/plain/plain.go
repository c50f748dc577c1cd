// Package plain compiles Curry to ordinary Go: a linked program goes in, and loops, switches,
// ints and structs come out, which need no machine. It takes all code without free variables,
// encapsulated search and IO. docs/plain-go.md has the design and a worked example.
//
// A function is translated to a small strict language (ir.go), in which suspensions, closures,
// failure and choice are explicit. The passes of the table below improve it, and the printer
// writes it down. [Entries] serves gen, and [Loops] serves build.
//
// The code may give up: on an overflow, on a very deep recursion, and where it has done work
// that lazy evaluation might not have done. The caller then runs the call in another way. So the
// one rule is: any other outcome is the machine's, and the code runs for ever only if the machine would.
//
// It is a part of curryspec's implementation, not an API for other programs.
package plain

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// A pass changes a program in place.
type pass struct {
	name  string
	steps []func(*Program)
}

func steps(all ...func(*Program)) []func(*Program) { return all }

// fusing is done twice, as the loops that it makes are folds that can be merged again.
var fusing = steps(foldFirsts, simplify, makeJoins, nestJoins, simplify, inline, simplify, groupFolds, simplify, mergeFolds, simplify, fuseLoops, simplify)

var passes = []pass{
	{"plain", steps(dropDeepCopies, mergeFuncs, inlineTiny, simplify, useRanges, simplify, matchIntervals, shareArms, simplify, separateFuncs, simplify, useRanges, prune, simplify, prune, simplify)},
	{"early", steps(evaluateDemanded, simplify, evaluateDemanded, simplify, forceInCallers, simplify, sinkDelays, simplify, evaluateEarly, simplify, mergeFuncs, inline, simplify, rotateLoops, inline, simplify, findReversals, simplify, findCopies, inline, simplify, useRanges, simplify)},
	{"match", steps(matchIntervals, shareArms, simplify, matchText, simplify, rejoinCells, simplify, mergeParams, simplify, findReversals, simplify, useRanges, simplify)},
	{"split", steps(splitParams, simplify, splitParams, simplify, applyLambdas, simplify, splitResults, simplify, splitResults, simplify, splitResults, simplify, splitParams, simplify, useRanges, simplify)},
	{"views", steps(useViews, simplify, mergeResults, simplify, unmeterViews, consInCallers, simplify, dropParams, inline, simplify, shareArms, simplify)},
	{"buffers", steps(buildFrontsFirst, sinkCalls, simplify, useBuffers, simplify, dropParams, buildBackwards, simplify, inline, simplify, tidyBuffers, simplify, shareArms, simplify)},
	{"fuse", slices.Concat(fusing, fusing, steps(findCounts, inline, simplify, tidyBuffers, simplify, useRanges, simplify, dropParams, presize))},
	{"loops", steps(linkLists, peelBaseCases, guard, makeLoops, nestJoins, simplify, nestJoins, simplify, useRanges, simplify, findScans, simplify, shareArms, simplify, matchText, simplify, shareEnds, nestJoins, simplify, useLookups, simplify, dropParams, simplify)},
}

// Stages returns the names under which the code after each pass can be dumped.
func Stages() (names []string) {
	for _, p := range passes {
		names = append(names, p.name)
	}
	return names
}

// Debugging says what to do between the passes.
type Debugging struct {
	// Check runs the checker, and panics if a pass has broken the program.
	Check bool
	// Dump, if not nil, is given the code after each of [Stages].
	Dump func(stage string, code fmt.Stringer)
}

func compile(source *typedProgram, root flat.QName, o options, d Debugging) *Program {
	p := translate(source, root)
	p.options = o
	for _, pass := range passes {
		for i, step := range pass.steps {
			if step(p); !d.Check {
				continue
			}
			if p.order(); p.check() != nil {
				panic(fmt.Sprintf("plain: after step %d of the pass %s, %v\n%s", i+1, pass.name, p.check(), p))
			}
		}
		if p.order(); d.Dump != nil {
			d.Dump(pass.name, p)
		}
	}
	return p
}

// A Refusal says why a function needs the machine.
type Refusal struct {
	source.Span
	Cause string
}

func (r *Refusal) Error() string { return r.Cause }

func refuse(at source.Span, format string, args ...any) {
	panic(&Refusal{at, fmt.Sprintf(format, args...)})
}

// placeRefusal is deferred. It gives a place to a refusal that has none.
func placeRefusal(at source.Span) {
	if r := recover(); r != nil {
		if refusal, ok := r.(*Refusal); ok && !refusal.InUserCode() {
			refusal.Span = at
		}
		panic(r)
	}
}

// refusalOf runs f, and returns its refusal or nil.
func refusalOf(f func()) (refusal *Refusal) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			if refusal, ok = flat.AsPanic(r).Value.(*Refusal); !ok { // flat.Blame may have wrapped it
				panic(r)
			}
		}
	}()
	f()
	return nil
}
