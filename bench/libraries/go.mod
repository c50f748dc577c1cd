module github.com/curryspec/curryspec/bench/libraries

go 1.24

require github.com/expr-lang/expr v1.18.2
