package goapi

import "errors"

// Options are the flags of gen that shape the file.
type Options struct {
	// Standalone asks for code that names nothing of the machine.
	Standalone bool
	// Explain asks for Result.Explanation.
	Explain bool
	// Bytes and Append hold the names of the functions with those flags.
	Bytes, Append map[string]bool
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
	case len(o.Bytes) > 0:
		return Result{}, errors.New("--bytes is not implemented")
	case len(o.Append) > 0:
		return Result{}, errors.New("--append is not implemented")
	}
	return Result{Output: File(in)}, nil
}
