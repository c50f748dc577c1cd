package flat

import "slices"

// A Program is a set of declarations that is closed under reference, with an
// index. Passes after the front end map a Program to a Program.
type Program struct {
	Types []*TypeDecl
	Funcs []*Func

	funcs map[QName]*Func
	types map[QName]*TypeDecl
	cons  map[QName]ConsInfo
}

// ConsInfo locates a constructor in its type.
type ConsInfo struct {
	*Constructor
	Type  *TypeDecl
	Index int
}

// NewProgram indexes the given declarations.
func NewProgram(types []*TypeDecl, funcs []*Func) *Program {
	p := &Program{Types: types, types: map[QName]*TypeDecl{}, cons: map[QName]ConsInfo{}}
	for _, t := range types {
		p.types[t.Name] = t
		for i, c := range t.Constructors {
			p.cons[c.Name] = ConsInfo{c, t, i}
		}
	}
	return p.WithFuncs(funcs)
}

// Join returns the program of all declarations of the modules. The module
// Prelude declares lists, the unit type and tuples.
func Join(modules ...*Module) *Program {
	var types []*TypeDecl
	var funcs []*Func
	for _, m := range modules {
		types = append(types, m.Types...)
		funcs = append(funcs, m.Funcs...)
	}
	return NewProgram(types, funcs)
}

// WithFuncs returns a program with the types of p and the given functions.
func (p *Program) WithFuncs(funcs []*Func) *Program {
	q := *p
	q.Funcs, q.funcs = funcs, make(map[QName]*Func, len(funcs))
	for _, f := range funcs {
		q.funcs[f.Name] = f
	}
	return &q
}

// MapBodies returns p with the body of each function that has one replaced by
// its image under rewrite.
func (p *Program) MapBodies(rewrite func(*Func) Expr) *Program {
	funcs := slices.Clone(p.Funcs)
	for i, f := range funcs {
		if f.Body != nil {
			funcs[i] = f.WithBody(rewrite(f))
		}
	}
	return p.WithFuncs(funcs)
}

// Func returns the function of that name, or nil.
func (p *Program) Func(name QName) *Func { return p.funcs[name] }

// Type returns the type of that name, or nil.
func (p *Program) Type(name QName) *TypeDecl { return p.types[name] }

// Cons returns the constructor of that name. Its Type is nil if there is none.
func (p *Program) Cons(name QName) ConsInfo { return p.cons[name] }

// Reachable returns p with only the roots, the functions that they reach, and
// the Prelude's external functions, which any pass may introduce a call of.
func (p *Program) Reachable(roots ...QName) *Program {
	reached := map[QName]bool{}
	work := slices.Clone(roots)
	visit := func(e Expr) {
		if c, ok := e.(*Call); ok && !c.Cons && !reached[c.Name] {
			work = append(work, c.Name)
		}
	}
	for len(work) > 0 {
		name := work[len(work)-1]
		work = work[:len(work)-1]
		if f := p.Func(name); f != nil && !reached[name] {
			reached[name] = true
			if f.Body != nil {
				Walk(f.Body, visit)
			}
		}
	}
	return p.WithFuncs(slices.DeleteFunc(slices.Clone(p.Funcs), func(f *Func) bool {
		return !reached[f.Name] && (f.Body != nil || f.Name.Module != "Prelude")
	}))
}
