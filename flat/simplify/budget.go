package simplify

import "github.com/curryspec/curryspec/flat"

// Sizes are in nodes.
const (
	// All copies together have at most baseCopies, and copiesPerNode for each node of the input.
	baseCopies, copiesPerNode = 5000, 4
	// sharedCopies is the part of that which any function may use.
	sharedCopies = 20_000
	// maxCopySize is the size of the largest function that is copied.
	maxCopySize = 2000
)

// A copyBudget bounds the code that is copied for call patterns.
//
// Most programs never use up the shared part. In a large one, a function then gets one copy for
// each place that names it. So each map and foldr is still compiled for its lambda, but a
// module that is overloaded on a class is not compiled again for each of twenty instances.
type copyBudget struct {
	total, shared int
	// own is how many further copies each function of the input may have.
	own map[flat.QName]int
}

func newCopyBudget(p *flat.Program, selects func(flat.QName) bool) copyBudget {
	b := copyBudget{total: baseCopies, shared: sharedCopies, own: map[flat.QName]int{}}
	for _, f := range p.Funcs {
		if f.Body != nil && selects(f.Name) {
			b.total += copiesPerNode * flat.Size(f.Body)
			eachCall(f.Body, func(c *flat.Call) { b.own[c.Name]++ })
		}
	}
	return b
}

func (b *copyBudget) allows(original flat.QName, size int) bool {
	return size <= min(b.total, maxCopySize) && (size <= b.shared || b.own[original] > 0)
}

func (b *copyBudget) spend(original flat.QName, size int) {
	b.total -= size
	b.shared -= size
	b.own[original]--
}
