package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat/analysis"
)

const (
	// maxLoopSize bounds the nodes of a loop, times the places where it is entered.
	maxLoopSize = 30_000
	// maxJoinedSize bounds the nodes of a function that join points are made a part of.
	maxJoinedSize = 400
)

// spread sets a property of each instance that has a call which passes it on.
func (u *unit) spread(property func(*instance) *bool, passes func(*call) bool) {
	for changed := true; changed; {
		changed = false
		for _, in := range slices.Backward(u.instances) {
			if !*property(in) && slices.ContainsFunc(in.calls, func(c *call) bool { return *property(c.to) && passes(c) }) {
				*property(in), changed = true, true
			}
		}
	}
}

// components returns the strongly connected components of some of the calls, by instance.
func (u *unit) components(counts func(*instance, *call) bool) [][]*instance {
	edges := make([][]int, len(u.instances))
	for i, in := range u.instances {
		for _, c := range in.calls {
			if counts(in, c) {
				edges[i] = append(edges[i], c.to.index)
			}
		}
	}
	components := make([][]*instance, len(u.instances))
	for _, indices := range analysis.SCCs(edges) {
		slices.Sort(indices)
		members := make([]*instance, len(indices))
		for j, i := range indices {
			members[j], components[i] = u.instances[i], members
		}
	}
	return components
}

// analyse settles how the instances call each other, once all roots are known.
func (u *unit) analyse() {
	u.spread(func(in *instance) *bool { return &in.appends }, func(c *call) bool { return c.tail })
	u.findLoops()
	recursion := u.components(func(*instance, *call) bool { return true })
	for _, in := range u.instances {
		members := recursion[in.index]
		if !in.nests && slices.ContainsFunc(in.calls, func(c *call) bool { return !c.jumps && recursion[c.to.index][0] == members[0] }) {
			for _, member := range members {
				member.nests, member.counts = true, true
			}
		}
		in.counts = in.counts || u.usesLazy(in.Body)
		u.stateful = u.stateful || u.graph.Recursive(in.Name) && u.metered[in.Name] ||
			exists(in.Body, builds)
	}
	// A lazy value can be computed within any call that it is passed to, and start a chain of others.
	u.spread(func(in *instance) *bool { return &in.counts }, func(c *call) bool { return c.jumps || len(u.lazy) > 0 })
	u.stateful = u.stateful || u.polls || len(u.sums) > 0
}

// findLoops turns the tail calls within a recursive group into jumps. Each
// member that is entered from outside gets a Go function with a copy of all. To
// spare those copies, such a group joins the one that all its calls come from.
// So does a small join point, to spare the call.
func (u *unit) findLoops() {
	isTail := func(in *instance, c *call) bool { return c.tail && in.appends == c.to.appends }
	groups := u.components(isTail)
	for i, members := range groups {
		u.instances[i].loop = members
	}
	within := func(in *instance, c *call) bool { return isTail(in, c) && in.loop[0] == c.to.loop[0] }
	callers := map[*instance][]caller{}
	for _, in := range u.instances {
		for _, c := range in.calls {
			callers[c.to] = append(callers[c.to], caller{in, c})
		}
	}
	// entrances counts the members of a group that are called from outside, and returns those calls.
	entrances := func(members []*instance) (n int, outside []caller) {
		for _, in := range members {
			before := len(outside)
			for _, c := range callers[in] {
				if !within(c.from, c.call) {
					outside = append(outside, c)
				}
			}
			if in.isRoot || len(outside) > before {
				n++
			}
		}
		return n, outside
	}
	for _, in := range u.instances {
		if in.loop[0] == in {
			n, _ := entrances(in.loop)
			in.joins = n > 1
		}
	}
	u.spread(func(in *instance) *bool { return &in.loop[0].joins }, func(c *call) bool { return c.tail })
	for changed := true; changed; {
		changed = false
		for _, in := range u.instances {
			if in.loop[0] != in || slices.ContainsFunc(in.loop, func(in *instance) bool { return in.isRoot }) {
				continue
			}
			_, outside := entrances(in.loop)
			host := outside[0].from.loop
			limit := maxFunctionSize
			if !in.joins {
				limit = maxJoinedSize
			}
			if sizeOf(host)+sizeOf(in.loop) > limit || !in.joins && (u.graph.Recursive(in.Name) || u.graph.Recursive(host[0].Name)) ||
				slices.ContainsFunc(outside, func(c caller) bool { return !isTail(c.from, c.call) || c.from.loop[0] != host[0] }) {
				continue
			}
			joined := slices.Concat(host, in.loop)
			for _, member := range joined {
				member.loop, changed = joined, true
			}
		}
	}
	var split []*instance
	for _, in := range u.instances {
		if in.loop[0] == in {
			if n, _ := entrances(in.loop); n*sizeOf(in.loop) > maxLoopSize {
				split = append(split, in.loop...)
			}
		}
	}
	for _, in := range split {
		in.loop = []*instance{in}
	}
	for _, in := range u.instances {
		for _, c := range in.calls {
			c.jumps = within(in, c)
		}
	}
}

type caller struct {
	from *instance
	*call
}

func sizeOf(members []*instance) (size int) {
	for _, in := range members {
		size += in.size
	}
	return size
}
