package simplify

import (
	"encoding/binary"
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A keyWriter turns expressions into strings that are equal if the expressions
// are, up to the names of bound variables. It numbers each variable, name and
// literal when it first meets it.
type keyWriter struct {
	locals map[*flat.Local]int
	heads  map[head]int
	key    []byte
	// abstract, if set, says which functions are left out of the key and listed in callees.
	abstract func(flat.QName) bool
	callees  []flat.QName
}

func (w *keyWriter) of(e flat.Expr) string {
	if w.locals == nil {
		w.locals, w.heads = map[*flat.Local]int{}, map[head]int{}
	}
	w.key, w.callees = w.key[:0], nil
	flat.Walk(e, w.node)
	return string(w.key)
}

func numberOf[K comparable](numbers map[K]int, k K) int {
	n, ok := numbers[k]
	if !ok {
		n = len(numbers)
		numbers[k] = n
	}
	return n
}

func (w *keyWriter) write(tag byte, numbers ...int) {
	w.key = append(w.key, tag)
	for _, n := range numbers {
		w.key = binary.AppendUvarint(w.key, uint64(n))
	}
}

func (w *keyWriter) local(x *flat.Local) { w.write('v', numberOf(w.locals, x)) }

func (w *keyWriter) node(e flat.Expr) {
	switch e := e.(type) {
	case *flat.Var:
		w.local(e.Local)
	case *flat.Lit:
		w.write('l', numberOf(w.heads, head{lit: e.Value}))
	case *flat.Call:
		switch {
		case e.Cons:
			w.write('c', numberOf(w.heads, head{cons: e.Name}), len(e.Args))
		case w.abstract != nil && w.abstract(e.Name):
			w.write('g', len(e.Args))
			w.callees = append(w.callees, e.Name)
		default:
			w.write('f', numberOf(w.heads, head{cons: e.Name}), len(e.Args))
		}
	case *flat.Let:
		w.write('=', len(e.Bindings))
	case *flat.Strict:
		w.write('!')
	case *flat.Free:
		w.write('_', len(e.Locals))
	case *flat.Or:
		w.write('?')
	case *flat.Case:
		tag := byte('r')
		if e.Flex {
			tag = 'x'
		} else if e.Default != nil {
			tag = 'd'
		}
		w.write(tag, len(e.Branches))
		for _, b := range e.Branches {
			w.write('p', numberOf(w.heads, headOf(b.Pattern)))
		}
	}
	flat.Binders(e, w.local)
}

// mergeEqual replaces each function by the first that equals it, where the
// members of recursive groups are compared as unfolded for ever. It leaves
// alone the functions with a type, which may differ where the rules do not.
func (o *optimizer) mergeEqual() (changed bool) {
	var funcs []*flat.Func
	index := map[flat.QName]int{}
	for _, f := range o.program.Funcs {
		if f.Body != nil && f.Type == nil && o.selects(f.Name) {
			index[f.Name], funcs = len(funcs), append(funcs, f)
		}
	}
	w := keyWriter{locals: map[*flat.Local]int{}, heads: map[head]int{}}
	w.abstract = func(name flat.QName) bool { _, ok := index[name]; return ok }
	type skeleton struct {
		arity int
		body  string
	}
	class, callees, skeletons := make([]int, len(funcs)), make([][]int, len(funcs)), map[skeleton]int{}
	for i, f := range funcs {
		w.locals = map[*flat.Local]int{}
		for _, x := range f.Params {
			numberOf(w.locals, x)
		}
		class[i] = numberOf(skeletons, skeleton{len(f.Params), w.of(f.Body)})
		for _, callee := range w.callees {
			callees[i] = append(callees[i], index[callee])
		}
	}
	class = refineClasses(class, len(skeletons), callees)

	first, renaming := map[int]flat.QName{}, map[flat.QName]flat.QName{}
	for i, f := range funcs {
		if name, ok := first[class[i]]; !ok {
			first[class[i]] = f.Name
		} else {
			renaming[f.Name] = name
		}
	}
	o.mapFuncs(func(f *flat.Func) *flat.Func {
		if len(renaming) == 0 || !calls(f.Body, func(name flat.QName) bool { return renaming[name] != flat.QName{} }) {
			return f
		}
		return f.WithBody(rewrite(f.Body, func(e flat.Expr) flat.Expr {
			c, ok := e.(*flat.Call)
			if !ok || c.Cons || renaming[c.Name] == (flat.QName{}) || !o.owns(c.Name) {
				return e
			}
			redirected := *c
			redirected.Name, changed = renaming[c.Name], true
			return &redirected
		}))
	})
	return changed
}

// refineClasses splits n classes until the members of each have their callees
// in the same classes. If that takes long, each member gets a class of its own.
func refineClasses(class []int, n int, callees [][]int) []int {
	const maxSteps = 32
	for range maxSteps {
		if n == len(class) {
			return class
		}
		next, keys := slices.Clone(class), map[string]int{}
		for i := range class {
			key := binary.AppendUvarint(nil, uint64(class[i]))
			for _, callee := range callees[i] {
				key = binary.AppendUvarint(key, uint64(class[callee]))
			}
			next[i] = numberOf(keys, string(key))
		}
		if len(keys) == n {
			return class
		}
		class, n = next, len(keys)
	}
	for i := range class {
		class[i] = i
	}
	return class
}
