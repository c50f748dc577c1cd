package proptest

import (
	"regexp"
	"strconv"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
)

// Limits say which properties are tested, and when one has been tested enough.
type Limits struct {
	// Tests is how many must hold, and Discards how many may be discarded meanwhile.
	Tests, Discards int
	// DefaultType, unless empty, is the Prelude's type that is tried first for a type variable.
	DefaultType string
	// NoActions leaves out each PropIO, and NoProperties everything.
	NoActions, NoProperties bool
}

var curryCheckOption = regexp.MustCompile(`(?:^|\s)(-[mfd]|--[a-z]+)(?:[=\s]*(\d+|Int|Char|Bool|Ordering)\b)?`)

// With returns the limits after options of CurryCheck, as a manifest gives them.
// The other options concern what is not tested here.
func (l Limits) With(options string) Limits {
	for _, parts := range curryCheckOption.FindAllStringSubmatch(options, -1) {
		n, err := strconv.Atoi(parts[2])
		switch option := parts[1]; {
		case (option == "-m" || option == "--maxtests") && n > 0:
			l.Tests = n
		case (option == "-f" || option == "--maxfails") && n > 0:
			l.Discards = n
		case (option == "-d" || option == "--deftype") && err != nil:
			l.DefaultType = parts[2]
		case option == "--noiotest":
			l.NoActions = true
		case option == "--noprop":
			l.NoProperties = true
		}
	}
	return l
}

// Skips reports whether a property is left out.
func (l Limits) Skips(property *flat.Func) bool {
	_, t := typing.Overloaded(property.Type)
	name, _ := typing.Split(t)
	return l.NoProperties || l.NoActions && name == propIOType
}
