package prim

import (
	"math"
	"math/big"
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// The rows of the Prelude.
func init() {
	add(
		control(flat.Apply, 2),
		control(flat.Seq, 2),
		control(flat.Failed, 0).fails(),
		control(EnsureNotFree, 1),
		control(NormalForm, 1),
		control(GroundNormalForm, 1),
		control(Error, 1).strict().partial().exportedAs("error"),
		control(And, 2).fails(),
		control(Unify, 2).fails(),
		control(Match, 2).fails().exportedAs("=:<="),
		control(MatchLinear, 2).fails().exportedAs("=:<<="),
		control(Prepend, 2).exportedAs("++"),

		action("Prelude.returnIO", 1),
		action("Prelude.bindIO", 2),
		action("Prelude.catch", 2),
		action("Prelude.getChar", 0),
		action("Prelude.getLine", 0),
		action("Prelude.prim_putStr", 1),
		action("Prelude.prim_readFile", 1),
		action("Prelude.prim_writeFile", 2),
		action("Prelude.prim_appendFile", 2),
		action("Prelude.prim_ioError", 1),

		convert("Prelude.prim_showInt", Int, Text).folds(showInt),
		convert("Prelude.prim_showFloat", Float, Text),
		convert("Prelude.prim_showChar", Char, Text),
		convert("Prelude.prim_showString", Text, Text),
		convert("Prelude.prim_readFloat", Text, Float),

		scalar("Prelude.plusInt", Int, Int, Int).does(Add).method("Num", "+", Int).folds(onInts((*big.Int).Add)),
		scalar("Prelude.minusInt", Int, Int, Int).does(Sub).method("Num", "-", Int).folds(onInts((*big.Int).Sub)),
		scalar("Prelude.timesInt", Int, Int, Int).does(Mul).method("Num", "*", Int).folds(onInts((*big.Int).Mul)).grows(),
		scalar("Prelude.quotInt", Int, Int, Int).does(Quot).method("Integral", "quot", Int).folds(division((*big.Int).Quo)).partial(),
		scalar("Prelude.remInt", Int, Int, Int).does(Rem).method("Integral", "rem", Int).folds(division((*big.Int).Rem)).partial(),
		scalar("Prelude.divInt", Int, Int, Int).does(Div).method("Integral", "div", Int).folds(division(floorQuotient)).partial(),
		scalar("Prelude.modInt", Int, Int, Int).does(Mod).method("Integral", "mod", Int).folds(division(floorRemainder)).partial(),

		scalar("Prelude.plusFloat", Float, Float, Float).does(Add).method("Num", "+", Float).folds(onFloats(func(x, y float64) float64 { return x + y })),
		scalar("Prelude.minusFloat", Float, Float, Float).does(Sub).method("Num", "-", Float).folds(onFloats(func(x, y float64) float64 { return x - y })),
		scalar("Prelude.timesFloat", Float, Float, Float).does(Mul).method("Num", "*", Float).folds(onFloats(func(x, y float64) float64 { return x * y })),
		scalar("Prelude.divFloat", Float, Float, Float).does(Div).method("Fractional", "/", Float).folds(onFloats(func(x, y float64) float64 { return x / y })),
		scalar("Prelude.negateFloat", Float, Float).does(Negate).method("Num", "negate", Float).folds(onFloat(func(x float64) float64 { return -x })),
		scalar("Prelude.sqrtFloat", Float, Float).method("Floating", "sqrt", Float).folds(onFloat(math.Sqrt)),
		scalar("Prelude.powFloat", Float, Float, Float).method("Floating", "**", Float),

		scalar("Prelude.intToFloat", Int, Float).does(Cast).method("Num", "fromInt", Float).folds(intToFloat),
		scalar("Prelude.truncateFloat", Float, Int).folds(rounding(math.Trunc)).partial(),
		scalar("Prelude.roundFloat", Float, Int).folds(rounding(math.RoundToEven)).partial(),
		scalar("Prelude.ordChar", Char, Int).does(Cast).exportedAs("ord").folds(ord),
		scalar("Prelude.chrInt", Int, Char).does(Cast).exportedAs("chr").folds(chr),
	)
	for name, t := range map[string]Type{"Int": Int, "Float": Float, "Char": Char} {
		add(
			scalar("Prelude.eq"+name, t, t, Bool).does(Equal).method("Eq", "==", t).folds(comparison(Equal)),
			scalar("Prelude.lt"+name, t, t, Bool).does(Less).method("Ord", "<", t).folds(comparison(Less)),
			scalar("Prelude.ltEq"+name, t, t, Bool).does(LessEq).method("Ord", "<=", t).folds(comparison(LessEq)),
		)
	}
	// These are not folded, as the last bit may differ between processors.
	for name := range strings.FieldsSeq("log exp sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh") {
		add(scalar("Prelude."+name+"Float", Float, Float).method("Floating", name, Float))
	}
}
