package analysis

import (
	"math"
	"testing"
)

func TestRangeOfAComparison(t *testing.T) {
	outcome := func(x, n int64) Order {
		return map[[2]bool]Order{{true, false}: Less, {false, true}: Greater, {false, false}: Equal}[[2]bool{x < n, x > n}]
	}
	for _, o := range []Order{Less, Less | Equal, Equal, Greater, Greater | Equal} {
		for x := int64(-3); x <= 3; x++ {
			if got, want := o.Range(-1).Has(x), o&outcome(x, -1) != 0; got != want {
				t.Errorf("order %03b: has %d is %t", o, x, got)
			}
			if (o.Flipped()&outcome(-1, x) != 0) != (o.Not()&outcome(x, -1) == 0) {
				t.Errorf("order %03b: flipping and negating disagree at %d", o, x)
			}
		}
	}
}

func TestRangeAlgebra(t *testing.T) {
	if all := (Range{}); all.Low() != math.MinInt64 || all.High() != math.MaxInt64 {
		t.Errorf("the zero range is from %d to %d", all.Low(), all.High())
	}
	digits := Between(0, 9)
	if got := digits.Intersect(Between(5, 20)); got != Between(5, 9) || !got.Within(digits) || digits.Within(got) {
		t.Errorf("the intersection is from %d to %d", got.Low(), got.High())
	}
	if digits.Empty() || !digits.Intersect(Between(10, 11)).Empty() {
		t.Error("emptiness is wrong")
	}
	if got := digits.Widen(Between(1, 10)); got != Between(0, math.MaxInt64) {
		t.Errorf("the widening is from %d to %d", got.Low(), got.High())
	}
}
