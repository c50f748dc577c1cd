// Package syntax turns the text of a Curry module into a syntax tree.
//
// Letter case decides nothing in Curry, so the parser cannot tell a pattern from
// an expression, nor a rule from a pattern binding. It reads all of them as
// expressions, leaves chains of operators flat, and package resolve sorts them out.
//
// It is a part of curryspec's implementation, not an API for other programs.
package syntax

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// A Module is a parsed file.
type Module struct {
	File *source.File
	// Code is the file's text with blanks for prose and for what conditional compilation drops.
	Code string
	// Name is nil without a header, and Exports without an export list.
	Name    *Name
	Exports *ItemList
	Imports []*Import
	Decls   []Decl
	// Extensions are the names in LANGUAGE pragmas.
	Extensions Words
	// Options are the words of OPTIONS pragmas for the front end.
	Options Words
}

// A Name is an identifier or an operator, or one of (), [], (,), (->) and their like.
type Name struct {
	source.Span
	Qualifier, Text string
}

func (n *Name) String() string {
	if n.Qualifier == "" {
		return n.Text
	}
	return n.Qualifier + "." + n.Text
}

// An Import is an import declaration.
type Import struct {
	source.Span
	Module    *Name
	Qualified bool
	As        *Name
	Hiding    bool
	Items     *ItemList
}

// An ItemList lists what is imported or exported.
type ItemList struct{ Items []*Item }

// An Item is x, T(..), T(A, B) or, in exports, module M.
type Item struct {
	Name    *Name
	Module  bool
	Owner   bool // the name is followed by parentheses
	All     bool
	Members []*Name
}

// A Type is a name applied to arguments. An anonymous variable has the name "_".
type Type struct {
	source.Span
	Head *Name
	Args []*Type
}

// A Scheme is a type under class constraints.
type Scheme struct {
	source.Span
	Context []*Type
	Type    *Type
}

// A Decl is a declaration.
type Decl interface {
	Pos() source.Span
	decl()
}

// Equation is a rule of a function, or a pattern binding.
type Equation struct {
	source.Span
	Left  Expr
	Right *Rhs
}

// An Rhs is a right-hand side. Without guards it has one arm, whose Guard is nil.
type Rhs struct {
	Arms  []Arm
	Where []Decl
}

// An Arm is a guarded expression.
type Arm struct{ Guard, Body Expr }

// Signature is "f, g :: t".
type Signature struct {
	source.Span
	Names  []*Name
	Scheme *Scheme
}

// Free is "x, y free".
type Free struct {
	source.Span
	Names []*Name
}

// External is "f, g external".
type External struct {
	source.Span
	Names []*Name
}

// Fixity is "infixl 6 +, -".
type Fixity struct {
	source.Span
	Assoc      flat.Assoc
	Precedence int
	Names      []*Name
}

// Data declares a data type, a newtype or an external type.
type Data struct {
	source.Span
	Name              *Name
	Params            []*Name
	Constructors      []*Constructor
	Deriving          []*Name
	Newtype, External bool
}

// A Constructor is one alternative of a [Data] declaration.
type Constructor struct {
	source.Span
	Name   *Name
	Fields []*Type
	// Labels has a name for each field of a record.
	Labels []*Name
	Infix  bool
}

// Synonym is "type T a = t".
type Synonym struct {
	source.Span
	Name   *Name
	Params []*Name
	Type   *Type
}

// Class declares a type class.
type Class struct {
	source.Span
	Context      []*Type
	Name         *Name
	Params       []*Name
	Dependencies []Dependency
	Decls        []Decl
}

// A Dependency says that some parameters of a class determine others.
type Dependency struct{ From, To []*Name }

// Instance declares an instance. Its span is that of the head.
type Instance struct {
	source.Span
	Head  *Scheme
	Decls []Decl
}

// Default is "default (Int, Float)".
type Default struct {
	source.Span
	Types []*Type
}

