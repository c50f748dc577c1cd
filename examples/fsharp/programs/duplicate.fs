// Figure 12, bottom: without renaming, one block would define y twice.
let y : int = 3 in
let f : int -> int = fun x : int -> y in
let y : int = 5 in
f y
