package plain

import (
	"slices"

	"github.com/curryspec/curryspec/emit/gotypes"
)

// A class has the variables and fields between which values flow, so that Go must
// hold them alike. Two lists of one shape may be of different classes: one a slice of the
// caller's, the other a chain of lazy cells. Classes are found by unification, as types are.
type class struct {
	same  *class
	shape *Shape
	// outer is the class whose field this was made for. A recursive shape comes back to it.
	outer *class
	slots [][]*slot

	// linked says that a list is a chain of cells, and no slice.
	linked bool
	// built and examined say that the program makes such values, and that it looks into them.
	built, examined bool
	// cut says that a part of a list may be returned, which may be empty and yet not nil.
	cut bool
	// forms are the Go types from which values come, or to which they go.
	forms              []*gotypes.Form
	imported, exported bool
	// byValue says that a variable must hold a record itself, and no pointer to the caller's.
	byValue bool
	// converted says that the values are not held in the one form that they have.
	converted bool
	// shared says that a value may be held twice, or by the caller, so a result must have a copy.
	shared bool
	// inShared says that a value may be a part of such a one, and stack that a linked list is held as a slice.
	inShared, stack bool
	// kept says that a value may go to the heap, and updated that nodes are changed in place.
	kept, updated bool
	// pooled says that cells or nodes are used again after a failure.
	pooled bool
	// fromEnd says that a text is held as the reverse of itself.
	fromEnd bool

	rep *rep
}

// A slot is a field of a class. Those of a function are its argument and its result.
type slot struct {
	same  *slot
	class *class
	lazy  bool
	// effect is that of forcing the field, or of computing the result.
	effect Effect
	// The lists that have this head are copied into each other. reread says that one of them
	// is looked into, and escapes that Go gets one.
	reread, escapes bool
}

func (c *class) find() *class {
	for c.same != nil {
		if c.same.same != nil {
			c.same = c.same.same
		}
		c = c.same
	}
	return c
}

func (s *slot) find() *slot {
	for s.same != nil {
		if s.same.same != nil {
			s.same = s.same.same
		}
		s = s.same
	}
	return s
}

// newClass returns a class for a shape. One without arguments has a single class, and so a single Go type.
func newClass(t *Shape, outer *class) *class {
	for c := outer; c != nil; c = c.outer {
		if c.shape == t {
			return c
		}
	}
	if len(t.args) > 0 {
		return &class{shape: t, outer: outer}
	}
	if t.class == nil {
		t.class = &class{shape: t}
	}
	return t.class
}

// flow returns the class of a variable.
func (v *Var) flow() *class {
	if v.class == nil {
		v.class = newClass(v.Shape, nil)
	}
	return v.class.find()
}

func (c *class) slot(tag, i int) *slot {
	if c = c.find(); c.slots == nil {
		c.slots = make([][]*slot, len(c.shape.variants()))
		for tag, fields := range c.shape.variants() {
			for _, field := range fields {
				c.slots[tag] = append(c.slots[tag], &slot{class: newClass(field, c)})
			}
		}
	}
	return c.slots[tag][i].find()
}

func (c *class) part(tag, i int) *class { return c.slot(tag, i).class.find() }
func (c *class) head() *slot            { return c.slot(consTag, 0) }
func (c *class) tail() *slot            { return c.slot(consTag, 1) }
func (c *class) element() *class        { return c.part(consTag, 0) }

// fields returns the slots of all constructors.
func (c *class) fields() (all []*slot) {
	for tag, fields := range c.shape.variants() {
		for i := range fields {
			all = append(all, c.slot(tag, i))
		}
	}
	return all
}

// within visits c and the classes of its parts at any depth. It does not look into functions.
func (c *class) within(visit func(*class)) {
	seen := map[*class]bool{}
	var enter func(*class)
	enter = func(c *class) {
		if seen[c] {
			return
		}
		seen[c] = true
		if visit(c); c.shape.hasParts() {
			for _, s := range c.fields() {
				enter(s.class.find())
			}
		}
	}
	enter(c.find())
}

// holds reports whether c, or a part of it at any depth, is wanted.
func (c *class) holds(wanted func(*class) bool) (found bool) {
	c.within(func(part *class) { found = found || wanted(part) })
	return found
}

func (c *class) hasLazyField() bool {
	return c.shape.hasParts() && slices.ContainsFunc(c.fields(), func(s *slot) bool { return s.lazy })
}

// pending returns the effects of forcing all parts of a value.
func (c *class) pending() (e Effect) {
	c.within(func(part *class) {
		if part.hasLazyField() {
			for _, s := range part.fields() {
				e |= s.effect | costly
			}
		}
	})
	return e
}

func unify(a, b *class) {
	if a, b = a.find(), b.find(); a == b {
		return
	}
	b.same = a
	if a.slots == nil {
		a.slots = b.slots
		return
	}
	mine := a.slots
	for tag, slots := range b.slots {
		for i, s := range slots {
			unifySlots(mine[tag][i], s)
		}
	}
}

func unifySlots(a, b *slot) {
	if a, b = a.find(), b.find(); a != b {
		b.same = a
		unify(a.class, b.class)
	}
}

