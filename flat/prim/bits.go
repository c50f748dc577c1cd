package prim

import (
	"math/big"
	"math/bits"

	"github.com/curryspec/curryspec/flat"
)

// The operations on bits, which go on from those of [Op]. A negative integer is in
// two's complement, with ones without end. A shift by a negative count is none.
const (
	BitAnd Op = LessEq + 1 + iota
	BitOr
	BitXor
	ShiftLeft
	ShiftRight
)

// The rows of Data.Bits.
func init() {
	add(
		scalar("Data.Bits.andInt", Int, Int, Int).does(BitAnd).exportedAs(".&.").folds(onInts((*big.Int).And)),
		scalar("Data.Bits.orInt", Int, Int, Int).does(BitOr).exportedAs(".|.").folds(onInts((*big.Int).Or)),
		scalar("Data.Bits.xorInt", Int, Int, Int).does(BitXor).exportedAs("xor").folds(onInts((*big.Int).Xor)),
		scalar("Data.Bits.shiftLeftInt", Int, Int, Int).does(ShiftLeft).exportedAs("unsafeShiftL").folds(shift((*big.Int).Lsh)).grows(),
		scalar("Data.Bits.shiftRightInt", Int, Int, Int).does(ShiftRight).exportedAs("unsafeShiftR").folds(shift((*big.Int).Rsh)),
		scalar("Data.Bits.popCountInt", Int, Int).exportedAs("popCount").folds(popCount),
	)
}

func shift(op func(z, x *big.Int, n uint) *big.Int) folder {
	return func(a []flat.Literal) (Result, bool) {
		n, ok := a[1].Int64()
		if !ok || n > int64(maxFoldedWords-a[0].Words())*64 {
			return Result{}, false
		}
		return Result{Lit: flat.BigInt(op(new(big.Int), a[0].Big(), uint(max(n, 0))))}, true
	}
}

func popCount(a []flat.Literal) (Result, bool) {
	x, n := a[0].Big(), 0
	for _, word := range x.Bits() {
		n += bits.OnesCount(uint(word))
	}
	return Result{Lit: flat.Int(int64(n * x.Sign()))}, true
}
