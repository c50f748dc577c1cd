package plain

import (
	"slices"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
)

// extensions has, for each variable or field that holds a list, those to which that list or one that
// ends in it may go. Unlike a class, it knows the direction.
type extensions map[any][]any

func (p *Program) extensions() extensions {
	e := extensions{}
	add := func(from, to any, list *Var) {
		if list.Shape.kind == listKind {
			e[from] = append(e[from], to)
		}
	}
	p.terms(func(f *Func, t *Term) {
		t.transfers(f, func(from, to *Var) { add(from, to, to) })
		t.stores(func(v *Var, s *slot) {
			if t.isExtension() && v.Shape == t.Vars[0].Shape {
				add(v, t.Vars[0], v)
			} else if !v.Shape.isText() || t.Vars[0].Shape.kind != listKind { // a line in a list is extended a few times, as by indenting
				add(v, s, v)
			}
		})
		t.loads(func(s *slot, v *Var) {
			if t.Op == Switch && v.Shape == t.Args[0].Shape {
				add(t.Args[0], v, v)
			} else {
				add(s, v, v)
			}
		})
		switch t.Op {
		case Delay:
			add(t.Func.Results[0], t.Vars[0], t.Vars[0])
		case Fill:
			add(t.Func.Results[0], t.Args[0], t.Args[0])
		case Lambda:
			add(t.Func.Results[0], t.Vars[0].flow().slot(0, 1), t.Func.Results[0])
		case Apply:
			add(t.Args[0].flow().slot(0, 1), t.Vars[0], t.Vars[0])
		case Force, Drop, Skip, Push, Contents, Reversed:
			add(t.Args[0], t.Vars[0], t.Vars[0])
		case PushAll:
			add(t.Args[0], t.Vars[0], t.Vars[0])
			add(t.Args[1], t.Vars[0], t.Vars[0])
		}
	})
	return e
}

// reaches reports whether a list may come back as another, or as the end of that.
func (e extensions) reaches(from, to *Var) bool {
	reached, seen := []any{from}, map[any]bool{from: true}
	for i := 0; i < len(reached) && !seen[to]; i++ {
		for _, next := range e[reached[i]] {
			if !seen[next] {
				seen[next], reached = true, append(reached, next)
			}
		}
	}
	return seen[to]
}

// isFresh reports whether a statement has taken as long to make its list as a copy takes.
func isFresh(def *Term) bool {
	return def != nil && (def.Op == Prim || def.Op == Contents || def.Op == Reversed || def.Op == Reverse || def.Op == Prefix || def.isExtension() && !def.Linked)
}

// linkLists decides, for each term that puts elements before a list, whether it copies that list or
// links cells to it. Strings and slices are much faster, but a stack must not be copied for each push.
func linkLists(p *Program) {
	p.analyse()
	p.markRepeated(false)
	e := p.extensions()
	// Of a list that a loop copies anyway, as insertBy does, cells would be made again and again.
	copied := map[*class]bool{}
	p.terms(func(_ *Func, t *Term) {
		if t.Op == PushAll && t.Metered && t.Args[1].flow() == t.Vars[0].flow() {
			copied[t.Args[1].flow()] = true
		}
	})
	for _, f := range p.Funcs {
		f.bodies(func(code *Func) {
			defs := map[*Var]*Term{}
			walkLocal(code.Body, func(t *Term) {
				if t.continues() {
					clear(defs)
				}
				if !t.isExtension() {
					for _, v := range t.Vars {
						defs[v] = t
					}
					return
				}
				switch tail, whole := t.Args[1], t.Vars[0].flow(); {
				case whole.tail().lazy || whole.shape.isText() && whole.head().lazy:
					t.Linked = true
				case tail.Const != variable || !t.Repeated || isFresh(defs[tail]):
				case p.speculates && p.Entry.effect&chooses == 0 && (copied[tail.flow()] || !e.reaches(t.Vars[0], tail)): // the branches of a search share their tails
					t.Metered = true
				default:
					t.Linked = true
				}
				defs[t.Vars[0]] = t
			})
		})
	}
}

// A boundary says how Go passes the values of an entry.
type boundary struct {
	params []*gotypes.Form
	result *gotypes.Form
}

