// Package random has what the modules of random.Functional ask of their package.
package random

import "errors"

type Item struct {
	Title  []byte
	Amount int32
}

type Input struct {
	N      int
	X      float64
	C      rune
	S      string
	Raw    []byte
	Ns     []int
	M      *int64
	Shapes []Shape
	Items  []*Item
	Tree   Tree
	Table  map[string]int8
}

var errOdd = errors.New("odd")

func half(n int) (int, error) {
	if n%4 == 3 {
		return 0, errOdd
	}
	return n / 2, nil
}

// overflows counts the large numbers that the machine has computed.
var overflows int

func overflowed(struct{}) { overflows++ }
