package rt

import (
	"cmp"
	"fmt"
	"math"
)

// The primitives that look at a term of any type, for System.IO.Unsafe.

// compareTerms orders normal forms as derived instances do. Variables come
// first, in the order in which the comparison meets them.
func (m *Machine) compareTerms(a, b Word) int {
	met := map[Word]int{}
	rank := func(w Word) int {
		if !w.Lazy() {
			return math.MaxInt
		}
		if _, ok := met[w]; !ok {
			met[w] = len(met)
		}
		return met[w]
	}
	order := 0
	for todo := [][2]Word{{a, b}}; order == 0 && len(todo) > 0; {
		a, b := m.Deref(todo[len(todo)-1][0]), m.Deref(todo[len(todo)-1][1])
		switch todo = todo[:len(todo)-1]; {
		case a == b:
		case a.Lazy() || b.Lazy():
			order = cmp.Compare(rank(a), rank(b))
		case a.IsSmall() || a.Is(bigTag):
			order = m.Compare(a, b)
		case a.Is(floatTag):
			order = cmp.Compare(m.Float(a), m.Float(b))
		case a.Is(charTag):
			order = cmp.Compare(a.Rune(), b.Rune())
		case a.ID() != b.ID():
			s, t := &m.prog.shapes[a.ID()], &m.prog.shapes[b.ID()]
			order = cmp.Or(cmp.Compare(s.Index, t.Index), cmp.Compare(s.Name, t.Name))
		case m.hasFields(a):
			for i := m.size(a) - 1; i >= 0; i-- {
				todo = append(todo, [2]Word{m.Field(a, i), m.Field(b, i)})
			}
		}
	}
	return order
}

type constructorName struct {
	name  string
	arity int
}

// constructorNamed finds a constructor by its qualified name. That of a newtype has the kind Internal.
func (m *Machine) constructorNamed(name string, arity int) (ID, bool) {
	w := m.world
	if w.constructors == nil {
		w.constructors = map[constructorName]ID{}
		for id, s := range m.prog.shapes {
			if s.Kind == Constructor || s.Kind == Internal && ID(id) >= FirstID {
				w.constructors[constructorName{s.Name, s.Size}] = ID(id)
			}
		}
	}
	id, ok := w.constructors[constructorName{name, arity}]
	return id, ok
}

// construct builds a term of a constructor that a package declares; see MayBuild in package prim.
// It ends the run if the program's module of that name is another.
func (m *Machine) construct(name string, fields ...Word) Word {
	id, ok := m.constructorNamed(name, len(fields))
	if !ok {
		panic(aborted(fmt.Errorf("an external function needs the constructor %s with %d fields, which the program lacks", name, len(fields))))
	} else if m.kinds[id] == Internal {
		return fields[0]
	}
	return m.New(ObjectTag(id, len(fields)), fields...)
}

func init() { provide(termPrimitives) }

func termPrimitives() []Primitive {
	const unsafeIO = "System.IO.Unsafe."
	show := func(m *Machine, _ int, x, _ Word) Word { return m.NewText(m.Show(math.MaxInt, x)[0]) }
	return []Primitive{
		{unsafeIO + "prim_showAnyTerm", show},
		{unsafeIO + "showAnyExpression", show},
		{unsafeIO + "prim_compareAnyTerm", func(m *Machine, _ int, a, b Word) Word {
			return AtomTag(ID(int(idEQ) + m.compareTerms(a, b)))
		}},
	}
}
