// Package contract has a function for each sentence of docs/go-generate.md.
package contract

//go:generate curryspec gen Types.curry --func Mirror --func Depth --func Chain --func Size --func Swap --func Flatten --func Boxes --func Rename --func Nothings --func Sign --func Marked --func Phantom --func Same --func Echo --func Code --func Table --func Loose --func Stuck --seq Partly --func Spin --context Spin --func Halve --func Mean
//go:generate curryspec gen Types.curry -o text_curry.go --text odd=odd.txt --func "Odd=odd" --func "Unpack=id :: Box Char -> Box Char" --func "Twin=\\t -> (mirror t, t)"
//go:generate curryspec gen Plain.curry --func "Render=render (parse template)" --func Mirrored --func Collatz --func Count --func Naturals --func Guarded --func Reversed --func Calculate --func Join --func Totals --func Accumulated --func Subsets --func Finite --func MostFrequent --func BeforeAndAfter --func Cells --func AddUp
