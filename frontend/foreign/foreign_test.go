package foreign_test

import (
	"testing"

	"github.com/curryspec/curryspec/desugar"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/foreign"
	"github.com/curryspec/curryspec/frontend/fronttest"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/lift"
	"github.com/curryspec/curryspec/patmatch"
	"github.com/curryspec/curryspec/source"
)

func TestInterfaceIsRecoveredFromFlatCurry(t *testing.T) {
	var diags source.Diagnostics
	compile := func(m *tree.Module, world ...*flat.Module) *flat.Module {
		return patmatch.Module(lift.Module(desugar.Module(m), &diags), world, patmatch.Lint{}, &diags)
	}
	original := fronttest.Typed(t, `module M (Rose(..), Sized(..), total, (<+>)) where
infixr 4 <+>
data Rose f a = Rose a (f (Rose f a))
class Eq a => Sized a where
  size :: Num n => a -> n
  size _ = 1
instance Sized a => Sized [a] where size xs = total xs
total :: (Sized a, Num n) => [a] -> n
total = foldr (+) hidden . map size
a <+> _ = a
hidden :: Num n => n
hidden = 0`)
	prelude := compile(fronttest.Prelude())
	code := compile(original, prelude)
	if diags.HasErrors() {
		t.Fatal(&diags)
	}
	m := foreign.Interface(code, []*types.Module{original.Prelude}, flat.Join(prelude, code))

	// FlatCurry has no names for variables.
	unnamed := func(s *types.Scheme) string { return (&types.Scheme{Context: s.Context, Type: s.Type}).String() }
	for name := range original.Defined[types.Values] {
		got, want := m.Value(name), original.Value(name)
		if got == nil {
			t.Errorf("%s is lost", name)
		} else if unnamed(got.Scheme) != unnamed(want.Scheme) || got.Role != want.Role || got.Arity != want.Arity ||
			got.Fixity != want.Fixity || got.HasDefault != want.HasDefault || m.Exports(got) != original.Exports(want) {
			t.Errorf("got %+v :: %s\nwant %+v :: %s", got, got.Scheme, want, want.Scheme)
		}
	}
	if supers := m.Class("Sized").Supers; len(supers) != 1 || supers[0].Class != original.Prelude.Class("Eq") {
		t.Errorf("the superclasses are %v", supers)
	}
	if len(m.Instances) != len(original.Instances) || m.Instances[0].Name() != original.Instances[0].Name() || len(m.Instances[0].Context) != 1 {
		t.Errorf("the instances are %v", m.Instances)
	}
}
