package pipeline

import (
	"fmt"

	"github.com/curryspec/curryspec/flat"
)

// An InternalError is a bug in curryspec, not in the user's program.
type InternalError struct {
	Pass string
	// Func is the function that the pass was working on, or zero.
	Func  flat.QName
	Cause string
	// Stack is the Go stack of a panic, or nil.
	Stack []byte
}

func (e *InternalError) Error() string {
	place := e.Pass
	if e.Func != (flat.QName{}) {
		place += ", at function " + e.Func.String()
	}
	return fmt.Sprintf("internal error in %s: %s\n"+
		"This is a bug in curryspec. Please report it, with the program and the command.", place, e.Cause)
}

// Guard runs a pass, and turns a panic into an [*InternalError].
func Guard(pass string, run func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			p := flat.AsPanic(r)
			err = &InternalError{Pass: pass, Func: p.Func, Cause: p.Error(), Stack: p.Stack}
		}
	}()
	return run()
}

// guarded is [Guard] for a pass with a result.
func guarded[T any](pass string, run func() (T, error)) (result T, err error) {
	err = Guard(pass, func() error {
		result, err = run()
		return err
	})
	return result, err
}
