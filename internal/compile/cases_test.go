package compile_test

import (
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/internal/compile"
)

func TestLibrary(t *testing.T) {
	modules, err := compile.Library(load.LibraryModules()...)
	if err != nil {
		t.Fatal(err)
	}
	if err := flat.Check(flat.Join(modules...)); err != nil {
		t.Fatal(err)
	}
}
