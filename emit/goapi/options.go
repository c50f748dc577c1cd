package goapi

import (
	"errors"
	"fmt"
)

// Options are the flags of gen that shape the file.
type Options struct {
	// Standalone asks for code that names nothing of the machine.
	Standalone bool
	// Explain asks for Result.Explanation.
	Explain bool
	// Machine leaves out plain Go, so that tests can compare the two.
	Machine bool
	// Dump, if not nil, is given the code after each stage of the back ends.
	Dump func(stage string, code fmt.Stringer)
}

// A Result is a file's declarations, and what --explain prints.
type Result struct {
	Output
	Explanation string
}

// Generate returns the declarations for the functions, or says why there are none.
func Generate(in Input, o Options) (Result, error) {
	switch {
	case o.Standalone:
		return Result{}, errors.New("--standalone is not implemented")
	case o.Explain:
		return Result{}, errors.New("--explain is not implemented")
	}
	return Result{Output: File(in, o)}, nil
}
