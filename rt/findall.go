package rt

import "slices"

// The searches that are derived from those of enclosure.go and capsule.go: rewriting, and what the
// packages "allvalues", "searchtree" and "searchtree-unsafe" declare as external.

var (
	// These get the result of oneValue.
	takeValue, isNothing, restoreOne sequel
	// These are the steps of rewriting.
	normalizeBeside, keepIfUnbound, restoreAll sequel

	toUnit, appendValues, convertTree sequel
)

func init() {
	takeValue = newSequel(func(m *Machine, lim int, found, _ Word) Word {
		if found == Nothing {
			return m.Fail(0)
		}
		return m.Eval(lim, m.Field(found, 0))
	})
	isNothing = newSequel(func(_ *Machine, _ int, found, _ Word) Word { return Bool(found == Nothing) })
	restoreOne = newSequel(func(m *Machine, _ int, found, variables Word) Word {
		if found == Nothing {
			return found
		}
		return m.New(Just, m.restore(m.Arg(found, 0), variables))
	})
	restoreAll = newSequel(func(m *Machine, _ int, found, variables Word) Word {
		// All values that are there are restored now: a later search would take the copies for variables from outside.
		var values []Word
		for ; found.Is(Cons); found = m.Arg(found, 1) {
			values = append(values, m.restore(m.Arg(found, 0), variables))
		}
		if found != Nil {
			found = restoreAll.deferred(m, found, variables)
		}
		for _, value := range slices.Backward(values) {
			found = m.New(Cons, value, found)
		}
		return found
	})
	normalizeBeside = newSequel(func(m *Machine, lim int, pair, _ Word) Word {
		return keepIfUnbound.proceed(m, lim, m.deep(lim-FrameCharge, m.Field(pair, 0), False), pair)
	})
	keepIfUnbound = newSequel(func(m *Machine, _ int, _, pair Word) Word {
		seen := map[Word]bool{}
		for x := range m.Elements(m.Field(pair, 1)) {
			if !x.Is(Variable) || seen[x] {
				return m.Fail(0)
			}
			seen[x] = true
		}
		return pair
	})
	toUnit = newSequel(func(*Machine, int, Word, Word) Word { return Unit })
	appendValues = newSequel(func(m *Machine, lim int, first, second Word) Word {
		if first == Nil {
			return m.Eval(lim, second)
		}
		return m.New(Cons, m.Field(first, 0), appendValues.deferred(m, m.Field(first, 1), second))
	})
	convertTree = newSequel(func(m *Machine, _ int, tree, _ Word) Word {
		const module = "Control.SearchTree."
		switch first := m.Field(tree, 0); tree.ID() {
		case idTreeValue:
			return m.construct(module+"Value", first)
		case idTreeFail:
			return m.construct(module+"Fail", first)
		default:
			return m.construct(module+"Or", convertTree.deferred(m, first, Unit), convertTree.deferred(m, m.Field(tree, 1), Unit))
		}
	})
	provide(findallPrimitives)
}

// rewriting returns an expression whose values are those of x that bind none of its free
// variables, each paired with the list of those variables. It also returns that list.
func (m *Machine) rewriting(x Word) (search, variables Word) {
	variables = m.variablesOf(x)
	return normalizeBeside.deferred(m, m.New(Pair, x, variables), Unit), variables
}

// restore returns a value of [Machine.rewriting]. The search has returned a copy, with
// new variables, and each of them now becomes its original.
func (m *Machine) restore(pair, originals Word) Word {
	for copied := range m.Elements(m.Field(pair, 1)) {
		m.write(copied, m.Field(originals, 0))
		originals = m.Field(originals, 1)
	}
	return m.Field(pair, 0)
}

// variablesOf lists the unbound variables that an expression reaches, and evaluates nothing.
func (m *Machine) variablesOf(x Word) Word {
	list, seen := Nil, map[Word]bool{}
	for todo := []Word{x}; len(todo) > 0; {
		w := m.Deref(todo[len(todo)-1])
		if todo = todo[:len(todo)-1]; !w.isPointer() || seen[w] || m.Field(w, 0)&kindMask == kindMark {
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

// variableNumber numbers the free variables in the order in which it is asked about them.
func variableNumber(m *Machine, _ int, x, _ Word) Word {
	if x = m.Deref(x); !x.Lazy() {
		return Nothing
	}
	n := slices.IndexFunc(m.roots, func(w Word) bool { return m.Deref(w) == x })
	if n < 0 {
		n, m.roots = len(m.roots), append(m.roots, x)
		m.keepHeap()
	}
	return m.New(Just, small(n))
}

func findallPrimitives() []Primitive {
	const sequence, unsafeTree = "Control.ValueSequence.", "Control.Search.SearchTree.Unsafe."
	all := func(m *Machine, _ int, x, _ Word) Word { return m.save(x, idAllValues, small(0)) }
	one := func(m *Machine, _ int, x, _ Word) Word { return m.save(x, idOneValue) }
	head := func(m *Machine, lim int, x, _ Word) Word { return one(m, lim, toUnit.deferred(m, x, Unit), 0) }
	then := func(search Code, s sequel) Code {
		return func(m *Machine, lim int, x, _ Word) Word { return s.proceed(m, lim, search(m, lim, x, 0), Unit) }
	}
	rewrite := func(search Code, s sequel) Code {
		return func(m *Machine, lim int, x, _ Word) Word {
			x, variables := m.rewriting(x)
			return s.proceed(m, lim, search(m, lim, x, 0), variables)
		}
	}
	list := []Primitive{
		{"Control.AllValues.allValues", all},
		{"Control.AllValues.oneValue", one},
		{"Control.Findall.allValues", all},
		{"Control.Findall.oneValue", one},
		{"Control.Findall.someValue", then(one, takeValue)},
		{"Control.Findall.isFail", then(head, isNothing)},
		{"Control.SearchTree.someSearchTree", then(someSearchTree, convertTree)},
		{unsafeTree + "allNormalForms", all},
		{unsafeTree + "prim_lookupVarId", variableNumber},

		// A sequence of values is a list.
		{sequence + "emptyVS", func(*Machine, int, Word, Word) Word { return Nil }},
		{sequence + "failVS", func(*Machine, int, Word, Word) Word { return Nil }},
		{sequence + "addVS", func(m *Machine, _ int, x, rest Word) Word { return m.New(Cons, x, rest) }},
		{sequence + "|++|", appendValues.after},
		{sequence + "vsToList", func(m *Machine, lim int, values, _ Word) Word { return m.Eval(lim, values) }},
	}
	for _, module := range []string{"Control.Search.Unsafe.", "Control.AllValues.", "Control.Findall."} {
		list = append(list, Primitive{module + "rewriteAll", rewrite(all, restoreAll)}, Primitive{module + "rewriteSome", rewrite(one, restoreOne)})
	}
	return list
}
