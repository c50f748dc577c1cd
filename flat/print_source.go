package flat

import (
	"slices"
	"strings"
)

// A Notation prints declarations as Curry that a compiler accepts, if they have
// no strict binding, no empty case and no unused free variable.
type Notation struct {
	// Value and Type give the text of a name, with its module if it needs one.
	Value, Type func(QName) string
	// Reserved tells the names that no variable may have: keywords and constructors.
	Reserved func(string) bool
	// OneRule keeps all cases in the body of a rule that matches every call.
	OneRule bool
}

func (n Notation) printer() *printer { return &printer{values: n.Value, types: n.Type, exact: true} }

// The layout rule leaves no room for a limit on indentation.
func exactly(d *doc) string {
	p := page{maxIndent: tooWide}
	p.write(d, 0, false)
	return p.String()
}

// Rules returns the rules of f, without its signature. The flexible cases with
// which its body begins become patterns, as far as they go from left to right:
// a compiler makes the same cases of those.
func (n Notation) Rules(f *Func) string {
	p := n.printer()
	name := p.values.prefix(f.Name)
	if f.Body == nil {
		return exactly(join(name, text(" external")))
	}
	var heads, bodies []*doc
	widest, matched := 0, map[*Local]Pattern{}
	var split func(body Expr, open []*Local)
	split = func(body Expr, open []*Local) {
		if c, at := examines(body, open); at >= 0 && !n.OneRule && len(matched) < maxPatternDepth {
			for _, b := range c.Branches {
				matched[open[at]] = b.Pattern
				split(b.Body, slices.Concat(b.Pattern.Locals, open[at+1:]))
			}
			delete(matched, open[at])
			return
		}
		p.scope = newScope(body)
		p.reserved = n.Reserved
		Walk(body, func(e Expr) {
			if c, ok := e.(*Call); ok {
				p.taken[n.Value(c.Name)] = true
			}
		})
		head := separated(text(" "), append([]*doc{name}, p.nested(f.Params, matched, atomLevel)...))
		if head.width <= pageWidth/2 {
			widest = max(widest, head.width)
		}
		heads, bodies = append(heads, head), append(bodies, p.definition(text(" ="), body))
	}
	split(f.Body, f.Params)
	for i, head := range heads {
		heads[i] = join(head, text(strings.Repeat(" ", max(0, widest-head.width))), bodies[i])
	}
	return exactly(separated(newline, heads))
}

// maxPatternDepth keeps the rules, each of which repeats the tests before it, linear in the body.
const maxPatternDepth = 6

// examines returns the index of the variable on which e is a flexible case, or -1.
func examines(e Expr, open []*Local) (*Case, int) {
	if c, ok := e.(*Case); ok && c.Flex {
		if v, ok := c.Subject.(*Var); ok {
			return c, slices.Index(open, v.Local)
		}
	}
	return nil, -1
}

// nested writes variables as the patterns that they have matched, and names the others.
func (p *printer) nested(xs []*Local, matched map[*Local]Pattern, level int) []*doc {
	docs := make([]*doc, len(xs))
	for i, x := range xs {
		p.bind(x)
		pattern, ok := matched[x]
		switch {
		case !ok:
			docs[i] = text(p.names[x])
		case p.used[x]:
			docs[i] = join(text(p.names[x]+"@"), p.nestedPattern(pattern, matched, atomLevel))
		default:
			docs[i] = p.nestedPattern(pattern, matched, level)
		}
	}
	return docs
}

func (p *printer) nestedPattern(pat Pattern, matched map[*Local]Pattern, level int) *doc {
	var d *doc
	own := callLevel
	switch {
	case pat.IsLit() && pat.Lit.String()[0] == '-':
		return parens(text(pat.Lit.String()))
	case pat.IsLit():
		return text(pat.Lit.String())
	case len(pat.Locals) == 0:
		return p.values.prefix(pat.Cons)
	case pat.Cons.IsTuple():
		return parens(separated(text(", "), p.nested(pat.Locals, matched, anyLevel)))
	case pat.Cons == Cons:
		own = preludeOperators[":"].precedence
		d = join(p.nested(pat.Locals[:1], matched, own+1)[0], text(" : "), p.nested(pat.Locals[1:], matched, own)[0])
	default:
		d = separated(text(" "), append([]*doc{p.values.prefix(pat.Cons)}, p.nested(pat.Locals, matched, atomLevel)...))
	}
	if own < level {
		return parens(d)
	}
	return d
}

// Signature returns "name :: context => t". A constraint is a class applied to types.
func (n Notation) Signature(name QName, context []Type, t Type) string {
	p := n.printer()
	return exactly(join(p.values.prefix(name), text(" :: "), align(p.constrained(context, t))))
}

// Head returns "context => t", the head of a class or an instance.
func (n Notation) Head(context []Type, t Type) string {
	return exactly(nest(nest(n.printer().constrained(context, t))))
}

// Data returns the declaration of a type.
func (n Notation) Data(t *TypeDecl) string { return exactly(n.printer().typeDecl(t)) }

// IsOperator reports whether a name consists of symbols.
func IsOperator(name string) bool { return isSymbolic(name) }

// IsSourceName tells a name that a program's text may have from a generated one.
func IsSourceName(name string) bool { return isSymbolic(name) || !strings.ContainsAny(name, ".#") }

func (p *printer) constrained(context []Type, t Type) *doc {
	if len(context) == 0 {
		return p.signature(t)
	}
	constraints := filled(",", p.typs(context, anyLevel))
	if len(context) > 1 {
		constraints = parens(constraints)
	}
	return group(constraints, text(" =>"), space, p.signature(t))
}
