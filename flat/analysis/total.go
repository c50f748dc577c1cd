package analysis

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// Total reports whether c is a call of a scalar primitive that returns for any values
// of its operands. Once those are evaluated, such a call may be dropped or moved.
func Total(c *flat.Call) bool {
	row := prim.Of(c.Name)
	return !c.IsValue() && row.Class == prim.Scalar && (!row.Partial || dividesByLiteral(c))
}

// Cheap reports whether c is [Total], and may be computed without need as well. A product
// of two variables may not: a loop that squares a number which nobody reads would fill the memory.
func Cheap(c *flat.Call) bool {
	if !Total(c) || !prim.Of(c.Name).Grows {
		return Total(c)
	}
	_, left := c.Args[0].(*flat.Lit)
	_, right := c.Args[1].(*flat.Lit)
	return prim.Of(c.Name).Op == prim.Mul && (left || right)
}

func dividesByLiteral(c *flat.Call) bool {
	if op := prim.Of(c.Name).Op; op < prim.Quot || op > prim.Mod || len(c.Args) != 2 {
		return false
	}
	divisor, ok := c.Args[1].(*flat.Lit)
	return ok && divisor.Value != flat.Int(0)
}
