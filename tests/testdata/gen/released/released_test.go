package released

import (
	"errors"
	"slices"
	"testing"
)

func TestValues(t *testing.T) {
	if got, err := Total(Order{Gold, []int{60, 40}}); got != 90 || err != nil {
		t.Errorf("Total = %v, %v", got, err)
	}
	var all []Payment
	for p, err := range Payments(t.Context(), Order{Gold, []int{7}}) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, p)
	}
	if !slices.Equal(all, []Payment{Card{"7"}, Cash{}}) {
		t.Errorf("Payments = %v", all)
	}
}

// The errors of both files are the package's, whichever machine raises them.
func TestErrors(t *testing.T) {
	var raised *CurryError
	if _, err := Total(Order{Gold, []int{-1}}); !errors.As(err, &raised) || raised.Message != "negative" {
		t.Errorf("Total: %v", err)
	}
	if _, err := Total(Order{Basic, []int{1 << 62, 1 << 62}}); !errors.Is(err, ErrOverflow) {
		t.Errorf("Total: %v", err)
	}
	if _, err := First(Order{}); !errors.Is(err, ErrNoValue) {
		t.Errorf("First: %v", err)
	}
	for _, err := range Payments(t.Context(), Order{Tier: 9}) {
		if !errors.Is(err, ErrArgument) {
			t.Errorf("Payments: %v", err)
		}
	}
}
