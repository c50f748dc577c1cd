package contract

import (
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func pick[T any](r *rand.Rand, xs ...T) T { return xs[r.IntN(len(xs))] }

func input(r *rand.Rand) (in Input) {
	number := func() int {
		return pick(r, 0, 1, 2, 3, -1, -7, r.IntN(100), r.IntN(100), r.IntN(5), math.MaxInt-1, math.MinInt)
	}
	text := func() string { return pick(r, "", "a", "ab", "abc", "b", "é", "ba\xc3", "\xa9a") }
	in = Input{N: number(), X: pick(r, 0, 1.5, -2, math.Inf(1)), C: pick(r, 'a', 'b', 'é'), S: text()}
	for range r.IntN(5) {
		in.Ns = append(in.Ns, number())
		in.Shapes = append(in.Shapes, pick[Shape](r, Dot{}, Line{number()}, Label{text(), number()}))
	}
	if n := number(); r.IntN(2) == 0 {
		in.M = &n
	}
	return in
}

// agree compares a function, which may be plain Go, with the first value that the machine yields.
func agree[T any](t *testing.T, name string, function func(Input) (T, error), sequence func(Input) iter.Seq2[T, error]) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		in := input(r)
		var want T
		wantErr := ErrNoValue
		for want, wantErr = range sequence(in) {
			break
		}
		if got, err := function(in); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(err, wantErr) {
			t.Errorf("%s(%#v) = %#v, %v; want %#v, %v", name, in, got, err, want, wantErr)
			return
		}
	}
}
