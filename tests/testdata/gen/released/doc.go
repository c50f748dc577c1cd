// Package released goes with generated.zip, which has what the first release wrote for these lines.
package released

//go:generate curryspec gen Shop.curry -o a_curry.go --func Total
//go:generate curryspec gen Shop.curry -o b_curry.go --seq Payments --context Payments --func First
