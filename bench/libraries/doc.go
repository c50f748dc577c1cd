// Package libraries measures generated code beside three Go libraries that interpret
// the same rules, patterns and template: expr-lang/expr, regexp and text/template. It is a
// module of its own, so that curryspec does not depend on them.
//
//	go generate && go test -bench . -cpu 1 -count 30 -benchtime 10ms
package libraries

//go:generate curryspec gen ../../examples/go/pricing/Rules.curry --text src=../../examples/go/pricing/pricing.rules --func "Price=price (parse src)"
//go:generate curryspec gen ../../examples/go/matcher/Regex.curry --text src=../../examples/go/matcher/patterns.txt --func "IsEmail=matches (named \"email\" src)" --func "IsVersion=matches (named \"version\" src)" --func "IsAlert=occursIn (named \"alert\" src)"
//go:generate curryspec gen ../../examples/go/letter/Template.curry --text src=../../examples/go/letter/letter.tmpl --func "Render=confirm (parse src)" --append Render
