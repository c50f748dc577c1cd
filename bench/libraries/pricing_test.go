package libraries

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"
)

// rules is pricing.rules for expr, with each sum computed once. A rejected order gives nil.
const rules = `
let units = sum(Items, .Quantity);
let subtotal = sum(Items, .Quantity * .UnitCents);
let wine = filter(Items, .Category == "wine");
let book = filter(Items, .Category == "book");
let wines = sum(wine, .Quantity);
let near = Country in ["DE", "AT"];
let a = subtotal - (sum(book, .Quantity) >= 5 ? int(floor(sum(book, .Quantity * .UnitCents) * 15 / 100)) : 0);
let b = a + (wines > 0 && floor(sum(wine, .Quantity * .UnitCents) / wines) > 4000 ? 250 * wines : 0);
let c = b - (Tier == "gold" ? int(floor(b * 10 / 100)) : 0);
let d = c - (Tier == "silver" && (subtotal >= 10000 || units >= 10) ? int(floor(c * 5 / 100)) : 0);
let e = d - (Coupon == "WELCOME" && Tier != "gold" ? min(1000, max(d, 0)) : 0);
units == 0 || wines > 0 && Country in ["US", "NO"] ? nil :
	e + (near ? (e < 5000 ? 490 : 0) : 990 + 120 * (units - 1))
`

// An exprOrder is an order in the form that suits expr.
type exprOrder struct {
	Tier, Country, Coupon string
	Items                 []Item
}

const inputs = 1024

func pick[T any](r *rand.Rand, xs ...T) T { return xs[r.IntN(len(xs))] }

// orders returns orders of up to eight items, in both forms. The rules reject some.
func orders() (generated []Order, interpreted []*exprOrder) {
	for r := rand.New(rand.NewPCG(1, 1)); len(generated) < inputs; {
		o := Order{Tier: pick(r, Basic, Basic, Silver, Gold), Country: pick(r, "DE", "DE", "AT", "FR", "NL", "DE", "US")}
		coupon := pick(r, "", "", "WELCOME", "SPRING")
		if coupon != "" {
			o.Coupon = &coupon
		}
		for range r.IntN(9) {
			o.Items = append(o.Items, Item{Category: pick(r, "book", "wine", "toy"), Quantity: 1 + r.IntN(4), UnitCents: r.IntN(6000) - 300})
		}
		tier := [...]string{Basic: "basic", Silver: "silver", Gold: "gold"}[o.Tier]
		generated, interpreted = append(generated, o), append(interpreted, &exprOrder{tier, o.Country, coupon, o.Items})
	}
	return generated, interpreted
}

func compileRules(t testing.TB) *vm.Program {
	program, err := expr.Compile(rules, expr.Env(&exprOrder{}))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func TestSamePrices(t *testing.T) {
	program := compileRules(t)
	generated, interpreted := orders()
	for i, o := range generated {
		got, err := Price(o)
		want, exprErr := expr.Run(program, interpreted[i])
		var rejection *CurryError
		if rejected := want == nil; errors.As(err, &rejection) != rejected || !rejected && (got != want || err != nil) || exprErr != nil {
			t.Fatalf("%+v: Price gives %v, %v; expr gives %v, %v", o, got, err, want, exprErr)
		}
	}
}

// One operation prices one order, or rejects it.
func BenchmarkPricing(b *testing.B) {
	generated, interpreted := orders()
	b.Run("generated", func(b *testing.B) {
		b.ReportAllocs()
		for i := range b.N {
			_, _ = Price(generated[i%inputs])
		}
	})
	program := compileRules(b)
	b.Run("expr", func(b *testing.B) {
		b.ReportAllocs()
		var machine vm.VM // used again, so that its stack is allocated once
		for i := range b.N {
			if _, err := machine.Run(program, interpreted[i%inputs]); err != nil {
				b.Fatal(err)
			}
		}
	})
}
