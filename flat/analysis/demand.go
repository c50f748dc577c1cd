package analysis

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A demand lists the variables that an evaluation surely forces, in order,
// before it does anything else that has an effect.
//
// Order matters in Curry: it decides the order of values, and which of an error
// and a failure comes first. So the noisy variables, whose own evaluation may
// have an effect, are listed in the very order in which they are forced. A quiet
// variable, which can only return or loop, is listed after the noisy ones that
// may come before it.
type demand struct {
	steps []step
	end   ending
}

type step struct {
	local *flat.Local
	noisy bool
}

// An ending says what follows the steps.
type ending uint8

const (
	returns ending = iota // the evaluation returns or loops, with no further effect
	loops                 // it never ends, so it may be said to demand anything
	acts                  // it may have an effect
)

// maxSteps keeps the analysis linear.
const maxSteps = 32

func (d demand) index(x *flat.Local) int {
	return slices.IndexFunc(d.steps, func(s step) bool { return s.local == x })
}

func (d demand) equal(other demand) bool {
	return d.end == other.end && slices.Equal(d.steps, other.steps)
}

// then returns the demand of one evaluation followed by another.
func (d demand) then(next demand) demand {
	if d.end != returns {
		return d
	}
	if len(d.steps) == 0 {
		return next
	}
	result := demand{slices.Clip(d.steps), next.end}
	for _, s := range next.steps {
		if d.index(s.local) >= 0 {
			continue
		}
		if len(result.steps) == maxSteps {
			return demand{result.steps, acts}
		}
		result.steps = append(result.steps, s)
	}
	return result
}

// either returns the demand of an evaluation that is one of two.
func (d demand) either(other demand) demand {
	var result demand
	for i, j := 0, 0; ; i, j = i+1, j+1 {
		i, j = d.nextNoisy(i), other.nextNoisy(j)
		left, right := demand{d.steps[:i], returns}, demand{other.steps[:j], returns}
		leftOver, rightOver := i == len(d.steps), j == len(other.steps)
		switch {
		case leftOver && d.end == loops:
			return result.then(other.orAfter(left))
		case rightOver && other.end == loops:
			return result.then(d.orAfter(right))
		}
		for _, s := range left.steps {
			if right.index(s.local) >= 0 && result.index(s.local) < 0 {
				result.steps = append(result.steps, s)
			}
		}
		if leftOver && rightOver {
			return demand{result.steps, max(d.end, other.end)}
		}
		if leftOver || rightOver || d.steps[i] != other.steps[j] {
			return demand{result.steps, acts}
		}
		result.steps = append(result.steps, d.steps[i])
	}
}

// orAfter is either, where the alternative to d forces some variables and then
// loops. If d loops too, those may be listed as well.
func (d demand) orAfter(looping demand) demand {
	if d.end != loops {
		return d
	}
	return demand{d.steps, returns}.then(demand{looping.steps, loops})
}

func (d demand) nextNoisy(from int) int {
	for from < len(d.steps) && !d.steps[from].noisy {
		from++
	}
	return from
}

// replace returns d in the scope outside the binding of x, whose evaluation has
// the given demand.
func (d demand) replace(x *flat.Local, by demand) demand {
	i := d.index(x)
	if i < 0 {
		return d
	}
	return demand{d.steps[:i], returns}.then(by).then(demand{d.steps[i+1:], d.end})
}

// without is replace for a variable of which nothing is known.
func (d demand) without(x *flat.Local) demand {
	if i := d.index(x); i >= 0 && d.steps[i].noisy {
		return demand{d.steps[:i], acts}
	}
	return d.replace(x, demand{})
}
