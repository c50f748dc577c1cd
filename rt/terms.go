package rt

import (
	"cmp"
	"math"
	"slices"
)

// The primitives that look at a term of any type, for System.IO.Unsafe and Control.Search.Unsafe.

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

// construct returns a list with the term of a constructor, given by its
// qualified name. The list is empty if the program has no such constructor.
func construct(m *Machine, _ int, name, list Word) Word {
	text, fields := m.Text(name), slices.Collect(m.Elements(list))
	id, ok := m.constructorNamed(text, len(fields))
	if !ok {
		return Nil
	}
	return m.New(Cons, m.New(ObjectTag(id, len(fields)), fields...), Nil)
}

func (m *Machine) constructorNamed(name string, arity int) (ID, bool) {
	id := slices.IndexFunc(m.prog.shapes, func(s Shape) bool {
		return s.Kind == Constructor && s.Name == name && s.Size == arity
	})
	return ID(id), id >= 0
}

// variablesOf lists the unbound variables that an expression reaches, and evaluates nothing.
func variablesOf(m *Machine, _ int, x, _ Word) Word {
	list, seen := Nil, map[Word]bool{}
	for todo := []Word{x}; len(todo) > 0; {
		w := m.Deref(todo[len(todo)-1])
		if todo = todo[:len(todo)-1]; !w.isPointer() || seen[w] || w.Is(floatTag) || w.Is(bigTag) {
			continue
		}
		switch seen[w] = true; {
		case w.Is(Variable):
			list = m.New(Cons, w, list)
		case !w.Lazy():
			todo = append(todo, m.words(w)...)
		case m.Field(w, 0) == unevaluated:
			todo = append(todo, m.words(w)[1:]...)
		}
	}
	return list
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
		{unsafeIO + "prim_construct", construct},
		{unsafeIO + "coerce", func(m *Machine, lim int, x, _ Word) Word { return m.Eval(lim, x) }},
		{"Control.Search.Unsafe.variablesOf", variablesOf},
	}
}
