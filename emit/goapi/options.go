package goapi

import "fmt"

// Options are the flags of gen that shape the file.
type Options struct {
	// Standalone asks for code that names nothing of the machine.
	Standalone bool
	// Explain asks for Result.Explanation.
	Explain bool
	// Machine leaves out plain Go, so that tests can compare the two.
	Machine bool
	// Check runs plain Go's checker after each step.
	Check bool
	// Dump, if not nil, is given the code after each stage of the back ends.
	Dump func(stage string, code fmt.Stringer)
}

// A Result is a file's declarations, and what --explain prints.
type Result struct {
	Output
	Explanation string
}
