package driving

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
	// stopped says that the goal has come to its first configuration.
	stopped bool
}

// closedCall returns the normal form of a call if that is worth computing, or nil.
// It looks depth levels deep into arguments that are no atoms yet.
func (d *Driver) closedCall(n *node, depth int) *node {
	o := d.Op(n)
	args, ok := d.atomsOf(n.Args, depth)
	if !ok {
		return nil
	}
	key := string(abstraction.AppendCall(nil, n.Symbol, args))
	size, generation := 0, int32(0)
	for _, arg := range args {
		size, generation = size+int(arg.Atom.Size), max(generation, arg.Atom.Generation)
	}
	size = min(size, d.Atoms.Len()) // as a tree, shared data may be huge
	// An accumulator must not become a new atom in each round of a loop, nor a counter a number of the program's text.
	// But what is parsed from a text of the program is a part of that, however short it is.
	accumulates := !d.closed.eager && (size < minClosedSize && d.closed.stopped || generation >= maxGeneration)
	parses := accumulates && generation < maxGeneration && !o.makesText && slices.ContainsFunc(args, (*node).IsText) && !slices.ContainsFunc(args, d.isStructure)
	result, known := d.closed.results[key]
	if !known && !o.costly && (!accumulates || parses) {
		result = d.evaluateCall(key, n, args, size, generation)
		o.costly = result == nil
		o.makesText = o.makesText || parses && result != nil && result.Atom.Flat && result.Sequence
	}
	if result != nil && accumulates && (result.Kind == abstraction.Lit || parses && result.Atom.Flat) {
		return nil
	}
	return result
}

// evaluateCall gives a closed call fuel and room for the size of its arguments.
func (d *Driver) evaluateCall(key string, n *node, args []*node, size int, generation int32) *node {
	if d.closed.eager {
		generation = -1
	}
	if !d.Automatic && size > d.closed.largest {
		d.closed.fuel += fuelPerDatum * (size - d.closed.largest)
		d.closed.largest = size
	}
	return d.evaluateClosed(key, n, args, d.Limits.Data+dataGrowth*size, generation+1)
}

// constant returns the value of a shared constant, or nil.
func (d *Driver) constant(n *node) *node {
	key := string(abstraction.AppendCall(nil, n.Symbol, nil))
	if result, known := d.closed.results[key]; known || d.closed.pending[key] {
		return result
	}
	d.enters(d.Op(n))
	defer d.ScaleBudgets()
	room := d.Limits.Data
	if !d.Limits.Fixed && d.MayBeProgram(d.Op(n).Owner) {
		room *= programGrowth
	}
	return d.evaluateClosed(key, n, nil, room+dataGrowth*d.Atoms.Len(), 0)
}

// MayBeProgram reports whether a constant is likely to be a program, and no table of results: it has the user's types, or entries with texts.
func (l *language) MayBeProgram(f *flat.Func) bool {
	var hasText func(t flat.Type, inEntry bool) bool
	hasText = func(t flat.Type, inEntry bool) bool {
		c, ok := t.(*flat.TCons)
		return ok && (inEntry && c.Name == flat.Prelude("Char") || slices.ContainsFunc(c.Args, func(arg flat.Type) bool { return hasText(arg, inEntry || len(c.Args) > 1) }))
	}
	return l.UserTypes(f.Type) != nil || f.InUserCode() && hasText(f.Type, false)
}

// UserTypes returns the user's data types that a type names.
func (l *language) UserTypes(t flat.Type) (types []*flat.TypeDecl) {
	if c, ok := t.(*flat.TCons); ok {
		if decl := l.Program.Type(c.Name); decl != nil && decl.InUserCode() {
			types = append(types, decl)
		}
		for _, arg := range c.Args {
			types = append(types, l.UserTypes(arg)...)
		}
	}
	return types
}

// atomsOf returns the atoms that some nodes are equal to.
func (d *Driver) atomsOf(nodes []*node, depth int) (atoms []*node, ok bool) {
	for _, n := range nodes { // most calls end here, without an allocation
		if n = n.Resolve(); n.Kind == abstraction.Unknown || n.Kind == abstraction.Free || n.Var != nil && len(n.Args) > 0 {
			return nil, false
		}
	}
	atoms = make([]*node, len(nodes))
	for i, n := range nodes {
		if atoms[i] = d.atomOf(n.Resolve(), depth); atoms[i] == nil {
			return nil, false
		}
	}
	return atoms, true
}

