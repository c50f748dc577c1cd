package lower

import (
	"cmp"
	_ "embed"
	"math"
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// OpSource is the file that declares [Op].
//
//go:embed op.go
var OpSource []byte

// markInterpreted spends MaxCode on the code that is likely to repay it: most steps are taken
// in small loops. Guessing frequencies from the call graph does worse, as it takes any nest
// of loops for hot, such as a parser that reads one argument.
func (l *lowerer) markInterpreted() {
	sizes := map[flat.QName]int{} // of a function with its suspensions and parts
	for _, f := range l.code.Funcs {
		sizes[f.Name] += f.Size()
	}
	cost := func(f *Func) int {
		switch {
		case f.Recursive || f.Role == Wrapper:
			return sizes[f.Name]
		case f.Repeated:
			return 2 * sizes[f.Name]
		default:
			return math.MaxInt
		}
	}
	funcs := slices.Clone(l.code.Funcs)
	slices.SortStableFunc(funcs, func(f, g *Func) int { return cmp.Compare(cost(f), cost(g)) })
	left := l.MaxCode
	for _, f := range funcs {
		left -= f.Size()
		f.Interpreted = left < 0
	}
}
