package lower

import (
	"slices"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/rt"
)

// The table of primitives and the machine cannot import each other; lowering sees both.
func TestEachPrimitiveHasARowAndAnImplementation(t *testing.T) {
	implemented, constructors := rt.PrimitiveNames(), rt.BuiltinTags()
	loweredAway := []flat.QName{flat.Apply, flat.Seq, flat.Failed}
	var rows []string
	for _, row := range prim.All() {
		name := row.Name.String()
		rows = append(rows, name)
		_, isConstructor := constructors[name]
		if !slices.Contains(implemented, name) && !isConstructor && operation(&row) == Leaf && !slices.Contains(loweredAway, row.Name) {
			t.Errorf("%s has a row, but the machine does not implement it", name)
		}
	}
	for _, name := range implemented {
		if !slices.Contains(rows, name) {
			t.Errorf("the machine implements %s, which has no row", name)
		}
	}
}
