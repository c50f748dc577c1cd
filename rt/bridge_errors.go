package rt

import "errors"

// The errors of generated functions.
var (
	ErrNoValue  = errors.New("curry: no value")
	ErrOverflow = errors.New("curry: a number in the result does not fit int")
	ErrArgument = errors.New("curry: an argument is no Curry value")
	ErrUnbound  = errors.New("curry: the result depends on an unbound variable")
)

// A CurryError is a run-time error of the Curry program.
type CurryError struct{ Message string }

func (e *CurryError) Error() string { return "curry: " + e.Message }
