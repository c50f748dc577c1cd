package flat

import "github.com/curryspec/curryspec/source"

// A Module is the FlatCurry of one Curry module.
type Module struct {
	Name    string
	Imports []string
	Types   []*TypeDecl
	Funcs   []*Func
	Ops     []Op
}

// A TypeDecl declares a data type, a newtype or a synonym.
type TypeDecl struct {
	source.Span
	Name   QName
	Public bool
	Params []TypeParam
	// Constructors is empty for an external type.
	Constructors []*Constructor
	// Newtype marks a type whose one constructor does not exist at run time.
	Newtype bool
	// Synonym is what the type stands for. Only .fcy files declare synonyms.
	Synonym Type
	Doc     string
}

// A Constructor is one alternative of a data type.
type Constructor struct {
	source.Span
	Name   QName
	Public bool
	Fields []Type
	// Labels has the name of each field of a record, and is nil otherwise.
	Labels []string
	// Infix marks a constructor declared between its two fields.
	Infix bool
	// Precedence is that of its fixity.
	Precedence int
	Doc        string
}

// A Func is a function with its one rule, or an external function.
type Func struct {
	source.Span
	Name   QName
	Public bool
	// Type is nil for a function that a pass has made, until inference gives it one.
	Type Type
	// Params gives the arity, for an external function too.
	Params []*Local
	// Body is nil for an external function.
	Body Expr
	// External is the name of the primitive, "Module.name", or "".
	External string
	Doc      string
	// Derived marks a part of a derived instance.
	Derived bool
	// Residual marks a part of a large result of the specializer, which is not worth specializing again.
	Residual bool
}

// WithBody returns a copy of f with another body.
func (f *Func) WithBody(body Expr) *Func {
	copied := *f
	copied.Body = body
	return &copied
}

// Assoc is the associativity of an operator.
type Assoc uint8

// The associativities.
const (
	NonAssoc Assoc = iota
	LeftAssoc
	RightAssoc
)

// An Op declares the fixity of an operator.
type Op struct {
	Name       QName
	Assoc      Assoc
	Precedence int
}