// represent finds out all that the choice of a Go type for each class depends on.
func (p *Program) represent(b boundary) {
	p.linkClasses()
	widenViews(p)
	p.findUses()
	var bound []*class
	bind := func(v *Var, form *gotypes.Form, imported bool) {
		if v.Const == variable {
			bound = v.flow().bind(form, imported, bound)
		}
	}
	for i, form := range b.params {
		bind(p.Entry.Params[i], form, true)
	}
	if b.result != nil {
		bind(p.Entry.Results[0], b.result, false)
	}
	p.terms(func(_ *Func, t *Term) {
		if t.Op == Foreign {
			for i, form := range t.Foreign.Params {
				bind(t.Args[i], form, false)
			}
			bind(t.Vars[0], t.Foreign.Result, true)
		}
	})
	for changed := true; changed; {
		changed = false
		for _, c := range bound {
			if !c.converted && !c.fitsForm() {
				c.converted, changed = true, true
			}
			if c.converted || c.shape.kind != dataKind || c.isReference() {
				continue
			}
			// A part of a variable that a loop assigns must not be pointed to.
			c.formParts(c.forms[0], func(part *class, _ *gotypes.Form) {
				if c.forms[0].Elem == nil && !part.byValue {
					part.byValue, changed = true, true
				}
			})
		}
	}
	p.readFromEnd()
	p.findSharing()
	p.findKept()
	p.findStacks()
	p.updateInPlace()
	p.findPools()
}

// linkClasses finds the classes anew, such that a list of cells is only extended by cells.
func (p *Program) linkClasses() {
	for changed := true; changed; {
		changed = false
		p.analyse()
		p.terms(func(_ *Func, t *Term) {
			if t.Linked && t.isExtension() {
				t.Vars[0].flow().linked = true
			}
		})
		p.terms(func(_ *Func, t *Term) {
			if t.isExtension() && !t.Linked && (t.Vars[0].flow().isLinked() || t.Args[1].Const == variable && t.Args[1].flow().isLinked() && t.Repeated) {
				t.Linked, changed = true, true
			}
		})
	}
}

func (c *class) isLinked() bool {
	return c.shape.kind == listKind && (c.linked || c.tail().lazy || c.shape.isText() && c.head().lazy)
}

// findUses marks the classes that are built and looked into.
func (p *Program) findUses() {
	undefinedShapes := map[*Shape]bool{}
	p.terms(func(f *Func, t *Term) {
		if (t.Op == Switch || t.Op == Prefix || t.Op == Drop) && !f.returnsNoParts() {
			t.Args[0].flow().cut = true
		}
		switch t.Op {
		case Make, Append, Open, Push, PushAll:
			t.Vars[0].flow().built = true
		case Switch, Ordinal, Reverse, Length, Prefix, Drop, Equal, Starts, Skip, Scan, Prim:
			for _, v := range t.Args {
				if v.flow().examined = true; v.Shape.isText() {
					v.flow().head().reread = true
				}
			}
		case Raise:
			t.Args[0].flow().head().escapes = true
		}
		if t.Op == Reverse {
			t.Vars[0].flow().built = true
		}
		for _, v := range t.Args {
			undefinedShapes[v.Shape] = undefinedShapes[v.Shape] || v.Const == undefined
		}
	})
	p.variables(func(v *Var) {
		c := v.flow()
		if c.byValue = c.byValue || undefinedShapes[v.Shape]; v.Shape.isText() && c.isLinked() {
			c.head().reread = true
		}
	})
}

// formParts visits the parts of a class with the forms that they have in one of its own.
func (c *class) formParts(form *gotypes.Form, visit func(*class, *gotypes.Form)) {
	if form.Elem != nil { // the element of a list and the field of Just are at the same place
		visit(c.element(), form.Elem)
	}
	for tag, variant := range form.Variants {
		for i, field := range variant.Fields {
			visit(c.part(tag, i), field)
		}
	}
}

// bind records that values of a class come from Go, or go there, in a form. It adds the classes that get their first.
func (c *class) bind(form *gotypes.Form, imported bool, bound []*class) []*class {
	flag := &c.exported
	if imported {
		flag = &c.imported
	}
	if c.shape.isScalar() || *flag && slices.Contains(c.forms, form) {
		return bound
	}
	if c.forms == nil {
		bound = append(bound, c)
	}
	if *flag, c.forms = true, withNew(c.forms, form); c.shape.isText() && !imported {
		c.head().escapes = true
	}
	c.formParts(form, func(part *class, form *gotypes.Form) { bound = part.bind(form, imported, bound) })
	return bound
}

// fitsForm reports whether a class can be held as Go has it, so that an argument is read in place.
func (c *class) fitsForm() bool {
	if c.shape.kind == opaqueKind {
		return true
	}
	if c.unifyPointers(); len(c.forms) != 1 || c.shape.isText() || c.isLinked() || c.hasLazyField() {
		return false
	}
	fits := true
	c.formParts(c.forms[0], func(part *class, form *gotypes.Form) {
		switch {
		case part.shape.isScalar():
			narrow := form.Unfit(g.Name("x")) != nil
			fits = fits && (!narrow || !c.built || !c.examined)
		case part.shape.isText():
			copies := form.Bytes && c.examined && (c.built || part.head().escapes)
			fits = fits && form.Type.Kind == gotypes.String && !part.isLinked() && !copies
		default:
			fits = fits && !part.converted && (part.forms[0] == form || pointsTo(part.forms[0], form) && c.forms[0].Elem != nil)
		}
	})
	return fits
}

