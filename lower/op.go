package lower

import "github.com/curryspec/curryspec/rt"

// This file needs no other, since an executable that interprets code has a copy of it.

// An Op is a scalar operation that code does in place.
type Op uint8

// The operations, by their result.
const (
	Leaf Op = iota

	Add
	Sub
	Mul
	And
	Or
	Xor
	ShiftLeft
	ShiftRight
	Quot // the divisions are in the order of rt's
	Rem
	Div
	Mod
	Ord
	Chr

	Commit // see [rt.Machine.Commit]
	ReadRef
	WriteRef

	AddFloat
	SubFloat
	MulFloat
	DivFloat
	NegateFloat
	Sqrt
	IntToFloat

	EqInt
	LessInt
	LessEqInt
	EqChar
	LessChar
	LessEqChar
	EqFloat
	LessFloat
	LessEqFloat
	IsLazy
	IsSmall
	IsSmallInteger // IsSmall for a word that has met a demand for an integer
)

// IsArithmetic reports whether op takes two integers and gives one.
func (op Op) IsArithmetic() bool { return Add <= op && op <= Mod }

// IsDivision reports whether op divides integers.
func (op Op) IsDivision() bool { return Quot <= op && op <= Mod }

// Division returns the machine's name for a division.
func (op Op) Division() rt.Division { return rt.Division(op - Quot) }

// GivesFloat reports whether the result of op is a float.
func (op Op) GivesFloat() bool { return AddFloat <= op && op <= IntToFloat }

// TakesFloats reports whether the operands of op are floats.
func (op Op) TakesFloats() bool {
	return op.GivesFloat() && op != IntToFloat || EqFloat <= op && op <= LessEqFloat
}

// IsTest reports whether the result of op is a Bool.
func (op Op) IsTest() bool { return op >= EqInt }
