// Package libraries measures generated code beside two Go libraries that
// interpret the same rules and patterns: expr-lang/expr and regexp. It is a
// module of its own, so that curryspec does not depend on them.
//
//	go generate && go test -bench . -cpu 1 -count 30 -benchtime 1024x
package libraries

//go:generate curryspec gen ../../examples/go/pricing/Rules.curry --text src=../../examples/go/pricing/pricing.rules --func "Price=price (parse src)"
//go:generate curryspec gen ../../examples/go/matcher/Regex.curry --text src=../../examples/go/matcher/patterns.txt --func "IsEmail=matches (named \"email\" src)" --func "IsVersion=matches (named \"version\" src)" --func "IsAlert=occursIn (named \"alert\" src)"
