package policy

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
)

// An Action is the answer to a whistle.
type Action uint8

// The actions.
const (
	Instance    Action = iota // the later term calls the earlier one's function
	Generalized               // the earlier term starts again, more general
	Split                     // the stack has grown, so its inner part becomes a call that returns
	Shortened                 // the stack has grown by a frame that makes no difference
	Joined                    // two paths to one place share its code
)

// An Event is a whistle before it is rendered.
type Event struct {
	Action                  Action
	Earlier, Later, General *abstraction.Term
	Lost                    []*node
}

// record notes a whistle at the configuration whose code it shapes.
func (t *Tree) record(c *Config, action Action, earlier, later *abstraction.Term, g abstraction.Generalization) {
	e := Event{action, earlier, later, g.Term, slices.Concat(g.Left, g.Right)}
	switch {
	case !t.Explain:
	case c != nil:
		c.Events = append(c.Events, e)
	default:
		t.RootEvents = append(t.RootEvents, e)
	}
}
