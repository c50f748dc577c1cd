// Mutual recursion, a function as an argument, and numbers beyond 64 bits.
let rec even : int -> bool = fun n : int -> if n = 0 then true else odd (n - 1)
and odd : int -> bool = fun n : int -> if n = 0 then false else even (n - 1) in
let twice : (int -> int) -> int -> int = fun f : (int -> int) -> fun x : int -> f (f x) in
odd (twice (twice (fun x : int -> x * x)) 23 % 10)