// transfers visits each operand of a term in f that becomes the value of another variable.
func (t *Term) transfers(f *Func, visit func(from, to *Var)) {
	each := func(from, to []*Var) {
		for i, v := range from {
			visit(v, to[i])
		}
	}
	switch t.Op {
	case Copy:
		each(t.Args, t.Vars)
	case Call:
		each(t.Args, t.Func.Params)
		each(t.Func.Results, t.Vars)
	case Jump:
		each(t.Args, t.Label.Params)
	case Return:
		each(t.Args, f.Results)
	}
}

// stores visits each operand of a term that goes into a field.
func (t *Term) stores(visit func(*Var, *slot)) {
	switch t.Op {
	case Make:
		for i, v := range t.Args {
			visit(v, t.Vars[0].flow().slot(t.Tag, i))
		}
	case Push:
		for _, v := range t.Args[1:] {
			visit(v, t.Vars[0].flow().head())
		}
	case Append:
		visit(t.Args[1], t.Vars[0].flow().tail())
	case Apply:
		visit(t.Args[1], t.Args[0].flow().slot(0, 0))
	}
}

// loads visits each variable that t binds to a field.
func (t *Term) loads(visit func(*slot, *Var)) {
	if t.Op == Lambda {
		visit(t.Vars[0].flow().slot(0, 0), t.Func.Params[0])
	}
	for _, a := range t.Arms {
		for i, v := range a.Vars {
			visit(t.Args[0].flow().slot(a.Cases[0].Tag, i), v)
		}
	}
}

// isExtension reports whether t puts elements before the list Args[1], which a slice must copy.
func (t *Term) isExtension() bool { return t.isCons() || t.Op == Append }

// terms visits each term of the program, with the function that it returns from.
func (p *Program) terms(visit func(*Func, *Term)) {
	for _, f := range p.Funcs {
		f.bodies(func(code *Func) { walkLocal(code.Body, func(t *Term) { visit(code, t) }) })
	}
}

// variables visits each variable of the program.
func (p *Program) variables(visit func(*Var)) {
	for _, f := range p.Funcs {
		f.bodies(func(code *Func) {
			for _, v := range slices.Concat(code.Params, code.Results) {
				visit(v)
			}
		})
	}
	p.terms(func(_ *Func, t *Term) { t.binders(visit) })
}

// classify finds the classes anew. A list that is extended is not of its extension's
// class, unless it is lazy or the term is Linked: a copy can have another form.
// It leaves no variable lazy, so [Program.propagate] must follow.
func (p *Program) classify() {
	for _, t := range p.interned {
		t.class = nil
	}
	reset := func(v *Var) { v.class, v.pending = nil, 0 }
	p.variables(func(v *Var) {
		reset(v)
		v.mayBeLazy = v.Lazy || !p.flagged
	})
	p.terms(func(_ *Func, t *Term) {
		for _, v := range t.Args {
			reset(v)
		}
	})
	flows := func(v *Var, to *class) {
		if v.Const == variable {
			unify(v.flow(), to)
		}
	}
	elements := func(list, of *Var) {
		if list.Const == variable {
			unifySlots(list.flow().head(), of.flow().head())
		}
	}
	p.terms(func(f *Func, t *Term) {
		t.transfers(f, func(from, to *Var) { flows(from, to.flow()) })
		t.loads(func(s *slot, v *Var) { flows(v, s.class) })
		t.stores(func(v *Var, s *slot) {
			if p.settled && t.isExtension() && v.Shape == t.Vars[0].Shape && !v.Lazy && !t.Linked {
				elements(v, t.Vars[0])
			} else {
				flows(v, s.class)
			}
		})
		switch t.Op {
		case Delay:
			flows(t.Vars[0], t.Func.Results[0].flow())
		case Fill:
			flows(t.Args[0], t.Func.Results[0].flow())
		case Lambda:
			flows(t.Func.Results[0], t.Vars[0].flow().part(0, 1))
		case Apply:
			flows(t.Vars[0], t.Args[0].flow().part(0, 1))
		case Force, Drop, Skip, Scan, Push, Contents, Reversed:
			flows(t.Args[0], t.Vars[0].flow())
		case Widen, Reverse:
			elements(t.Args[0], t.Vars[0])
		case Prefix:
			flows(t.Args[0], t.Vars[0].flow())
			flows(t.Args[1], t.Vars[0].flow())
		case Append:
			elements(t.Args[0], t.Vars[0])
		case PushAll:
			flows(t.Args[0], t.Vars[0].flow())
			elements(t.Args[1], t.Vars[0])
		case Equal:
			elements(t.Args[1], t.Args[0])
		}
	})
	p.variables(func(v *Var) { v.Lazy = false })
	p.flagged, p.analysed = true, 0
}

// fromGo returns the classes of the values that Go passes in, and of their parts.
func (p *Program) fromGo() map[*class]bool {
	classes := map[*class]bool{}
	add := func(v *Var) { v.flow().within(func(c *class) { classes[c] = true }) }
	for _, v := range p.Entry.Params {
		add(v)
	}
	p.terms(func(_ *Func, t *Term) {
		if t.Op == Foreign {
			add(t.Vars[0])
		}
	})
	return classes
}