// unifyPointers leaves one form if Go has a record both as a struct and as a pointer to that, as
// with the root of a tree and its children. The address of the struct then serves.
func (c *class) unifyPointers() {
	if i := slices.IndexFunc(c.forms, func(f *gotypes.Form) bool {
		return slices.ContainsFunc(c.forms, func(g *gotypes.Form) bool { return pointsTo(f, g) })
	}); i >= 0 && len(c.forms) == 2 && !c.built {
		c.forms = c.forms[i : i+1]
	}
}

// pointsTo reports whether one form of a record is a pointer to another.
func pointsTo(pointer, record *gotypes.Form) bool {
	return pointer != nil && record != nil && pointer.Type == record.Type && len(record.Variants) == 1 && g.Text(pointer.Syntax()) == "*"+g.Text(record.Syntax())
}

// maxByValue is the size of the largest struct that Go keeps in registers.
const maxByValue = 32

// isReference reports whether a variable points to a record of the caller's, and is no copy.
func (c *class) isReference() bool {
	if c.shape.kind != dataKind || len(c.forms) != 1 || c.converted || c.built || c.byValue {
		return false
	}
	form := c.forms[0]
	return len(form.Variants) == 1 && !form.IsInterface() && form.Size() > maxByValue
}

// findSharing marks the classes of which a value may be held twice. The caller owns each part
// of a result and may change it, so such values are copied on their way out.
func (p *Program) findSharing() {
	share := func(v *Var) {
		if v.Const == variable && !v.Shape.isScalar() {
			v.flow().within(func(c *class) { c.shared, c.inShared = true, c.inShared || c != v.flow() })
		}
	}
	for _, f := range p.Funcs {
		if f.Cached {
			share(f.Results[0])
		}
		looping, defs := loopLabels(f.Body), definitions(f.Body)
		// A region is code that may run several times for one value of the variables around it.
		regions, regionOf, after := 0, map[*Var]int{nil: -1}, map[*Label]map[*Var]bool{}
		var visit func(t *Term, region int) (used map[*Var]bool)
		within := func(t *Term, bound []*Var, region int, repeats bool) map[*Var]bool {
			if repeats {
				regions++
				region = regions
			}
			for _, v := range bound {
				regionOf[v] = region
			}
			return visit(t, region)
		}
		union := func(a, b map[*Var]bool) map[*Var]bool {
			if len(a) < len(b) {
				a, b = b, a
			}
			for v := range b {
				a[v] = true
			}
			return a
		}
		visit = func(t *Term, region int) map[*Var]bool {
			used := map[*Var]bool{}
			for _, l := range t.Labels {
				after[l] = within(l.Body, l.Params, region, looping[l] || len(t.Labels) > 1 || f.effect&chooses != 0)
			}
			for _, a := range t.Arms {
				used = union(used, within(a.Body, a.Vars, region, t.Op == Choice))
			}
			if t.Next != nil {
				used = within(t.Next, t.Vars, region, t.continues())
			}
			if t.hasCode() {
				within(t.Func.Body, t.Func.Params, region, true)
			}
			for v := range after[t.Label] {
				used[v] = true
			}
			if t.Op == Contents && p.Entry.effect&chooses != 0 && regionOf[opening(t.Args[0], defs)] != region { // a search may overwrite it
				t.Vars[0].flow().shared = true
			}
			for _, v := range t.Args {
				if v.Const != variable || v.Shape.isScalar() || v.Shape.isText() || v.Buffer || t.Op == Length || t.Op == Spend || t.Op == Open || t.onlyReads(v) {
					continue
				}
				if used[v] || regionOf[v] != region || t.Op == Force {
					share(v)
				}
				used[v] = true
			}
			return used
		}
		visit(f.Body, 0)
	}
}

// onlyReads reports whether t is a call that leaves no trace of an operand, and cannot push on a stack in it.
func (t *Term) onlyReads(v *Var) bool {
	return t.Op == Call && t.effect()&(chooses|foreign|applies|forces) == 0 && !v.flow().holds((*class).isLinked) && t.Func.returnsNoParts()
}

// returnsNoParts reports whether the results of f cannot hold a slice or a node.
func (f *Func) returnsNoParts() bool {
	return !slices.ContainsFunc(f.Results, func(v *Var) bool { return !v.Shape.isScalar() && !v.Shape.isText() })
}

// opening returns the first state of a buffer, or nil if that is not known.
func opening(buffer *Var, defs map[*Var]*Term) *Var {
	switch def := defs[buffer]; {
	case def != nil && def.Op == Open:
		return buffer
	case def == nil || len(buffers(def.Args)) != 1:
		return nil
	default:
		return opening(buffers(def.Args)[0], defs)
	}
}