func (*Equation) decl()  {}
func (*Signature) decl() {}
func (*Free) decl()      {}
func (*External) decl()  {}
func (*Fixity) decl()    {}
func (*Data) decl()      {}
func (*Synonym) decl()   {}
func (*Class) decl()     {}
func (*Instance) decl()  {}
func (*Default) decl()   {}

// An Expr is an expression or a pattern.
type Expr interface {
	Pos() source.Span
	expr()
}

// Literal is a number or a character.
type Literal struct {
	source.Span
	Value flat.Literal
}

// Text is a string literal.
type Text struct {
	source.Span
	Value []rune
}

// Apply is an application. A tuple is an application of its constructor.
type Apply struct {
	source.Span
	Func Expr
	Args []Expr
}

// Chain is operands with operators between them, not yet grouped by precedence.
type Chain struct {
	source.Span
	Operands  []Operand
	Operators []*Name
}

// An Operand is a part of a [Chain]. Minus is the place of the sign before it, if any.
type Operand struct {
	Minus source.Span
	Expr  Expr
}

// Negate is a unary minus. It arises when a [Chain] is grouped.
type Negate struct {
	source.Span
	Expr Expr
}

// Section is (e op) if Left, and (op e) otherwise.
type Section struct {
	source.Span
	Operator *Name
	Operand  *Chain
	Left     bool
}

// Paren is an expression in parentheses.
type Paren struct {
	source.Span
	Expr Expr
}

// List is [a, b, c], with at least one element.
type List struct {
	source.Span
	Elements []Expr
}

// Range is [From, Then .. To], where Then and To may be nil.
type Range struct {
	source.Span
	From, Then, To Expr
}

// Comprehension is [Result | Stmts].
type Comprehension struct {
	source.Span
	Result Expr
	Stmts  []*Stmt
}

// Do is a do block, which ends with Result.
type Do struct {
	source.Span
	Stmts  []*Stmt
	Result Expr
}

// A Stmt is "Pattern <- Expr", "Expr" or, if Expr is nil, "let Decls".
type Stmt struct {
	source.Span
	Pattern, Expr Expr
	Decls         []Decl
}

// Lambda is \Params -> Body.
type Lambda struct {
	source.Span
	Params []Expr
	Body   Expr
}

// Let is "let Decls in Body".
type Let struct {
	source.Span
	Decls []Decl
	Body  Expr
}

// If is a conditional.
type If struct {
	source.Span
	Cond, Then, Else Expr
}

// Case is a case or fcase expression. The left side of each alternative is its pattern.
type Case struct {
	source.Span
	Flex    bool
	Subject Expr
	Alts    []*Equation
}

// Typed is "Expr :: Scheme".
type Typed struct {
	source.Span
	Expr   Expr
	Scheme *Scheme
}

// Record is "Subject { l = e }": a construction, an update or a pattern.
type Record struct {
	source.Span
	Subject Expr
	Fields  []Field
}

// A Field is "Label = Value" in a [Record].
type Field struct {
	Label *Name
	Value Expr
}

// Wildcard is "_".
type Wildcard struct{ source.Span }

// As is the pattern Name@Pattern.
type As struct {
	source.Span
	Name    *Name
	Pattern Expr
}

// Lazy is the pattern ~Pattern.
type Lazy struct {
	source.Span
	Pattern Expr
}

func (*Name) expr()          {}
func (*Literal) expr()       {}
func (*Text) expr()          {}
func (*Apply) expr()         {}
func (*Chain) expr()         {}
func (*Negate) expr()        {}
func (*Section) expr()       {}
func (*Paren) expr()         {}
func (*List) expr()          {}
func (*Range) expr()         {}
func (*Comprehension) expr() {}
func (*Do) expr()            {}
func (*Lambda) expr()        {}
func (*Let) expr()           {}
func (*If) expr()            {}
func (*Case) expr()          {}
func (*Typed) expr()         {}
func (*Record) expr()        {}
func (*Wildcard) expr()      {}
func (*As) expr()            {}
func (*Lazy) expr()          {}
