// Figure 7: a sequence in the place of an expression assigns a variable outside.
let z : int = 7 in
let mutable even : bool = false in
let x : int =
  let rec fib : int -> int = fun x : int ->
    if x < 3 then 1 else fib (x - 1) + fib (x - 2) in
  let temp : int = fib z in
  even <- temp % 2 = 0, temp in
x
