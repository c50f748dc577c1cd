package random

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func pick[T any](r *rand.Rand, xs ...T) T { return xs[r.IntN(len(xs))] }

// input returns the same for the same seed. Only a wild one has large numbers and stray bytes.
func input(seed uint64, wild bool) (in Input) {
	r := rand.New(rand.NewPCG(seed, 2))
	number := func() int {
		if wild && r.IntN(5) == 0 {
			return pick(r, math.MaxInt-1, math.MinInt)
		}
		return pick(r, 0, 1, 2, 3, -1, -7, r.IntN(100), r.IntN(100), r.IntN(5))
	}
	text := func() string {
		if wild && r.IntN(3) == 0 {
			return pick(r, "ba\xc3", "\xa9a")
		}
		return pick(r, "", "a", "ab", "abc", "b", "é", "a b\né", "bé b")
	}
	var tree func(depth int) Tree
	tree = func(depth int) Tree {
		if r.IntN(depth+1) == 0 {
			return Leaf{}
		}
		return Fork{tree(depth - 1), number(), tree(depth - 1)}
	}
	in = Input{N: number(), X: pick(r, 0, 1.5, -2, math.Inf(1)), C: pick(r, 'a', 'b', 'é'), S: text(), Raw: []byte(text()), Tree: tree(2)}
	in.Table = map[string]int8{}
	for range r.IntN(5) {
		in.Ns = append(in.Ns, number())
		in.Shapes = append(in.Shapes, pick[Shape](r, Dot{}, Line{number()}, Label{text(), number()}))
		in.Items = append(in.Items, &Item{[]byte(text()), int32(number())})
		in.Table[text()] = int8(number())
	}
	if n := int64(number()); r.IntN(2) == 0 {
		in.M = &n
	}
	return in
}

type outcome[T any] struct {
	Value T
	Err   error
}

// A way is a generated function, as one that returns its first outcomes.
type way[T any] struct {
	call  func(Input) []outcome[T]
	limit int
}

func first[T any](f func(Input) (T, error)) way[T] {
	return way[T]{func(in Input) []outcome[T] {
		value, err := f(in)
		if errors.Is(err, ErrNoValue) && reflect.ValueOf(&value).Elem().IsZero() {
			return nil
		}
		return []outcome[T]{{value, err}}
	}, 1}
}

func appended(f func([]byte, Input) ([]byte, error)) way[string] {
	return first(func(in Input) (string, error) {
		text, err := f(append(make([]byte, 0, 8), "> "...), in)
		if rest, ok := strings.CutPrefix(string(text), "> "); ok {
			return rest, err
		}
		return "", fmt.Errorf("dst has become %q", text)
	})
}

func all[T any](f func(Input) iter.Seq2[T, error]) way[T] { return some(f, 20) }

func some[T any](f func(Input) iter.Seq2[T, error], limit int) way[T] {
	return way[T]{func(in Input) (outcomes []outcome[T]) {
		for value, err := range f(in) {
			if outcomes = append(outcomes, outcome[T]{value, err}); len(outcomes) == limit {
				break
			}
		}
		return outcomes
	}, limit}
}

// stops reports whether got is a start of want, and then an error.
func stops[T any](got, want []outcome[T], err error) bool {
	n := len(got) - 1
	return n >= 0 && errors.Is(got[n].Err, err) && n <= len(want) && (n == 0 || reflect.DeepEqual(got[:n], want[:n]))
}

func show[T any](outcomes []outcome[T]) (text string) {
	for _, o := range outcomes {
		value, _ := json.Marshal(o.Value)
		text += fmt.Sprintf("\n\t%T %s, %v", o.Value, value, o.Err)
	}
	return text
}

// agree compares two ways with the machine. Standalone code may stop at a number
// that the machine has computed too, and at stray bytes that would join.
func agree[T any](t *testing.T, name string, machine func(Input) iter.Seq2[T, error], plain, alone way[T]) {
	for seed := range uint64(300) {
		wild := seed%3 == 2
		in := input(seed, wild)
		overflows = 0
		want := some(machine, plain.limit).call(in)
		large := wild || overflows > 0 || strings.Contains(show(want), "cannot truncate")
		for i, w := range []way[T]{plain, alone} {
			got := w.call(in)
			excused := i == 1 && (large && stops(got, want, ErrOverflow) || wild && stops(got, want, ErrArgument))
			if !excused && !reflect.DeepEqual(got, want) || !reflect.DeepEqual(in, input(seed, wild)) {
				t.Errorf("%s, %s, on %#v:%s\nthe machine:%s", name, [...]string{"plain", "standalone"}[i], in, show(got), show(want))
				return
			}
		}
	}
}
