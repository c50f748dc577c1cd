package plain

import (
	"go/token"
	"math"
	"math/bits"
	"strings"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// shows has the function of rt for each primitive that writes a value as text.
var shows = map[flat.QName]string{
	flat.Prelude("prim_showInt"): "ShowInt", flat.Prelude("prim_showFloat"): "ShowFloat",
	flat.Prelude("prim_showChar"): "ShowChar", flat.Prelude("prim_showString"): "ShowString",
}

// isOperation reports whether plain code has an external function.
func isOperation(name flat.QName) bool {
	return prim.Of(name).Class == prim.Scalar || shows[name] != ""
}

// isTotal reports whether a call is of an operation that takes constant time and raises no error.
func isTotal(c *flat.Call) bool {
	info := prim.Of(c.Name)
	if info.Partial && len(c.Args) == 2 {
		divisor, ok := integer(c.Args[1])
		return ok && divisor != 0
	}
	return info.Class == prim.Scalar && !info.Partial || c.Name == isText || c.Name.Module == own && len(c.Args) == 0
}

var operators = map[string]token.Token{
	"eqInt": token.EQL, "ltInt": token.LSS, "ltEqInt": token.LEQ,
	"eqChar": token.EQL, "ltChar": token.LSS, "ltEqChar": token.LEQ,
	"eqFloat": token.EQL, "ltFloat": token.LSS, "ltEqFloat": token.LEQ,
	"plusFloat": token.ADD, "minusFloat": token.SUB, "timesFloat": token.MUL, "divFloat": token.QUO,
	"isText": token.EQL,
}

func (b *body) operation(c *flat.Call) dst.Expr {
	name := c.Name.Name
	if len(c.Args) == 0 { // a sum
		return g.Select(g.Name(self), name)
	}
	args := b.values(c.Args, nil)
	if strings.HasSuffix(name, "Float") {
		// Go computes on constants exactly, has no negative zero there, and refuses to divide by zero.
		last := len(args) - 1
		if l, ok := c.Args[last].(*flat.Lit); ok && l.Value.Kind == flat.FloatLit && (isGoConstant(args[0]) || name == "divFloat" && l.Value.Float() == 0) {
			args[last] = g.CallRT("FloatBits", g.Hex(math.Float64bits(l.Value.Float())))
		} else if isGoConstant(args[last]) && isGoConstant(args[0]) || name == "divFloat" && !ok && isGoConstant(args[last]) {
			decline()
		}
	}
	switch name {
	case "timesFloat", "divFloat": // a conversion rounds, which keeps Go from fusing it with an addition
		return g.CallName("float64", g.Binary(args[0], operators[name], args[1]))
	case "ltFloat", "ltEqFloat": // with NaN, "not less" is not "at least"
		return &dst.ParenExpr{X: g.Binary(args[0], operators[name], args[1])}
	case "ltInt", "ltEqInt", "ltChar", "ltEqChar":
		if isConstant(c.Args[0]) {
			return g.Binary(args[1], map[token.Token]token.Token{token.LSS: token.GTR, token.LEQ: token.GEQ}[operators[name]], args[0])
		}
	case "negateFloat":
		return &dst.UnaryExpr{Op: token.SUB, X: args[0]}
	case "intToFloat":
		return g.CallName("float64", args[0])
	case "ordChar":
		return g.CallName("int", args[0])
	case "plusInt", "minusInt", "timesInt", "divInt", "modInt":
		return arithmetic(c, args)
	}
	if op, ok := operators[name]; ok {
		return g.Binary(args[0], op, args[1])
	}
	return g.CallRT(g.Capitalize(name), args...)
}

// isGoConstant reports whether Go would compute e when it compiles.
func isGoConstant(e dst.Expr) bool {
	switch e := e.(type) {
	case *dst.UnaryExpr:
		return isGoConstant(e.X)
	case *dst.BinaryExpr:
		return isGoConstant(e.X) && isGoConstant(e.Y)
	case *dst.CallExpr:
		conversion, ok := e.Fun.(*dst.Ident)
		return ok && conversion.Name != "len" && isGoConstant(e.Args[0])
	default:
		_, isLiteral := e.(*dst.BasicLit)
		return isLiteral
	}
}

// arithmetic returns a checked operation on ints, in a cheaper form if an operand is a constant.
func arithmetic(c *flat.Call, args []dst.Expr) dst.Expr {
	name, x := c.Name.Name, args[0]
	k, known := integer(c.Args[1])
	if left, ok := integer(c.Args[0]); ok && !known && (name == "plusInt" || name == "timesInt") {
		k, known, x = left, true, args[1]
	}
	switch isPower := k > 0 && k&(k-1) == 0; {
	case !known || k <= math.MinInt32 || k > math.MaxInt32:
	case name == "plusInt":
		return g.CallRT("PlusConst", x, g.Int(k))
	case name == "minusInt":
		return g.CallRT("PlusConst", x, g.Int(-k))
	case name == "timesInt" && k > 0:
		return g.CallRT("TimesConst", x, g.Int(k))
	case name == "divInt" && isPower:
		return g.Binary(x, token.SHR, g.Int(int64(bits.TrailingZeros64(uint64(k)))))
	case name == "divInt" && k > 0:
		return g.CallRT("DivConst", x, g.Int(k))
	case name == "modInt" && isPower:
		return g.Binary(x, token.AND, g.Int(k-1))
	}
	return g.CallRT(g.Capitalize(name), args...)
}
