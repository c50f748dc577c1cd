package fcy

import (
	_ "embed"
	"strings"
	"sync"

	"github.com/curryspec/curryspec/flat"
)

//go:embed base_arities.txt
var arityTable string

// baseArities has the arity of each function that base 3.4.0 exports or
// generates in PAKCS 3.10. The test of the table can make it anew.
//
// A line of the table is a module's name, or an arity and a function's name.
var baseArities = sync.OnceValue(func() map[flat.QName]int {
	arities := map[flat.QName]int{}
	var module string
	for line := range strings.Lines(arityTable) {
		first, name, isFunction := strings.Cut(strings.TrimSpace(line), " ")
		if !isFunction {
			module = first
			continue
		}
		arity := 0
		for _, digit := range first {
			arity = 10*arity + int(digit-'0')
		}
		arities[flat.QName{Module: module, Name: name}] = arity
	}
	return arities
})