func (d *Driver) atomOf(n *node, depth int) *node {
	switch {
	case n.Atom != nil:
		return n
	case n.Kind == abstraction.Lit:
		if n.Computed && !d.closed.eager {
			return nil
		}
		return d.Atoms.Intern(n.Symbol, nil, n.At, 0)
	case d.IsShared(d.Op(n)):
		if !d.trail.off {
			if value := d.constant(n); value != nil {
				return value
			}
		}
		return d.Atoms.Intern(n.Symbol, nil, n.At, 0)
	case depth == 0 || n.Busy:
		return nil
	case n.Kind == abstraction.Thunk:
		if d.Op(n).Rule != RuleCall || d.trail.off {
			return nil
		}
		result := d.closedCall(n, depth-1)
		if result != nil {
			d.bind(n, result)
		}
		return result
	}
	args, ok := d.atomsOf(n.Args, depth-1)
	switch {
	case !ok || !internable(n.Symbol, args):
		return nil
	case d.closed.eager:
		return d.Atoms.Intern(n.Symbol, args, n.At, 0)
	default:
		return d.Atoms.Find(n.Symbol, args)
	}
}

// evaluateClosed computes and remembers the normal form of a call on atoms.
func (d *Driver) evaluateClosed(key string, call *node, args []*node, room int, generation int32) *node {
	c := &d.closed
	outermost, start := !d.trail.off, len(c.log)
	if outermost {
		steps, gains := d.Steps, d.Gains
		d.trail.off, c.room, c.generation = true, room, generation
		defer func() { d.trail.off, c.log, d.Steps, d.Gains = false, nil, steps, gains+1 }()
	}
	c.pending[key] = true
	fields := (&node{Args: args}).Fields()
	result := d.freezeValue(d.instantiate(d.Op(call).Arms[0], fields, nil))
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
func (d *Driver) freeze(n *node) *node {
	n = n.Resolve()
	if n.Atom != nil || n.Busy || d.Op(n).Rule != RuleCall {
		return d.freezeValue(n)
	}
	if d.IsShared(d.Op(n)) {
		return d.Atoms.Intern(n.Symbol, nil, n.At, 0)
	}
	args, ok := d.atomsOf(n.Args, 2)
	structured := false
	for _, arg := range args {
		structured = structured || len(arg.Args) > 0
	}
	if !ok || !structured {
		return d.freezeValue(n)
	}
	key := string(abstraction.AppendCall(nil, n.Symbol, args))
	if d.closed.pending[key] {
		return d.Atoms.Intern(n.Symbol, args, n.At, d.closed.generation)
	}
	result, known := d.closed.results[key]
	if !known {
		result = d.evaluateClosed(key, n, args, 0, 0)
	}
	if result != nil {
		d.bind(n, result)
	}
	return result
}

// freezeValue evaluates n, and then freezes its arguments.
func (d *Driver) freezeValue(n *node) *node {
	if n = n.Resolve(); n.Atom != nil {
		return n
	}
	if n.Busy { // a cycle
		return nil
	}
	if n.Kind == abstraction.Thunk {
		r := runner{Driver: d, pace: closing, fuel: d.closed.fuel}
		before := r.fuel
		st := r.run(n)
		d.closed.fuel -= before - r.fuel
		switch {
		case st.Kind == StopValue:
			return d.freezeValue(n)
		case st.Kind == StopRaise || st.Kind == StopFailure && d.Op(st.Focus()).Name == flat.Failed:
			n = &node{Symbol: st.Focus().Symbol, Args: st.Focus().Args, At: st.Focus().At}
		default:
			return nil
		}
	}
	if d.closed.room--; d.closed.room < 0 || n.Kind == abstraction.Free {
		return nil
	}
	n.Busy = true
	args := make([]*node, len(n.Args))
	for i, arg := range n.Args {
		if args[i] = d.freeze(arg); args[i] == nil {
			n.Busy = false
			return nil
		}
	}
	if n.Busy = false; !internable(n.Symbol, args) {
		return nil
	}
	atom := d.Atoms.Intern(n.Symbol, args, n.At, d.closed.generation)
	if len(args) > 0 && n.Kind != abstraction.Thunk {
		d.bind(n, atom)
	}
	return atom
}

// isStructure reports whether an atom is data with more parts than a text.
func (d *Driver) isStructure(atom *node) bool {
	return atom.Kind == abstraction.Cons && !atom.Atom.Flat && !d.Op(atom).Name.IsDictionary()
}
