package derive_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/desugar"
	"github.com/curryspec/curryspec/frontend/derive"
	"github.com/curryspec/curryspec/frontend/fronttest"
	"github.com/curryspec/curryspec/frontend/types"
)

func TestInstancesNeedOnlyWhatTheFieldsDo(t *testing.T) {
	for text, want := range map[string]string{
		"data P a b = P b deriving Eq":      "Data b => Data (P a b); Eq b => Eq (P a b)",
		"data F a = F (a -> a)":             "",
		"data A = A B\ndata B = B (IO Int)": "",
		"{-# LANGUAGE NoDataDeriving #-}\ndata A a b = A (B b a) deriving Show\ndata B a b = B (A a b) [a] deriving Show": "Show a, Show b => Show (A a b); Show a, Show b => Show (B a b)",
	} {
		var instances []string
		for _, in := range fronttest.Typed(t, text).Instances {
			var p types.Printer
			head := p.Pred(in.Head)
			var context []string
			for _, c := range in.Context {
				context = append(context, p.Pred(c))
			}
			slices.Sort(context)
			instances = append(instances, strings.Join(context, ", ")+" => "+head)
		}
		slices.Sort(instances)
		if got := strings.Join(instances, "; "); got != want {
			t.Errorf("%s\ngot %s, want %s", text, got, want)
		}
	}
}

func TestWhatCannotBeDerived(t *testing.T) {
	for text, want := range map[string]string{
		"data T = T deriving Num":               "cannot be derived",
		"data T = T Int deriving Enum":          "all without fields",
		"data T = A | B Int deriving Bounded":   "one constructor",
		"data T = T (Int -> Int) deriving Eq":   "Int -> Int",
		"data T = T deriving Eq\ninstance Eq T": "already an instance",
	} {
		if _, got := fronttest.Run(text, derive.Instances); !strings.Contains(got, want) {
			t.Errorf("%s\ngot %q, want %q in it", text, got, want)
		}
	}
}

func TestRulesGrowLinearly(t *testing.T) {
	size := func(constructors int) int {
		text := "data T = Z"
		for i := range constructors {
			text += " | C" + string(rune('a'+i/26)) + string(rune('a'+i%26)) + " Int"
		}
		return len(fronttest.Core(desugar.Module(fronttest.Typed(t, text+" deriving (Eq, Ord, Show, Read)")), ""))
	}
	if small, large := size(20), size(80); large > 5*small {
		t.Errorf("four times the constructors take the code from %d to %d bytes", small, large)
	}
}
