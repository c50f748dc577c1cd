package policy

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
)

// A Path is the way from the root to a configuration.
type Path struct {
	driving.Course
	Parent *Config
	Gains  int
	// Form is that of the result, if it is returned in parts.
	Form *Form
	// Idle is the oldest configuration since which the program has taken no step, if any.
	// To learn a fact, to speculate and to generalize are no steps.
	Idle *Config
	// packed is the size of the last graph whose thunks have been packed.
	packed int
	// Tested is the variable of the last test, and series counts the tests of it since the last configuration.
	Tested *flat.Local
	Series int
}

// spins reports whether a call of c would close a loop in which the program takes no step.
// That loop would never end, though the program may.
func (at Path) spins(c *Config) bool {
	return at.Idle != nil && (c.Body == nil && c.ID >= at.Idle.ID || slices.ContainsFunc(c.idleCalls, at.spins))
}

// Apart returns the path to a computation of its own.
func (at Path) Apart() Path {
	at.Running, at.Form = false, nil
	return at
}

// calls notes that the code at the end of a path calls c.
func (at Path) calls(c *Config) {
	if at.Parent != nil {
		c.callers = append(c.callers, at.Parent)
	}
	if at.Idle != nil {
		at.Parent.idleCalls = append(at.Parent.idleCalls, c)
	}
}

// ContinuesSeries reports whether a stop only narrows the class of a character that the last test has shown. Such
// tests are one decision, with no configuration in between: a join there would forget the range.
func (t *Tree) ContinuesSeries(st driving.Stop, at Path) bool {
	if st.Kind != driving.StopCompare || st.Subject.Var != at.Tested || at.Series >= maxSeries || t.Abstract != abstraction.Embed {
		return false
	}
	c, _ := t.Comparison(st.Focus())
	return c.Literal.Exact() && c.Literal.Value.IsChar()
}

// Below returns the path at the start of the code of c.
func (c *Config) Below() Path {
	at := c.From
	if at.Parent, at.Size = c, 0; c.Term != nil {
		at.Size = c.Term.Size
	}
	return at
}
