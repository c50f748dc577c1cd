// Package flat defines FlatCurry, the central language (Peemöller 2017, §5.1),
// with its checker and its printer.
//
// Two forms go beyond the .fcy format, because every pass after the front end
// needs them: a [Strict] binding, and the default branch of a rigid [Case].
//
// Values of this package are immutable once built, so passes share them freely.
// It is a part of curryspec's implementation, not an API for other programs.
package flat

import "github.com/curryspec/curryspec/source"

// A QName names a function, constructor or type by its defining module.
type QName struct{ Module, Name string }

func (q QName) String() string { return q.Module + "." + q.Name }

// A Local is a variable. Its identity is its address, so a new one is fresh.
// Within one function, a Local is bound once.
type Local struct {
	// Name is the source's name for it, or "". Printers make names distinct.
	Name string
	// Index is its number in the .fcy file that it was read from, or 0.
	Index int
	// Type is set for let-bound and free variables read from a typed .fcy file.
	// Elsewhere, inference recovers the types of variables from signatures.
	Type Type
}

// NewLocal returns a fresh variable.
func NewLocal(name string) *Local { return &Local{Name: name} }

// Fresh returns a fresh variable with the name of x.
func (x *Local) Fresh() *Local { return &Local{Name: x.Name} }

// An Expr is an expression. Its span is the source that it came from, and no
// part of its identity.
type Expr interface {
	Pos() source.Span
	expr()
}

// Var is an occurrence of a variable.
type Var struct {
	source.Span
	Local *Local
}

// Lit is a literal.
type Lit struct {
	source.Span
	Value Literal
}

// Call applies a function or a constructor to at most as many arguments as its
// arity. Further arguments go, one at a time, through [Apply].
type Call struct {
	source.Span
	Name QName
	// Cons tells a constructor from a function.
	Cons bool
	// Missing is the arity less len(Args). A partial call is a value.
	Missing int
	Args    []Expr
}

// Let binds variables lazily. The bindings may refer to each other.
type Let struct {
	source.Span
	Bindings []Binding
	Body     Expr
}

// A Binding is one equation of a [Let].
type Binding struct {
	Local *Local
	Value Expr
}

// Strict evaluates Value to head normal form, binds it, and goes on with Body:
// it is "let x = Value in seq x Body", where x is not in scope in Value.
// An unbound free variable is a head normal form.
type Strict struct {
	source.Span
	Local *Local
	Value Expr
	Body  Expr
}

// Free introduces free variables.
type Free struct {
	source.Span
	Locals []*Local
	Body   Expr
}

// Or is a choice. Depth-first search tries Left first.
type Or struct {
	source.Span
	Left, Right Expr
}

// Case evaluates Subject and takes the branch that matches it. Without one it
// takes Default, and fails if that is nil.
//
// On a free variable, a flexible case binds it to each pattern in the order of
// the branches, and a rigid case suspends. Only a rigid case has a Default.
type Case struct {
	source.Span
	Flex     bool
	Subject  Expr
	Branches []Branch
	Default  Expr
}

// A Branch is one alternative of a [Case].
type Branch struct {
	Pattern Pattern
	Body    Expr
}

// A Pattern is a constructor applied to distinct variables, or a literal.
type Pattern struct {
	Cons   QName
	Locals []*Local
	Lit    Literal
}

// IsLit reports whether p is a literal pattern.
func (p Pattern) IsLit() bool { return p.Lit.Kind != NoLit }

// Typed is an expression with a type annotation. It evaluates as Body.
type Typed struct {
	source.Span
	Body Expr
	Type Type
}

func (*Var) expr()    {}
func (*Lit) expr()    {}
func (*Call) expr()   {}
func (*Let) expr()    {}
func (*Strict) expr() {}
func (*Free) expr()   {}
func (*Or) expr()     {}
func (*Case) expr()   {}
func (*Typed) expr()  {}

// Calls reports whether c is a saturated call of the function name.
func (c *Call) Calls(name QName) bool { return !c.Cons && c.Missing == 0 && c.Name == name }

// IsValue reports whether c is in head normal form: a constructor or a partial call.
func (c *Call) IsValue() bool { return c.Cons || c.Missing > 0 }

// IsMark reports whether c marks its argument for specialization: it is a call
// of a function PEVAL, of any module, with one argument.
func (c *Call) IsMark() bool {
	return !c.IsValue() && len(c.Args) == 1 && c.Name.Name == "PEVAL"
}

// WithArgs returns a copy of c with other arguments, as many as before.
func (c *Call) WithArgs(args []Expr) *Call {
	copied := *c
	copied.Args = args
	return &copied
}
