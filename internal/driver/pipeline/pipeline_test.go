package pipeline

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
)

var name = flat.QName{Module: "M", Name: "f"}

func program(body flat.Expr) *flat.Program {
	return flat.NewProgram(nil, []*flat.Func{{Name: name, Body: body}})
}

func TestPassesOfEachMode(t *testing.T) {
	for mode, want := range map[Mode]string{
		Off: "link", Simple: "link simplify", Marked: "link marks", Auto: "link marks simplify auto finish",
	} {
		var got []string
		_, err := Run(program(&flat.Lit{Value: flat.Int(1)}), Options{
			Mode: mode, Roots: []flat.QName{name}, Check: true,
			Dump: func(pass string, _ *flat.Program) { got = append(got, pass) },
		})
		if err != nil || !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s runs %v with error %v, want %s", mode, got, err, want)
		}
	}
}

func TestInternalErrorNamesPassAndFunction(t *testing.T) {
	_, illFormed := Run(program(&flat.Var{Local: flat.NewLocal("unbound")}), Options{Check: true})
	panicked := Guard("link", func() error {
		defer flat.Blame(name)
		panic("broken")
	})
	for _, err := range []error{illFormed, panicked} {
		if !errors.As(err, new(*InternalError)) || !strings.HasPrefix(err.Error(), "internal error in link, at function M.f: ") ||
			!strings.Contains(err.Error(), "Please report") {
			t.Errorf("got %v", err)
		}
	}
}
