package flat

import "strings"

// A Notation prints declarations as Curry that a compiler accepts, if they have
// no strict binding, no empty case and no unused free variable.
type Notation struct {
	// Value and Type give the text of a name, with its module if it needs one.
	Value, Type func(QName) string
}

func (n Notation) printer() *printer { return &printer{values: n.Value, types: n.Type, exact: true} }

// The layout rule leaves no room for a limit on indentation.
func exactly(d *doc) string {
	p := page{maxIndent: tooWide}
	p.write(d, 0, false)
	return p.String()
}

// Rule returns the rule of f, without its signature.
func (n Notation) Rule(f *Func) string {
	bare := *f
	bare.Type = nil
	return exactly(n.printer().function(&bare))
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
