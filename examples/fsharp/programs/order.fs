// Operands are evaluated from left to right, and a remainder has the dividend's sign.
let mutable n : int = 1 in
let sum : int = n + (n <- n * 10, n) + (n <- 0 - 7) % 4 in
sum * 100 + n
