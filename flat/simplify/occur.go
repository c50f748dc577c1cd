package simplify

import (
	"sort"

	"github.com/curryspec/curryspec/flat"
)

// An occurrence says how a body uses a variable. FlatCurry has no lambdas, so
// a variable that occurs once on a path is evaluated there at most once, and
// its definition can take its place without repeating work or a choice.
type occurrence struct {
	count int32
	// shared says that one path has two occurrences.
	shared bool
	// recursive says that it occurs in the bindings of its own let.
	recursive bool

	binding bool  // its let's bindings are being walked
	last    int32 // the number of its latest occurrence
}

// occurrences has no entry for a variable that is not used.
type occurrences map[*flat.Local]occurrence

func countOccurrences(body flat.Expr) occurrences {
	c := counter{uses: occurrences{}}
	c.visit = c.expr
	c.expr(body)
	return c.uses
}

type counter struct {
	uses  occurrences
	now   int32
	forks []fork
	visit func(flat.Expr)
}

// A fork is an enclosing case or choice. The occurrences numbered from start up
// to current are in alternatives to the one that is being walked.
type fork struct{ start, current int32 }

func (c *counter) expr(e flat.Expr) {
	switch e := e.(type) {
	case *flat.Var:
		use := c.uses[e.Local]
		use.shared = use.shared || use.count > 0 && !c.onOtherPath(use.last)
		use.recursive = use.recursive || use.binding
		use.count, use.last = use.count+1, c.now
		c.uses[e.Local] = use
		c.now++
	case *flat.Let:
		c.setBinding(e, true)
		for _, b := range e.Bindings {
			c.expr(b.Value)
		}
		c.setBinding(e, false)
		c.expr(e.Body)
	case *flat.Or:
		c.forks = append(c.forks, fork{c.now, c.now})
		c.alternative(e.Left)
		c.alternative(e.Right)
		c.forks = c.forks[:len(c.forks)-1]
	case *flat.Case:
		c.expr(e.Subject)
		c.forks = append(c.forks, fork{c.now, c.now})
		for _, b := range e.Branches {
			c.alternative(b.Body)
		}
		if e.Default != nil {
			c.alternative(e.Default)
		}
		c.forks = c.forks[:len(c.forks)-1]
	default:
		flat.Children(e, c.visit)
	}
}

func (c *counter) setBinding(e *flat.Let, binding bool) {
	for _, b := range e.Bindings {
		use := c.uses[b.Local]
		use.binding = binding
		c.uses[b.Local] = use
	}
}

func (c *counter) alternative(e flat.Expr) {
	c.forks[len(c.forks)-1].current = c.now
	c.expr(e)
}

func (c *counter) onOtherPath(occurrence int32) bool {
	i := sort.Search(len(c.forks), func(i int) bool { return c.forks[i].current > occurrence })
	return i < len(c.forks) && c.forks[i].start <= occurrence
}
