package reuse

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"
)

type search = func([]int) iter.Seq2[[][]int, error]

// values prints the values only when all are there, as a later branch must not change an earlier one's.
func values(f search, xs []int) string {
	var all []any
	for value, err := range f(xs) {
		all = append(all, value, err)
	}
	return fmt.Sprint(all)
}

func TestAgainstMachine(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for name, ways := range map[string][2]search{
		"pack": {MachinePack, Pack}, "kept": {MachineKept, Kept}, "trees": {MachineTrees, Trees},
		"cuts": {MachineCuts, Cuts}, "guarded": {MachineGuarded, Guarded}, "long": {MachineLong, Long},
		"rows": {MachineRows, Rows}, "older": {MachineOlder, Older}, "history": {MachineHistory, History},
	} {
		for range 60 {
			xs := make([]int, r.IntN(6))
			for i := range xs {
				xs[i] = r.IntN(7) - 1
			}
			if want, got := values(ways[0], xs), values(ways[1], slices.Clone(xs)); got != want {
				t.Fatalf("%s %v gives\n%s\nand on the machine\n%s", name, xs, got, want)
			}
		}
	}
}

func TestAllocations(t *testing.T) {
	xs := append([]int{2, 3, 4}, slices.Repeat([]int{1}, 27)...)
	for name, f := range map[string]search{"a failed branch": Guarded, "a round": Rows} {
		if n := testing.AllocsPerRun(5, func() {
			for range f(xs) {
			}
		}); n > 20 {
			t.Errorf("%s allocates: %v times in all", name, n)
		}
	}
}
