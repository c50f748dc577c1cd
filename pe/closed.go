package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file evaluates closed deterministic calls, such as "parse src", to normal
// form, on fuel. Their results are atoms, which join the finite alphabet.
//
// An atom may end in a thunk that is safe to copy: a failure, an error, a shared
// constant, or a closed call whose result the atom is a part of. The last makes
// finite the closure that a loop of an interpreted program stands for.

// closedCalls remembers the results. It outlives a restart.
type closedCalls struct {
	results map[string]*node // nil if there is none
	pending map[string]bool
	// log has the results since the outermost call began. They hold only if it succeeds.
	log []string

	fuel int
	// largest is the size of the largest arguments so far, for which fuel has been added.
	largest int
	// made counts the nodes of the results.
	made int
	// room and generation are for the atoms of the outermost call.
	room       int
	generation int32
	// eager is set for the goal, whose closed calls are finitely many.
	eager bool
}

// closedCall returns the normal form of a call if that is worth computing, or nil.
// It looks depth levels deep into arguments that are no atoms yet.
func (s *specializer) closedCall(n *node, depth int) *node {
	o := s.op(n)
	args, ok := s.atomsOf(n.Args, depth)
	if !ok {
		return nil
	}
	key := string(abstraction.AppendCall(nil, n.Symbol, args))
	size, generation := 0, int32(0)
	for _, arg := range args {
		size, generation = size+int(arg.Atom.Size), max(generation, arg.Atom.Generation)
	}
	size = min(size, s.atoms.Len()) // as a tree, shared data may be huge
	// An accumulator must not become a new atom in each round of a loop, nor a counter a number of the program's text.
	// But what is parsed from a text of the program is a part of that, however short it is.
	accumulates := !s.closed.eager && (size < minClosedSize && len(s.memo) > 0 || generation >= maxGeneration)
	parses := accumulates && generation < maxGeneration && !o.makesText && slices.ContainsFunc(args, isText) && !slices.ContainsFunc(args, s.isStructure)
	result, known := s.closed.results[key]
	if !known && !o.costly && (!accumulates || parses) {
		result = s.evaluateCall(key, n, args, size, generation)
		o.costly = result == nil
		o.makesText = o.makesText || parses && result != nil && result.Atom.Flat && result.Sequence
	}
	if result != nil && accumulates && (result.Kind == abstraction.Lit || parses && result.Atom.Flat) {
		return nil
	}
	return result
}

// evaluateCall gives a closed call fuel and room for the size of its arguments.
func (s *specializer) evaluateCall(key string, n *node, args []*node, size int, generation int32) *node {
	if s.closed.eager {
		generation = -1
	}
	if !s.automatic && size > s.closed.largest {
		s.closed.fuel += fuelPerDatum * (size - s.closed.largest)
		s.closed.largest = size
	}
	return s.evaluateClosed(key, n, args, s.limits.data+dataGrowth*size, generation+1)
}

// constant returns the value of a shared constant, or nil.
func (s *specializer) constant(n *node) *node {
	key := string(abstraction.AppendCall(nil, n.Symbol, nil))
	if result, known := s.closed.results[key]; known || s.closed.pending[key] {
		return result
	}
	s.enters(s.op(n))
	defer s.scaleBudgets()
	return s.evaluateClosed(key, n, nil, s.limits.data+dataGrowth*s.atoms.Len(), 0)
}

// atomsOf returns the atoms that some nodes are equal to.
func (s *specializer) atomsOf(nodes []*node, depth int) (atoms []*node, ok bool) {
	for _, n := range nodes { // most calls end here, without an allocation
		if n = n.Resolve(); n.Kind == abstraction.Unknown || n.Kind == abstraction.Free || n.Var != nil && len(n.Args) > 0 {
			return nil, false
		}
	}
	atoms = make([]*node, len(nodes))
	for i, n := range nodes {
		if atoms[i] = s.atomOf(n.Resolve(), depth); atoms[i] == nil {
			return nil, false
		}
	}
	return atoms, true
}

