package flat

// A Type is a type expression. Synonyms are expanded, and class constraints
// have become dictionary arguments.
type Type interface{ typ() }

// TVar is a type variable, numbered from 0.
type TVar int

// FuncType is the type of functions.
type FuncType struct{ From, To Type }

// TCons is a type constructor with some or all of its arguments. An applied
// variable, m a, is the constructor [TypeApply] with the arguments m and a.
type TCons struct {
	Name QName
	Args []Type
}

// Forall quantifies type variables: at the top of a signature, or in the field
// of a dictionary for a polymorphic method.
type Forall struct {
	Vars []TypeParam
	Body Type
}

func (TVar) typ()      {}
func (*FuncType) typ() {}
func (*TCons) typ()    {}
func (*Forall) typ()   {}

// A TypeParam is a type variable with its kind.
type TypeParam struct {
	Var  TVar
	Kind *Kind
}

// A Kind is an arrow between kinds. The kind * is nil.
type Kind struct{ From, To *Kind }
