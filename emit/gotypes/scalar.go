package gotypes

import (
	"go/token"
	"go/types"
	"math"
	"strconv"
	"unicode"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

// This file converts between the form of a scalar or a String and its usual one:
// int, float64, rune, bool or string. The code is right whether int has 32 bits or 64.

// Usual reports whether f, the form of a scalar or a String, needs no conversion.
func (f *Form) Usual() bool {
	return types.Identical(f.held, types.Universe.Lookup(basicNames[f.Type.Kind]).Type())
}

// bounds returns the range of an integer form. That of a 64-bit type without a sign is cut at MaxInt64.
func (f *Form) bounds() (low, high int64) {
	switch basicOf(f.held).Kind() {
	case types.Int8:
		return math.MinInt8, math.MaxInt8
	case types.Int16:
		return math.MinInt16, math.MaxInt16
	case types.Int32:
		return math.MinInt32, math.MaxInt32
	case types.Int, types.Int64:
		return math.MinInt64, math.MaxInt64
	case types.Uint8:
		return 0, math.MaxUint8
	case types.Uint16:
		return 0, math.MaxUint16
	case types.Uint32:
		return 0, math.MaxUint32
	default:
		return 0, math.MaxInt64
	}
}

func (f *Form) noCodePoint(x dst.Expr) dst.Expr {
	switch low, high := f.bounds(); {
	case high > math.MaxUint32:
		return g.Binary(g.CallName("uint64", x), token.GTR, g.Hex(unicode.MaxRune))
	case low < 0 || high > unicode.MaxRune:
		return g.Binary(g.CallName("uint32", x), token.GTR, g.Hex(unicode.MaxRune))
	}
	return nil
}

// Exceeds returns the condition that the Int x does not fit int, or nil if it always does.
func (f *Form) Exceeds(x dst.Expr) dst.Expr {
	limit := func(name string) dst.Expr { return g.Select(g.Name("math"), name) }
	switch low, high := f.bounds(); {
	case f.Type.Kind != Int || high <= math.MaxInt32 || basicOf(f.held).Kind() == types.Int:
		return nil
	case low < 0:
		return Any(g.Binary(clone(x), token.LSS, limit("MinInt")), g.Binary(x, token.GTR, limit("MaxInt")))
	default:
		return g.Binary(g.CallName("uint64", x), token.GTR, limit("MaxInt"))
	}
}

// Read returns x in the usual form. It copies a []byte.
func (f *Form) Read(x dst.Expr) dst.Expr {
	if f.Usual() {
		return x
	}
	return g.CallName(basicNames[f.Type.Kind], x)
}

// Unfit returns the condition that x, in the usual form, is no value of f, or nil if it always is.
func (f *Form) Unfit(x dst.Expr) dst.Expr {
	if f.Type.Kind == Float && basicOf(f.held).Kind() == types.Float32 {
		large := g.Binary(g.Method("math", "Abs", clone(x)), token.GTR, g.Select(g.Name("math"), "MaxFloat32"))
		return g.Binary(large, token.LAND, g.Not(g.Method("math", "IsInf", x, g.Int(0))))
	}
	low, high := f.bounds()
	switch kind := f.Type.Kind; {
	case kind != Int && kind != Char || kind == Char && high >= unicode.MaxRune || low == math.MinInt64:
		return nil
	case kind == Char:
		return g.Binary(x, token.GTR, g.Int(high))
	case high == math.MaxInt64:
		return g.Binary(x, token.LSS, g.Int(0))
	case high > math.MaxInt32:
		return Any(g.Binary(clone(x), token.LSS, g.Int(0)), g.Binary(g.CallName("int64", x), token.GTR, g.Int(high)))
	default:
		return Any(g.Binary(clone(x), token.LSS, g.Int(low)), g.Binary(x, token.GTR, g.Int(high)))
	}
}

// Write returns x, which is in the usual form and not [Form.Unfit], in the form f.
// An empty []byte is nil.
func (f *Form) Write(x dst.Expr) dst.Expr {
	switch {
	case f.Usual():
		return x
	case f.Bytes:
		return &dst.CallExpr{Fun: g.Name("append"), Args: g.Exprs(g.Call(f.Syntax(), g.Name("nil")), x), Ellipsis: true}
	case f.rejects(x):
		x = g.Int(0) // not reached, but Go would not compile the conversion
	}
	return g.Call(f.Syntax(), x)
}

// rejects reports whether x is a literal that is out of the range of f.
func (f *Form) rejects(x dst.Expr) bool {
	sign := ""
	if negated, ok := x.(*dst.UnaryExpr); ok && negated.Op == token.SUB {
		sign, x = "-", negated.X
	}
	literal, ok := x.(*dst.BasicLit)
	if !ok {
		return false
	}
	low, high := f.bounds()
	switch f.Type.Kind {
	case Int:
		n, err := strconv.ParseInt(sign+literal.Value, 0, 64)
		return err == nil && (n < low || n > high)
	case Char:
		r, _, _, err := strconv.UnquoteChar(literal.Value[1:], '\'')
		return err == nil && int64(r) > high
	case Float:
		_, err := strconv.ParseFloat(literal.Value, 32)
		return err != nil && basicOf(f.held).Kind() == types.Float32
	}
	return false
}
