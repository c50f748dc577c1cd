package types_test

import (
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/fronttest"
	"github.com/curryspec/curryspec/frontend/types"
)

func declared(t *testing.T, text string) *types.Scheme {
	return fronttest.Typed(t, "f :: "+text+"\nf = failed").Value("f").Scheme
}

func TestTypesPrintAsTheyAreWritten(t *testing.T) {
	for _, text := range []string{
		"(a -> b) -> [a] -> Maybe (Either a [b])", "String -> (x, (), [String])", "Maybe (Int -> Int)",
		"Monad m => m (m a)", "(Eq k, Show v) => k -> v",
	} {
		if got := declared(t, text).String(); got != text {
			t.Errorf("got %s, want %s", got, text)
		}
	}
}

func TestMatch(t *testing.T) {
	for _, test := range []struct {
		pattern, typ string
		matches      bool
	}{
		{"(a, [a])", "(Int, [Int])", true}, {"(a, [a])", "(Int, [Bool])", false},
		{"m a", "Either Int Bool", true}, {"[a]", "Maybe Int", false}, {"(Int, a)", "(b, Int)", false},
	} {
		pattern, typ := declared(t, test.pattern), declared(t, test.typ).Type
		args := make([]types.Type, len(pattern.Vars))
		if got := types.Match(pattern.Type, typ, args); got != test.matches || got && !types.Equal(types.Subst(pattern.Type, args), typ) {
			t.Errorf("%s against %s: got %t", test.pattern, test.typ, got)
		}
	}
}

func TestMinimalDropsSuperclasses(t *testing.T) {
	pred := func(class string, v types.Gen) types.Pred {
		return types.Pred{Class: fronttest.Prelude().Class(class), Args: []types.Type{v}}
	}
	s := types.Scheme{Type: types.Unit, Context: types.Minimal([]types.Pred{pred("Eq", 0), pred("Eq", 1), pred("Ord", 0), pred("Eq", 0)})}
	if got := s.String(); got != "(Eq a, Ord b) => ()" {
		t.Errorf("got %s", got)
	}
}

func TestSharedTypeOfExponentialSizeIsNotWalked(t *testing.T) {
	var typ types.Type = types.Unit
	for range 200 {
		typ = types.Func(typ, typ)
	}
	if !types.TooLarge(typ) || len(new(types.Printer).Type(typ)) > 5000 {
		t.Error("the type is not found too large, or its text is not cut short")
	}
}

// Foreign .fcy files call these functions by name.
func TestDictionariesHaveTheStandardNames(t *testing.T) {
	m := fronttest.Typed(t, "class Eq a => C a where\n  c :: a\n  c = c\ninstance C Bool\ninstance C a => C [a]")
	class := m.Class("C")
	for got, want := range map[flat.QName]string{
		class.Dict.Name: "_Dict#C", class.SuperName(0): "_super#M.C#Prelude.Eq#0#", m.Value("c").DefaultName(): "_def#c#M.C",
		m.Instances[0].Name(): "_inst#M.C#Prelude.Bool#", m.Instances[1].MethodName(m.Value("c")): "_impl#c#M.C#[]#0##",
	} {
		if got != (flat.QName{Module: "M", Name: want}) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
