package lower

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// tables remembers what has been entered in the tables of the code.
type tables struct {
	builtin      map[string]rt.Word
	constructors map[flat.QName]rt.Word
	externals    map[flat.QName]rt.ID
	suspensions  map[siteOf]rt.Word
	sites        map[place]int32
	leastHeld    map[*Func]int // by any partial call that code builds

	constants map[flat.QName]rt.Word
	literals  map[flat.Literal]rt.Word
	closed    map[*flat.Call]bool
}

type siteOf struct {
	fn   *Func
	site int32
}

type place struct {
	function flat.QName
	span     source.Span
}

func newTables() tables {
	return tables{
		builtin:      rt.BuiltinTags(),
		constructors: map[flat.QName]rt.Word{},
		externals:    map[flat.QName]rt.ID{},
		suspensions:  map[siteOf]rt.Word{},
		sites:        map[place]int32{},
		leastHeld:    map[*Func]int{},
		constants:    map[flat.QName]rt.Word{},
		literals:     map[flat.Literal]rt.Word{},
		closed:       map[*flat.Call]bool{},
	}
}

func (l *lowerer) newShape(s rt.Shape) rt.ID {
	id := rt.FirstID + rt.ID(len(l.code.Shapes))
	if id == rt.MaxShapes {
		panic("lower: the program has more calls and constructors than a tag can number")
	}
	l.code.Shapes = append(l.code.Shapes, s)
	return id
}

func (l *lowerer) shape(id rt.ID) *rt.Shape { return &l.code.Shapes[id-rt.FirstID] }

// constructor returns the tag of a constructor. Those of a type get consecutive IDs.
func (l *lowerer) constructor(name flat.QName) rt.Word {
	if tag, ok := l.constructors[name]; ok {
		return tag
	}
	for i, c := range l.prog.Cons(name).Type.Constructors {
		tag, ok := l.builtin[c.Name.String()]
		if !ok {
			s := rt.Shape{Kind: rt.Constructor, Name: c.Name.String(), Size: len(c.Fields), Index: i, Labels: c.Labels}
			if c.Infix {
				s.Precedence = 1 + c.Precedence
			}
			tag = rt.ObjectTag(l.newShape(s), s.Size)
		}
		l.constructors[c.Name] = tag
	}
	return l.constructors[name]
}

func (l *lowerer) external(f *flat.Func) rt.ID {
	if _, ok := l.externals[f.Name]; !ok {
		l.externals[f.Name] = l.newShape(rt.Shape{Kind: rt.External, Name: f.External, Size: len(f.Params)})
		for _, t := range l.prog.Types {
			switch {
			case len(t.Constructors) == 0 || !prim.MayBuild(f.Name, t.Name):
			case t.Newtype: // it is erased, but a term that is read may name it
				l.newShape(rt.Shape{Kind: rt.Internal, Name: t.Constructors[0].Name.String(), Size: 1})
			default:
				l.constructor(t.Constructors[0].Name)
			}
		}
	}
	return l.externals[f.Name]
}

// valueTag returns the tag of a call that is a value: a constructor, a partial call or an action.
func (l *lowerer) valueTag(c *flat.Call) (tag rt.Word, ok bool) {
	switch {
	case c.Missing > 0:
		fn := l.function(callee{name: c.Name, cons: c.Cons})
		if arity := len(fn.Params); fn.Partial == 0 {
			fn.Partial, l.leastHeld[fn] = rt.FirstID+rt.ID(len(l.code.Shapes)), arity
			for held := range arity {
				l.newShape(rt.Shape{Kind: rt.Partial, Name: c.Name.String(), Size: held, Index: arity - held})
			}
		}
		l.leastHeld[fn] = min(l.leastHeld[fn], len(c.Args))
		return rt.ObjectTag(fn.Partial+rt.ID(len(c.Args)), len(c.Args)), true
	case c.Cons:
		return l.constructor(c.Name), true
	}
	f := l.prog.Func(c.Name)
	if f.Body != nil {
		return 0, false
	}
	if tag, ok = l.builtin[f.External]; !ok && prim.Implementing(f).Class == prim.Action {
		return rt.ObjectTag(l.external(f), len(c.Args)), true
	}
	return tag, ok
}

// suspension returns the tag of a suspension of fn. Each place in the user's
// source has its own, so that messages can name it.
func (l *lowerer) suspension(fn *Func, within flat.QName, at source.Span) rt.Word {
	key := siteOf{fn: fn}
	if at.InUserCode() {
		key.site = l.site(within, at)
	}
	if _, ok := l.suspensions[key]; !ok {
		id := l.newShape(rt.Shape{Kind: rt.Suspension, Name: fn.Name.String(), Size: 1 + len(fn.Params), Site: key.site})
		fn.Suspensions = append(fn.Suspensions, id)
		l.suspensions[key] = rt.CellTag(id, len(fn.Params))
	}
	return l.suspensions[key]
}
