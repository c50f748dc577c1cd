package fcy

import (
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// A Version is a version of the format, as the package flatcurry numbers them.
type Version int

// The versions. They differ in two ways: since 4 a generated name spells out
// the whole type of its instance, and since 5 Let and Free carry types.
const (
	Oldest Version = 3
	Newest Version = 5
)

// A Dialect is what a file tells of the system that wrote it.
type Dialect struct {
	// Files carry no version mark. The term fits each version from Low to High.
	Low, High Version
	// Arities has the arity that the writer assumed for each imported function that
	// it called, and for each of its own that it called with a wrong one.
	Arities map[flat.QName]int
}

// Version returns the version that fits the term and is nearest to a guess.
func (d Dialect) Version(guess Version) Version { return min(max(guess, d.Low), d.High) }

func dialectOf(m *flat.Module, typedLocals, plainLocals bool) Dialect {
	d := Dialect{Low: Oldest, High: Newest, Arities: map[flat.QName]int{}}
	own := flat.Join(m)
	var short, long bool
	note := func(name flat.QName) {
		if rest, ok := strings.CutPrefix(name.Name, "_"); ok && isInstanceName(rest) && !strings.Contains(rest, "._#") {
			long = long || ShortName(name) != name
			short = short || ShortName(name) == name
		}
	}
	for _, f := range m.Funcs {
		if f.Public {
			note(f.Name)
		}
		if f.Body == nil {
			continue
		}
		flat.Walk(f.Body, func(e flat.Expr) {
			c, ok := e.(*flat.Call)
			if !ok || c.Cons {
				return
			}
			// The front end gives the methods of an empty type's Data instance one arity, and calls them with another.
			arity := len(c.Args) + c.Missing
			if g := own.Func(c.Name); g == nil {
				note(c.Name)
				d.Arities[c.Name] = arity
			} else if len(g.Params) != arity && strings.HasPrefix(g.Name.Name, "_impl#") {
				d.Arities[c.Name] = arity
			}
		})
	}
	switch {
	case typedLocals:
		d.Low = Newest
	case long:
		d.Low = 4
	case short:
		d.High = Oldest
	}
	if plainLocals {
		d.High = min(d.High, 4)
	}
	return d
}

func isInstanceName(name string) bool {
	return strings.HasPrefix(name, "inst#") || strings.HasPrefix(name, "impl#") || strings.HasPrefix(name, "super#")
}

// A Generated name is that of an instance, of one of its methods, of a default
// method or of a superclass selector.
type Generated struct {
	// Kind is "inst", "impl", "def" or "super".
	Kind   string
	Method string
	Class  flat.QName
	// Rest follows the class: the instance's types, or the superclass and its types.
	Rest string
}

// ParseGenerated takes such a name apart. A function that was lifted out of a
// method has the method's name with more in Rest, or in Class for a default.
func ParseGenerated(name string) (g Generated, ok bool) {
	name, ok = strings.CutPrefix(name, "_")
	g.Kind, name, _ = strings.Cut(name, "#")
	switch g.Kind {
	case "impl", "def":
		// An operator may hold '#'. It ends at the last one before the class's first letter.
		end := strings.IndexByte(name, '#')
		if symbols := len(name) - len(strings.TrimLeft(name, `!#$%&*+./<=>?@\^|-~:`)); symbols > 0 {
			end = strings.LastIndexByte(name[:symbols], '#')
		}
		if end <= 0 {
			return g, false
		}
		g.Method, name = name[:end], name[end+1:]
	case "inst", "super":
	default:
		return g, false
	}
	name, g.Rest, _ = strings.Cut(name, "#")
	dot := strings.LastIndexByte(name, '.')
	if dot < 0 {
		return g, false
	}
	g.Class = flat.QName{Module: name[:dot], Name: name[dot+1:]}
	return g, ok
}

// ShortName returns the name that a generated function has in version 3, where
// it ends with the bare type constructor or superclass. Other names stay.
func ShortName(name flat.QName) flat.QName {
	if g, ok := ParseGenerated(name.Name); ok && strings.HasSuffix(g.Rest, "#") {
		first, _, _ := strings.Cut(g.Rest, "#")
		name.Name = strings.TrimSuffix(name.Name, g.Rest) + first
	}
	return name
}

// Refit rewrites calls for functions whose arity differs between the writer and
// the reader of e. The callback gives the reader's name and arity for a call,
// or false to leave it alone.
func Refit(e flat.Expr, target func(*flat.Call) (name flat.QName, arity int, ok bool)) flat.Expr {
	// A call that was saturated and now is not takes the arguments that were applied to it.
	unsaturated := map[flat.Expr]bool{}
	var refit func(flat.Expr) flat.Expr
	refit = func(e flat.Expr) flat.Expr {
		e = flat.MapChildren(e, refit)
		c, ok := e.(*flat.Call)
		if !ok || c.Cons {
			return e
		}
		if c.Calls(flat.Apply) && len(c.Args) == 2 && unsaturated[c.Args[0]] {
			f := c.Args[0].(*flat.Call)
			longer := f.WithArgs(append(f.Args[:len(f.Args):len(f.Args)], c.Args[1]))
			longer.Missing--
			unsaturated[longer] = longer.Missing > 0
			return longer
		}
		name, arity, ok := target(c)
		if !ok {
			return c
		}
		direct := min(arity, len(c.Args))
		e = &flat.Call{Span: c.Span, Name: name, Args: c.Args[:direct], Missing: arity - direct}
		if c.Missing == 0 && arity > direct {
			unsaturated[e] = true
		}
		for _, arg := range c.Args[direct:] {
			e = flat.CallOf(c.Span, flat.Apply, e, arg)
		}
		return e
	}
	return refit(e)
}