func (s *specializer) atomOf(n *node, depth int) *node {
	switch {
	case n.Atom != nil:
		return n
	case n.Kind == abstraction.Lit:
		if n.Computed && !s.closed.eager {
			return nil
		}
		return s.atoms.Intern(n.Symbol, nil, n.At, 0)
	case s.isShared(s.op(n)):
		if !s.trail.off {
			if value := s.constant(n); value != nil {
				return value
			}
		}
		return s.atoms.Intern(n.Symbol, nil, n.At, 0)
	case depth == 0 || n.Busy:
		return nil
	case n.Kind == abstraction.Thunk:
		if s.op(n).rule != ruleCall || s.trail.off {
			return nil
		}
		result := s.closedCall(n, depth-1)
		if result != nil {
			s.bind(n, result)
		}
		return result
	}
	args, ok := s.atomsOf(n.Args, depth-1)
	switch {
	case !ok || !internable(n.Symbol, args):
		return nil
	case s.closed.eager:
		return s.atoms.Intern(n.Symbol, args, n.At, 0)
	default:
		return s.atoms.Find(n.Symbol, args)
	}
}

// evaluateClosed computes and remembers the normal form of a call on atoms.
func (s *specializer) evaluateClosed(key string, call *node, args []*node, room int, generation int32) *node {
	c := &s.closed
	outermost, start := !s.trail.off, len(c.log)
	if outermost {
		steps, gains := s.steps, s.gains
		s.trail.off, c.room, c.generation = true, room, generation
		defer func() { s.trail.off, c.log, s.steps, s.gains = false, nil, steps, gains+1 }()
	}
	c.pending[key] = true
	fields := (&node{Args: args}).Fields()
	result := s.freezeValue(s.instantiate(s.op(call).arms[0], fields, nil))
	delete(c.pending, key)
	if result == nil {
		for _, inner := range c.log[start:] {
			delete(c.results, inner)
		}
		c.log = c.log[:start]
	} else {
		if c.log = append(c.log, key); outermost {
			c.made += room - c.room
		}
	}
	c.results[key] = result
	return result
}

// freeze returns the atom for a part of a closed call's result, or nil.
func (s *specializer) freeze(n *node) *node {
	n = n.Resolve()
	if n.Atom != nil || n.Busy || s.op(n).rule != ruleCall {
		return s.freezeValue(n)
	}
	if s.isShared(s.op(n)) {
		return s.atoms.Intern(n.Symbol, nil, n.At, 0)
	}
	args, ok := s.atomsOf(n.Args, 2)
	structured := false
	for _, arg := range args {
		structured = structured || len(arg.Args) > 0
	}
	if !ok || !structured {
		return s.freezeValue(n)
	}
	key := string(abstraction.AppendCall(nil, n.Symbol, args))
	if s.closed.pending[key] {
		return s.atoms.Intern(n.Symbol, args, n.At, s.closed.generation)
	}
	result, known := s.closed.results[key]
	if !known {
		result = s.evaluateClosed(key, n, args, 0, 0)
	}
	if result != nil {
		s.bind(n, result)
	}
	return result
}

// freezeValue evaluates n, and then freezes its arguments.
func (s *specializer) freezeValue(n *node) *node {
	if n = n.Resolve(); n.Atom != nil {
		return n
	}
	if n.Busy { // a cycle
		return nil
	}
	if n.Kind == abstraction.Thunk {
		r := runner{specializer: s, pace: closing, fuel: s.closed.fuel}
		before := r.fuel
		st := r.run(n)
		s.closed.fuel -= before - r.fuel
		switch {
		case st.kind == stopValue:
			return s.freezeValue(n)
		case st.kind == stopRaise || st.kind == stopFailure && s.op(st.focus()).name == flat.Failed:
			n = &node{Symbol: st.focus().Symbol, Args: st.focus().Args, At: st.focus().At}
		default:
			return nil
		}
	}
	if s.closed.room--; s.closed.room < 0 || n.Kind == abstraction.Free {
		return nil
	}
	n.Busy = true
	args := make([]*node, len(n.Args))
	for i, arg := range n.Args {
		if args[i] = s.freeze(arg); args[i] == nil {
			n.Busy = false
			return nil
		}
	}
	if n.Busy = false; !internable(n.Symbol, args) {
		return nil
	}
	atom := s.atoms.Intern(n.Symbol, args, n.At, s.closed.generation)
	if len(args) > 0 && n.Kind != abstraction.Thunk {
		s.bind(n, atom)
	}
	return atom
}

// isStructure reports whether an atom is data with more parts than a text.
func (s *specializer) isStructure(atom *node) bool {
	return atom.Kind == abstraction.Cons && !atom.Atom.Flat && !s.op(atom).name.IsDictionary()
}
